//! One mistake, one message: the examples, with one token deleted, doubled, swapped or misspelt.
//!
//! `cargo test -p enkel-compiler mutants -- --nocapture` prints the figures and the misses.

use enkel_compiler::analysis::{Analysis, TokenClass};
use enkel_compiler::{Options, compile};
use enkel_source::{Format, Source, Span, render};
use fastrand::Rng;

use crate::support::{examples, mended, program, source};

const MUTANTS_OF_EACH_KIND: usize = 500;

/// Takes the text and two tokens in a row, and gives what to put in place of the first or of both.
type Mutation = fn(&Source, Span, Span, &mut Rng) -> Option<(Span, String)>;

const MUTATIONS: [(&str, Mutation); 4] = [
    ("delete", |_, token, _, _| Some((token, String::new()))),
    ("double", |text, token, _, _| Some((token, format!("{0} {0}", text.slice(token))))),
    ("swap", |text, token, next, _| {
        let gap = text.slice(Span { start: token.end, end: next.start });
        let gap = if gap.is_empty() { " " } else { gap };
        Some((token.to(next), [text.slice(next), gap, text.slice(token)].concat()))
    }),
    ("misspell", |text, token, _, random| Some((token, misspelt(text.slice(token), random)?))),
];

/// A word with one letter dropped, added, changed, or swapped with the next.
fn misspelt(word: &str, random: &mut Rng) -> Option<String> {
    let mut letters: Vec<char> = word.chars().collect();
    let at = random.usize(..letters.len());
    match random.u8(..4) {
        _ if !letters[0].is_alphabetic() => return None,
        0 if letters.len() > 1 => drop(letters.remove(at)),
        1 if at > 0 => letters.swap(at - 1, at),
        2 => letters[at] = random.lowercase(),
        _ => letters.insert(at, random.lowercase()),
    }
    Some(letters.into_iter().collect())
}

/// `example` with `text` in place of `span`, and where that now is. No words are run together.
fn changed(example: &Source, span: Span, text: &str) -> (Source, Span) {
    let (before, after) =
        (&example.text()[..span.range().start], &example.text()[span.range().end..]);
    let join = |left: String, right: &str| {
        let touch =
            left.ends_with(char::is_alphanumeric) && right.starts_with(char::is_alphanumeric);
        left + if touch { " " } else { "" } + right
    };
    let start = join(before.to_owned(), text);
    let place = Span { start: span.start, end: start.len() as u32 };
    (source(&join(start, after)), place)
}

/// `example`, with where its tokens are.
fn with_tokens(example: Source) -> (Source, Vec<Span>) {
    let mut tokens = Analysis::new(&example).tokens().to_vec();
    tokens.retain(|token| token.class != TokenClass::Comment);
    (example, tokens.iter().map(|token| token.span).collect())
}

#[derive(Default)]
struct Tally {
    refused: usize,
    one_error: usize,
    in_place: usize,
    with_fix: usize,
    sure: usize,
    restored: usize,
}

impl Tally {
    fn count(&mut self, example: &Source, mutant: &Source, changed: Span) {
        let compilation = compile(mutant, &Options::default());
        let (None, errors) = (compilation.program, compilation.diagnostics) else { return };
        let line = mutant.line_of(errors[0].span.unwrap().start);
        let in_place =
            (mutant.line_of(changed.start) - 1..=mutant.line_of(changed.end) + 1).contains(&line);
        for helped in errors.iter().filter_map(mended) {
            let left = compile(&helped, &Options::default()).diagnostics;
            assert!(left.iter().filter(|it| it.is_error()).count() < errors.len(), "{errors:?}");
        }
        if let (Some(helped), [only]) = (mended(&errors[0]), &errors[..])
            && only.is_fix_sure
        {
            let code = |text| program(text).instructions().map(|it| it.1).collect::<Vec<_>>();
            let is_restored = code(helped.text()) == code(example.text());
            if !is_restored {
                eprintln!("not as it was: {}{:?}", render(&errors, Format::Plain, false), only.fix);
            }
            self.sure += 1;
            self.restored += usize::from(is_restored);
        }
        if errors.len() > 1 || !in_place {
            let line = mutant.line_of(changed.start);
            let text = mutant.slice(mutant.line_span(line).unwrap());
            eprintln!("line {line}: {text}\n{}", render(&errors, Format::Short, false));
        }
        self.refused += 1;
        self.one_error += usize::from(errors.len() == 1);
        self.in_place += usize::from(in_place);
        self.with_fix += usize::from(errors[0].fix.is_some());
    }
}

#[test]
fn nine_in_ten_get_one_error_within_a_line_of_the_change() {
    let examples: Vec<_> = examples().into_iter().map(with_tokens).collect();
    let places: Vec<_> = (examples.iter())
        .flat_map(|(example, tokens)| (0..tokens.len()).map(move |at| (example, tokens, at)))
        .collect();
    for (seed, (name, mutation)) in (0..).zip(MUTATIONS) {
        let (mut random, mut tally) = (Rng::with_seed(seed), Tally::default());
        let mutants = std::iter::repeat_with(|| {
            let (example, tokens, at) = places[random.usize(..places.len())];
            let next = *tokens.get(at + 1).unwrap_or(&tokens[at]);
            let (span, text) = mutation(example, tokens[at], next, &mut random)?;
            Some((example, changed(example, span, &text)))
        });
        for (example, (mutant, changed)) in mutants.flatten().take(MUTANTS_OF_EACH_KIND) {
            tally.count(example, &mutant, changed);
        }
        let Tally { refused, one_error, in_place, with_fix, sure, restored } = tally;
        let share = |count: usize, of: usize| 100.0 * count as f64 / of as f64;
        let shares = [
            share(one_error, refused),
            share(in_place, refused),
            share(with_fix, refused),
            share(sure, refused),
            share(restored, sure),
        ];
        println!("| {name} | {refused} |{}", shares.map(|it| format!(" {it:.1}% |")).concat());
        assert!(shares[0] >= 90.0 && shares[1] >= 90.0, "{name}: {shares:?}");
    }
}
