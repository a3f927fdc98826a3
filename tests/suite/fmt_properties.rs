//! What holds for any program that is formatted, however its comments and white space fall.

use enkel_compiler::analysis::Analysis;
use enkel_source::Source;
use fastrand::Rng;

use crate::support::compiled;
use crate::support::random::{RandomProgram, Settings, seeds};

const WHITE_SPACE: &[&str] = &[" ", " ", " ", "\t", "    ", "\n", "\n  ", "\n\n\n", "\r\n", "\r"];
const COMMENTS: &[&str] = &[
    "// line\n",
    "//\r\n",
    "// one\n// two\n",
    "\n{x} // beside\n    // below\n",
    "/* block */",
    "/**/",
    "{ \"größe\"\t漢字 }",
    "/* two\n   lines */",
    "\n\t{ three\n\n\t  lines }",
    "{ a comment so long that it takes up a large part of its line, and makes it break }",
];

fn format(text: &str) -> String {
    let result = enkel_editor::format(&Source::new("test.e0", text));
    result.unwrap_or_else(|errors| panic!("{}\n{text}", errors[0]))
}

/// The tokens and comments. White space within a comment may change, so it is left out.
fn words(text: &str) -> Vec<String> {
    let analysis = Analysis::new(&Source::new("test.e0", text));
    let word = |span| match analysis.source().slice(span) {
        comment if comment.starts_with(['/', '{']) => comment.split_whitespace().collect(),
        token => token.to_owned(),
    };
    analysis.tokens().iter().map(|token| word(token.span)).collect()
}

fn program(seed: u64) -> String {
    RandomProgram::new(seed, &Settings { most_procedures: 3, ..Settings::default() }).text
}

/// `text` with what `filler` gives before, between and after its tokens.
fn refilled(text: &str, mut filler: impl FnMut() -> String) -> String {
    words(text).into_iter().map(|word| filler() + &word).collect::<String>() + &filler()
}

#[test]
fn formatting_settles_at_once_and_keeps_the_code_and_every_comment() {
    for seed in seeds(60) {
        let mut rng = Rng::with_seed(seed);
        let rarity = rng.usize(2..30);
        let text = refilled(&program(seed), || {
            let mut filler = rng.choice(WHITE_SPACE).unwrap().to_string();
            while rng.usize(..rarity) == 0 {
                filler += rng.choice(COMMENTS).unwrap();
                filler += rng.choice(["", " ", "\n", "\n\n"]).unwrap();
            }
            filler
        });
        let once = format(&text);
        let twice = format(&once);
        assert!(once == twice, "seed {seed}, once:\n{once}\ntwice:\n{twice}");
        assert_eq!(words(&once), words(&text), "seed {seed}");
        let code = |text| compiled(text, |_| {}).instructions().collect::<Vec<_>>();
        assert_eq!(code(&once), code(&text), "seed {seed}");
    }
}

#[test]
fn without_comments_or_blank_lines_a_program_has_one_layout() {
    for seed in seeds(30) {
        let (mut rng, text) = (Rng::with_seed(seed), program(seed));
        let scattered = refilled(&text, || rng.choice([" ", "\t ", "\n", " \n  "]).unwrap().into());
        assert_eq!(format(&scattered), format(&refilled(&text, || " ".into())), "seed {seed}");
    }
}
