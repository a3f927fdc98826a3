//! Random layout: the white space and comments between tokens.

use fastrand::Rng;

use super::chance::Chance;
use super::draft::{Draft, is_number};

const SPACES: [&str; 9] = [" ", " ", "  ", "\t", "\n", "\n", "\n\n", " \n\t", "\n    "];

/// Pieces of comments, which look like code or like the ends of comments.
#[rustfmt::skip]
const REMARKS: [&str; 16] = [
    "", " ", " note ", "*", "**", " / ", " // ", " /* ", " * / ", "print 1;", " end. ", "$@?",
    " it's ", "\"", "{", " 99999999999 ",
];

/// Lays `draft` out in one of several styles, and gives its text.
pub fn scatter(draft: &mut Draft, rng: &mut Rng) -> String {
    // How rare odd gaps and absent ones are.
    let styles = [(1000, 1000), (12, 1000), (12, 6), (30, 1), (3, 3)];
    let (odd, absent) = styles[rng.below(styles.len())];
    let mut previous = String::new();
    for token in &mut draft.tokens {
        token.gap = if rng.one_in(odd) {
            Some(odd_gap(rng, &previous))
        } else {
            (rng.one_in(absent) && may_touch(&previous, &token.word)).then(String::new)
        };
        previous.clone_from(&token.word);
    }
    if let Some(end) = draft.tokens.last_mut() {
        let endings = ["", "\n", "\n", "\n\n", " ", " // the end", "/* the end */"];
        end.gap = end.gap.take().or(rng.one_of(endings).map(str::to_owned));
    }
    let text = draft.text(true);
    if rng.one_in(6) { text.replace('\n', "\r\n") } else { text }
}

fn odd_gap(rng: &mut Rng, previous: &str) -> String {
    // After a `/`, a comment's own would make `//`.
    let mut gap = String::from(if previous.ends_with(['/', '*']) { " " } else { "" });
    for _ in 0..rng.u8(1..=2) {
        let [first, second] = [(); 2].map(|()| REMARKS[rng.below(REMARKS.len())]);
        match rng.u8(0..7) {
            0 => gap += &format!("//{first}{second}\n"),
            1 => gap += &format!("/*{first}{second}*/"),
            2 => gap += &format!("/*{first}\n{second}*/"),
            _ => gap += SPACES[rng.below(SPACES.len())],
        }
    }
    gap
}

/// Whether two tokens stay two with nothing between them.
fn may_touch(left: &str, right: &str) -> bool {
    let is_word = |token: &str| token.starts_with(char::is_alphanumeric);
    let is_punctuation = |token: &str| ["", "(", ")", "[", "]", ",", ";", "."].contains(&token);
    match (is_word(left), is_word(right)) {
        (true, true) => is_number(left) && matches!(right, "end" | "then" | "do" | "else" | "or"),
        (false, false) => is_punctuation(left) || is_punctuation(right) || right == "-",
        _ => true,
    }
}
