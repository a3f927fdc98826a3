//! The lists of constants, arrays and variables that a block begins with.

use std::collections::HashSet;

use super::layout::Piece;
use super::{Writer, tokens};
use crate::foreign::names::MAIN;
use crate::foreign::tree::{ExpressionKind, Section, Statement, StatementKind};
use crate::foreign::{Doubt, Result};

impl Writer<'_> {
    /// The list that the first name goes to, if `statement` declares any.
    pub(super) fn section_of(&self, statement: &Statement) -> Option<Section> {
        let StatementKind::Declare(declarations) = &statement.kind else { return None };
        Some(self.types.section(self.names.variable(&declarations[0].name)?))
    }

    /// One of the three lists, in the place where the old text had it, if it had.
    pub(super) fn section(
        &mut self,
        section: Section,
        keyword: &str,
        margin: &str,
    ) -> Option<Piece> {
        let (mut items, mut seen) = (Vec::new(), HashSet::new());
        for &variable in &self.names.procedures[self.frame.number].locals {
            if self.types.section(variable) == section
                && seen.insert(&self.names.variables[variable].spelling)
            {
                match self.item(variable, section) {
                    Ok(item) => items.push(item),
                    Err(doubt) => self.doubts.push(doubt),
                }
            }
        }
        if section == Section::Variables {
            items.append(&mut self.frame.temporaries);
            items.extend(
                self.shared.iter().filter(|_| self.frame.number == MAIN).map(|it| it.1.clone()),
            );
        }
        let text = if items.is_empty() {
            String::new()
        } else {
            format!("{keyword} {}", items.join(", "))
        };
        let Some((span, mut piece)) = self.frame.places[section as usize].take() else {
            return Some(Piece { has_semicolon: true, ..Piece::new(margin, text) });
        };
        // The old list stays as it is, comments and all, if the new one only goes on from it.
        let old = self.page.source.slice(span);
        let is_alike = |(old, new): (&str, &str)| old == new || (old, new) == ("=", ":");
        let (old_count, rest) = (tokens(old, false).count(), tokens(&text, false));
        let is_start =
            tokens(old, false).zip(rest).filter(|&pair| is_alike(pair)).count() == old_count;
        let kept = tokens(old, false).filter(|&token| token == ",").count() + 1;
        let is_whole =
            is_start && tokens(&text, false).nth(old_count).is_none_or(|next| next == ",");
        piece.text = match is_whole {
            true => [&[old.to_owned()], &items[kept.min(items.len())..]].concat().join(", "),
            false => self.page.comments_again(span) + &text,
        };
        piece.has_semicolon = true;
        if piece.lead.is_empty() {
            piece.lead = margin.to_owned();
        }
        Some(piece)
    }

    /// `limit = 10`, `cells:10` or `count`
    fn item(&mut self, number: usize, section: Section) -> Result<String> {
        let variable = &self.names.variables[number];
        let (name, declaration) = (&variable.spelling, variable.declaration);
        match (section, self.types.constants[number]) {
            (Section::Constants, Some(value)) => {
                let literal = declaration.and_then(|it| it.value.as_ref());
                let char = literal.filter(|it| matches!(it.kind, ExpressionKind::Char(_)));
                let value =
                    char.map_or(Ok(value.to_string()), |it| self.value(it).map(|it| it.text))?;
                Ok(format!("{name} = {value}"))
            }
            (Section::Arrays, _) => Ok(format!("{name}:{}", self.array_size(number)?)),
            _ => Ok(name.clone()),
        }
    }

    fn array_size(&self, number: usize) -> Result<String> {
        let variable = &self.names.variables[number];
        let doubt = |reason| Doubt::about(variable.span, reason);
        let declaration = variable.declaration.filter(|it| it.section == Section::Arrays);
        let callees = |it: usize| self.names.procedures[it].callees.iter();
        let may_recurse = callees(variable.owner).any(|&callee| callees(callee).next().is_some());
        if declaration.is_none() && variable.owner != MAIN && may_recurse {
            return Err(doubt("all calls of a procedure share its arrays in enkel0"));
        } else if let Some([size]) = variable.declaration.map(|it| &it.sizes[..])
            && let Some(constant) = self.names.variable_in(size)
            && self.types.section(constant) == Section::Constants
        {
            return Ok(self.names.variables[constant].spelling.clone());
        }
        let cells = self.types.variables[number].shape.and_then(|shape| shape.cells());
        Ok(cells.ok_or(doubt("the size of an enkel0 array is fixed before the run"))?.to_string())
    }
}
