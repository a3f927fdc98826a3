//! Procedures that are added to a program which needs them.

use super::Writer;
use super::layout::Piece;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Helper {
    FloorDivide,
    FloorRemainder,
    WritePadded,
}

const FLOOR_DIVIDE: &str = "\
// `a / b`, rounded down as by Python's `//`.
procedure floorDiv[a, b];
  begin
    if a % b # 0 then
      if a xor b < 0 then
        return a / b - 1;
    return a / b
  end";

const FLOOR_REMAINDER: &str = "\
// `a % b`, with the sign of `b` as in Python.
procedure floorMod[a, b];
  begin
    if a % b # 0 then
      if a xor b < 0 then
        return a % b + b;
    return a % b
  end";

const WRITE_PADDED: &str = "\
// Writes `n`, after as many spaces as make it `width` wide.
procedure writePadded[n, width];
  var rest;
  begin
    if n <= 0 then
      width is width - 1;
    rest is n;
    while rest # 0 do begin
      rest is rest / 10;
      width is width - 1
    end;
    while width > 0 do begin
      emit ' ';
      width is width - 1
    end;
    call write[n]
  end";

impl Helper {
    fn name_and_text(self) -> (&'static str, &'static str) {
        match self {
            Helper::FloorDivide => ("floorDiv", FLOOR_DIVIDE),
            Helper::FloorRemainder => ("floorMod", FLOOR_REMAINDER),
            Helper::WritePadded => ("writePadded", WRITE_PADDED),
        }
    }
}

impl Writer<'_> {
    /// Sees to it that the program gets `helper`, and gives its name there.
    pub(super) fn helper(&mut self, helper: Helper) -> String {
        self.ties += 1;
        if let Some((_, name)) = self.helpers.iter().find(|(it, _)| *it == helper) {
            return name.clone();
        }
        let name = self.spellings.fresh(helper.name_and_text().0);
        self.helpers.push((helper, name.clone()));
        name
    }

    pub(super) fn helper_procedures(&self) -> Vec<Piece> {
        let piece = |(helper, name): &(Helper, String)| {
            let (usual_name, text) = helper.name_and_text();
            let text = text.replace(usual_name, name).replace('\n', self.page.line_end);
            Piece { has_semicolon: true, ..Piece::new(&self.page.line_end.repeat(2), text) }
        };
        self.helpers.iter().map(piece).collect()
    }
}
