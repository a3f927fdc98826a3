//! The optimiser's work, pass by pass: each changed line's code before and after, side by side.

use enkel_compiler::{ChangedLine, Options, ShownChange, compile};
use similar::{Algorithm, DiffTag, capture_diff_slices};

use super::detail::{HAS_ERRORS, Row};
use super::{Places, Range};
use crate::limits;

/// Comparing takes time in the square of this.
const MOST_COMPARED: usize = 200;

pub(super) fn rows(places: &Places, is_on: bool) -> Result<Vec<Row>, &'static str> {
    let mut options = Options::default();
    (options.optimise, options.show_passes) = (true, true);
    let compilation = compile(places.source(), &options);
    compilation.program.ok_or(HAS_ERRORS)?;
    // The library's changes are the same for every program, and would bury the program's own.
    let is_own = |change: &&ShownChange| change.source.name() == places.source().name();
    let mut changes = compilation.changes.iter().filter(is_own).peekable();
    changes.peek().ok_or("The optimiser finds nothing to change.")?;

    let mut rows = Vec::new();
    rows.extend((!is_on).then(|| Row::new("quote", &["What -O would do:"], None)));
    for ShownChange { pass, procedure, source, lines } in changes {
        rows.push(Row::new("heading", &[pass, &format!("in {procedure}")], None));
        for changed in lines {
            if rows.len() > limits::ROWS_PER_LISTING {
                rows.push(Row::new("quote", &["`enkelc --show-passes` lists the rest."], None));
                return Ok(rows);
            }
            let range = places.of_line(changed.line);
            let text = source.line_span(changed.line).map_or("", |span| source.slice(span));
            rows.push(Row::new("quote", &[&format!("{}: {}", changed.line, text.trim())], range));
            add_side_by_side(changed, range, &mut rows);
        }
    }
    Ok(rows)
}

fn add_side_by_side(changed: &ChangedLine, range: Option<Range>, rows: &mut Vec<Row>) {
    let is_long = changed.before.len().max(changed.after.len()) > MOST_COMPARED;
    let same = changed.before.iter().zip(&changed.after).take_while(|(old, new)| old == new);
    let skipped = if is_long { same.count() } else { 0 };
    let [before, after] = [&changed.before, &changed.after].map(|all| {
        let rest = &all[skipped..];
        &rest[..rest.len().min(MOST_COMPARED)]
    });
    for difference in capture_diff_slices(Algorithm::Myers, before, after) {
        let (tag, old, new) = difference.as_tag_tuple();
        let class = if tag == DiffTag::Equal { "same" } else { "changed" };
        let (old, new) = (&before[old], &after[new]);
        for index in 0..old.len().max(new.len()) {
            let cells = [old, new].map(|side| side.get(index).map_or("", String::as_str));
            rows.push(Row::new(class, &cells, range));
        }
    }
    rows.extend(is_long.then(|| Row::new("quote", &["This is a part of the line's code."], range)));
}
