//! The `rich` format, drawn by ariadne.

use ariadne::{Color, Config, Fmt, IndexType, Label, LabelAttach, Report, ReportKind};

use super::{Excerpt, plain, tidy_lines};
use crate::{Diagnostic, Position};

/// The grey in which ariadne draws its frame.
const FRAME: Color = Color::Fixed(246);

pub(super) fn report(diagnostic: &Diagnostic, excerpt: &Excerpt, colour: bool) -> String {
    let drawing = draw(diagnostic, excerpt, colour);
    // The first line is ariadne's own heading.
    let rows = drawing.lines().skip(1).filter_map(|row| renumber(row, excerpt, colour));
    plain::heading(diagnostic, colour) + &rows.collect::<Vec<_>>().join("\n")
}

fn draw(diagnostic: &Diagnostic, excerpt: &Excerpt, colour: bool) -> String {
    let config = Config::new()
        .with_color(colour)
        .with_index_type(IndexType::Byte)
        .with_label_attach(LabelAttach::Start);
    let primary = if diagnostic.is_error() { Color::Red } else { Color::Yellow };
    let labels = excerpt.marks.iter().map(|mark| {
        Label::new(mark.range.clone())
            .with_message(mark.label.as_deref().unwrap_or("here"))
            .with_color(if mark.is_primary { primary } else { Color::Cyan })
    });
    let mut report = Report::build(ReportKind::Error, 0..0).with_config(config).with_labels(labels);
    if let Some(help) = &diagnostic.help {
        report.set_help(tidy_lines(help));
    }
    if !diagnostic.notes.is_empty() {
        report.set_note(tidy_lines(&diagnostic.notes.join("\n")));
    }
    let mut drawing = Vec::new();
    let drawn = report.finish().write(ariadne::Source::from(&excerpt.text), &mut drawing);
    debug_assert!(drawn.is_ok(), "writing to memory cannot fail");
    String::from_utf8_lossy(&drawing).into_owned()
}

/// Redraws the margin of `row`, where ariadne counts the lines of the excerpt, for the real file.
fn renumber(row: &str, excerpt: &Excerpt, colour: bool) -> Option<String> {
    let width = excerpt.line_numbers.iter().max()?.to_string().len();
    let frame = |text: String| text.fg(colour.then_some(FRAME)).to_string();
    let (margin, rest) = row.split_at(row.find(['╭', '│', '╯'])?);
    Some(if let Some(content) = rest.strip_prefix('│') {
        let index = margin.trim_end().rsplit(|c: char| !c.is_ascii_digit()).next()?;
        let number = match index.parse::<usize>() {
            Ok(index) => excerpt.line_numbers.get(index - 1)?.to_string(),
            Err(_) => String::new(),
        };
        frame(format!(" {number:>width$} │")) + content
    } else if rest.starts_with('╭') {
        let Position { line, column } = excerpt.position;
        let (open, close) = (frame(format!(" {:width$} ╭─[", "")), frame("]".to_owned()));
        format!("{open} {}:{line}:{column} {close}", excerpt.file)
    } else {
        frame("─".repeat(width + 2) + "╯")
    })
}
