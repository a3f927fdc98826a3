//! `enkel explain`, which shows a diagnostic's lesson from `docs/errors/`.

use clap::Args;

use crate::failure::{Failure, Result};
use crate::output;

const PAGES: &[&str] = &[
    include_str!("../../docs/errors/course.md"),
    include_str!("../../docs/errors/debugger.md"),
    include_str!("../../docs/errors/files.md"),
    include_str!("../../docs/errors/grading.md"),
    include_str!("../../docs/errors/formatting.md"),
    include_str!("../../docs/errors/syntax.md"),
    include_str!("../../docs/errors/names.md"),
    include_str!("../../docs/errors/strict.md"),
    include_str!("../../docs/errors/warnings.md"),
    include_str!("../../docs/errors/loading.md"),
    include_str!("../../docs/errors/lint.md"),
    include_str!("../../docs/errors/playground.md"),
    include_str!("../../docs/errors/running.md"),
    include_str!("../../docs/errors/targets.md"),
    include_str!("../../docs/errors/ewvm.md"),
    include_str!("../../docs/errors/abstractvm.md"),
    include_str!("../../docs/errors/lscvm.md"),
    include_str!("../../docs/errors/wheel.md"),
];

/// Print the lesson for an error or a warning
#[derive(Args)]
#[command(after_help = "Example:\n  enkel explain E0201")]
pub(crate) struct Explain {
    /// The code from the message, such as E0201; without one, all are listed
    code: Option<String>,
}

impl Explain {
    pub(crate) fn execute(self) -> Result {
        let text = match self.code {
            Some(code) => as_plain_text(lesson_for(&code)?),
            None => titles(),
        };
        output::print(text.as_bytes())
    }
}

/// Each begins `E0101: A short title`.
fn lessons() -> impl Iterator<Item = &'static str> {
    PAGES.iter().flat_map(|page| page.split("\n## ").skip(1))
}

fn titles() -> String {
    let mut titles: Vec<_> = lessons().filter_map(|lesson| lesson.lines().next()).collect();
    titles.sort_by_key(|title| title.get(1..));
    titles.join("\n") + "\n"
}

/// No two codes share a number, so the letter and the leading zeros may be left out.
fn lesson_for(code: &str) -> Result<&'static str> {
    let number = |code: &str| code.trim_start_matches(['E', 'e', 'W', 'w']).parse::<u32>().ok();
    let has_it = |lesson: &&str| lesson.split(':').next().and_then(number) == number(code);
    lessons().find(has_it).filter(|_| number(code).is_some()).ok_or_else(|| {
        Failure::usage(format!("there is no code `{code}`"), "`enkel explain` lists them all")
    })
}

/// Puts a caption and an indent in place of each program's Markdown fence.
fn as_plain_text(lesson: &str) -> String {
    let mut text = String::new();
    let mut in_program = false;
    for line in lesson.trim_end().lines() {
        match line.strip_prefix("```") {
            Some(info) => {
                in_program = !in_program;
                text += &caption(info);
            }
            None if in_program && !line.is_empty() => text.extend(["    ", line, "\n"]),
            None => text.extend([line, "\n"]),
        }
    }
    text
}

/// `e0 wrong --strict` becomes `Wrong (a .e0 file, with --strict):`.
fn caption(info: &str) -> String {
    let words: Vec<_> = info.split_whitespace().collect();
    let (extension, title, flags) = match &words[..] {
        [extension, "wrong", flags @ ..] => (extension, "Wrong", flags.join(" ")),
        [extension, "mended", flags @ ..] => (extension, "Mended", flags.join(" ")),
        _ => return String::new(),
    };
    let with = if flags.is_empty() { "" } else { ", with " };
    format!("{title} (a .{extension} file{with}{flags}):\n\n")
}
