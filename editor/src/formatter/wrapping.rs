//! Line breaking: each gap that may break becomes a space or a new line.
//!
//! A gap breaks when the text up to the next gap that is at least as loose does not fit. So a sum
//! breaks between its terms before any term is broken.

use enkel_source::Source;

use super::GapKind::{Breakable, Line, Margin, Nothing, Space};
use super::{Piece, lines, width};

const LINE_WIDTH: usize = 100;

pub(super) fn wrap(source: &Source, pieces: &mut [Piece]) {
    let mut column = 0;
    // The binding of the gap that this line began at, if that was a breakable one.
    let mut broken_at = None;
    for index in 0..pieces.len() {
        let Piece { gap, span, .. } = pieces[index];
        if let Breakable(binding) = gap.kind {
            let room = LINE_WIDTH.saturating_sub(column);
            let breaks =
                broken_at > Some(binding) || !fits(source, &pieces[index..], binding, room);
            broken_at = if breaks { Some(binding) } else { broken_at };
            pieces[index].gap.kind = if breaks { Line } else { Space };
        } else if gap.kind.starts_line() {
            broken_at = None;
        }
        column = match pieces[index].gap.kind {
            kind if kind.starts_line() => gap.indentation(),
            kind => column + usize::from(kind != Nothing),
        };
        // What follows a comment of several lines is measured as if that took no room.
        if lines(source.slice(span)).nth(1).is_none() {
            column += width(source.slice(span));
        }
    }
}

/// Whether the pieces up to the next gap that binds no more than `binding` fit in `room` columns.
fn fits(source: &Source, pieces: &[Piece], binding: u16, room: usize) -> bool {
    let goes_on = |piece: &&Piece| match piece.gap.kind {
        Breakable(other) => other > binding,
        kind => kind != Margin && !kind.starts_line(),
    };
    let take_room = |room: usize, piece: &Piece| {
        let first_line = lines(source.slice(piece.span)).next().unwrap_or_default();
        room.checked_sub(usize::from(piece.gap.kind != Nothing) + width(first_line))
    };
    let rest = pieces[1..].iter().take_while(goes_on);
    pieces[..1].iter().chain(rest).try_fold(room, take_room).is_some()
}
