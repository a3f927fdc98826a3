//! A short diff of the expected and the printed bytes, for people.

use std::borrow::Cow;
use std::fmt::Write;

use enkel_source::{Source, printable};
use similar::{Algorithm, ChangeTag, capture_diff_slices, group_diff_ops};

/// How many equal lines stand around a change.
const CONTEXT: usize = 2;
/// How many lines are compared, from the first that differs. The work can grow with its square.
const WINDOW: usize = 500;
/// How many lines are shown of one run of missing or surplus lines.
const LONGEST_RUN: usize = 10;
/// How many places of change are shown.
const MOST_HUNKS: usize = 3;
/// About how many lines are shown in all.
const MOST_LINES: usize = 40;
/// How many bytes of a line are shown.
const WIDTH: usize = 100;

/// How `printed` differs from the file that holds the expected output, if it does.
pub(super) fn between(expected_file: &[u8], printed: &[u8]) -> Option<String> {
    if expected_file == printed {
        return None;
    }
    let expected = without_mark(expected_file);
    let agree = |(old, new): &(&[u8], &[u8])| old == new || with_lf(old) == *new;
    let [old_count, new_count] = [&expected, printed].map(|bytes| lines(bytes).count());
    let head = lines(&expected).zip(lines(printed)).take_while(agree).count();
    if head == old_count.max(new_count) {
        return None;
    }
    let from_the_end = lines(&expected).rev().zip(lines(printed).rev());
    let tail = from_the_end.take(old_count.min(new_count) - head).take_while(agree).count();
    let (skipped, dropped) = (head.saturating_sub(CONTEXT), tail.saturating_sub(CONTEXT));
    let [old, new] = [(&*expected, old_count), (printed, new_count)].map(|(bytes, count)| {
        lines(bytes).take(count - dropped).skip(skipped).take(WINDOW).collect::<Vec<_>>()
    });
    let wants_cr = |index: usize| new.get(index).is_some_and(|line| line.ends_with(b"\r\n"));
    let old: Vec<Cow<[u8]>> = (old.into_iter().enumerate())
        .map(|(index, line)| if wants_cr(index) { line.into() } else { with_lf(line) })
        .collect();
    let old: Vec<&[u8]> = old.iter().map(AsRef::as_ref).collect();
    Some(draw(&old, &new, skipped))
}

/// Windows editors put a byte-order mark first, and PowerShell's `>` writes UTF-16.
fn without_mark(bytes: &[u8]) -> Cow<'_, [u8]> {
    let is_marked = matches!(bytes, [0xef, 0xbb, 0xbf, ..] | [0xff, 0xfe, ..] | [0xfe, 0xff, ..]);
    let decoded = is_marked.then(|| Source::decode("", bytes).ok()).flatten();
    decoded.map_or(bytes.into(), |source| source.text().as_bytes().to_vec().into())
}

fn lines(bytes: &[u8]) -> impl DoubleEndedIterator<Item = &[u8]> {
    bytes.split_inclusive(|&byte| byte == b'\n')
}

fn with_lf(line: &[u8]) -> Cow<'_, [u8]> {
    line.strip_suffix(b"\r\n").map_or(line.into(), |content| [content, b"\n"].concat().into())
}

/// A unified diff of two lists of lines that come after `skipped` equal ones.
fn draw(old: &[&[u8]], new: &[&[u8]], skipped: usize) -> String {
    // Long lines are shown from just before the first difference.
    let first = old.iter().zip(new).find(|(old, new)| old != new);
    let column =
        first.map_or(0, |(old, new)| old.iter().zip(*new).take_while(|(a, b)| a == b).count());
    let from = if column < WIDTH { 0 } else { column - WIDTH / 2 };

    let hunks = group_diff_ops(capture_diff_slices(Algorithm::Myers, old, new), CONTEXT);
    // Where the window cuts the lines off, it makes changes that are not there.
    let most_hunks = if old.len().max(new.len()) < WINDOW { MOST_HUNKS } else { 1 };
    let mut rows = Vec::new();
    for hunk in hunks.iter().take(most_hunks) {
        rows.push(format!("@@ line {} @@", skipped + hunk[0].old_range().start + 1));
        let changes: Vec<_> = hunk.iter().flat_map(|op| op.iter_changes(old, new)).collect();
        for run in changes.chunk_by(|one, next| one.tag() == next.tag()) {
            let tag = run[0].tag();
            let from = if tag == ChangeTag::Equal { 0 } else { from };
            let row = |line| format!("{tag} {}", visible(line, from));
            rows.extend(run.iter().take(LONGEST_RUN).map(|change| row(change.value())));
            rows.extend((run.len() > LONGEST_RUN).then(|| format!("{tag} …")));
        }
    }
    if rows.len() > MOST_LINES || hunks.len() > most_hunks {
        rows.truncate(MOST_LINES);
        rows.push("…".to_owned());
    }
    format!("--- expected\n+++ printed\n{}\n", rows.join("\n"))
}

/// Part of `line`, with all that is hard to see spelt out.
fn visible(line: &[u8], from: usize) -> String {
    let content = line.strip_suffix(b"\n").unwrap_or(line);
    let start = if from < content.len() { from } else { 0 };
    let end = content.len().min(start + WIDTH);
    let mut text = String::from(if start > 0 { "…" } else { "" });
    for chunk in content[start..end].utf8_chunks() {
        text += &printable(&chunk.valid().replace('\t', r"\t"));
        chunk.invalid().iter().for_each(|byte| _ = write!(text, r"\x{byte:02x}"));
    }
    let words = text.trim_end_matches(' ');
    let ending =
        if end < content.len() { "…".into() } else { "·".repeat(text.len() - words.len()) };
    let note = if content.len() == line.len() { " (no line end)" } else { "" };
    format!("{words}{ending}{note}")
}
