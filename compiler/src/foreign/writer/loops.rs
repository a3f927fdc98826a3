//! Loops. Each `for` becomes a `while`, and `break` and `continue` set a flag.

use enkel_source::Span;

use super::conditions::Test;
use super::statements::{Additions, spaced};
use super::{Writer, as_one};
use crate::foreign::tree::{
    Body, Declaration, Expression, ExpressionKind, Loop, LoopKind, Range, Statement, StatementKind,
    Type,
};
use crate::foreign::{Doubt, Result};

/// Each `break` or `continue` nests the rest of the body one deeper.
const MOST_JUMPS: usize = 20;

/// The flags of one loop. Once either is set, the rest of the body is skipped.
#[derive(Default)]
pub struct Jumps {
    /// Set by `break`.
    stop: Option<String>,
    /// Set by `continue`.
    skip: Option<String>,
    /// How many of those have been written.
    count: usize,
}

/// A loop that tests first, as its parts.
struct While {
    tests: Vec<Test>,
    /// What each round begins with, and what it ends with.
    first: Vec<String>,
    step: Vec<String>,
}

impl Writer<'_> {
    pub(super) fn any_loop(&mut self, it: &Loop, span: Span) -> Result<()> {
        let inside = Span { start: it.head.end, end: span.end };
        let parts = match &it.kind {
            LoopKind::TestLast { tail, condition } => return self.test_last(it, *tail, condition),
            LoopKind::While { start, condition, step } => self.c_loop(start, condition, step)?,
            LoopKind::Count { counter, range } => self.count(counter, range, inside)?,
            LoopKind::Each { item, list } => self.each(item, list, inside)?,
        };
        let While { mut tests, first, mut step } = parts;
        let mut additions = self.open_loop(&it.body, &mut tests);
        if let (Some(Jumps { stop: Some(stop), .. }), false) = (self.jumps.last(), step.is_empty())
        {
            step = vec![format!("if {stop} = 0 then {}", as_one(&step))];
        }
        // What works the condition out runs before the loop, and again after each round.
        let (working, condition) = self.apart(|writer| writer.all_of(tests));
        self.lines.extend(working.clone());
        additions.first.extend(first);
        additions.last = [step, working].concat();
        let head = self.page.keep(it.head, &format!("while {condition} do"));
        let body = self.body(&it.body, it.head.start, additions);
        self.close_loop(head + &body);
        Ok(())
    }

    /// Gives the loop the flags that its `body` needs, and makes the `tests` heed them.
    fn open_loop(&mut self, body: &Body, tests: &mut Vec<Test>) -> Additions {
        self.rval.is_fresh = false;
        let stop =
            has(body, |it| matches!(it, StatementKind::Break)).then(|| self.save("done", "0"));
        let skip =
            has(body, |it| matches!(it, StatementKind::Continue)).then(|| self.temporary("skip"));
        if let Some(stop) = &stop {
            tests.retain(|test| test.text != "1");
            tests.insert(0, Test::plain(format!("{stop} = 0")));
        }
        let first = skip.iter().map(|skip| format!("{skip} is 0")).collect();
        self.jumps.push(Jumps { stop, skip, count: 0 });
        Additions { first, ..Additions::default() }
    }

    fn close_loop(&mut self, text: String) {
        self.jumps.pop();
        self.rval.is_fresh = false;
        self.line(text);
    }

    fn test_last(&mut self, it: &Loop, tail: Span, condition: &Expression) -> Result<()> {
        self.rval.is_fresh = false;
        let mut tests = self.tests(condition, true)?;
        let mut additions = self.open_loop(&it.body, &mut tests);
        let (working, condition) = self.apart(|writer| writer.all_of(tests));
        additions.last = working;
        // A `while` right after `do` would start a loop of its own.
        let first = it.body.statements.first();
        additions.must_close =
            first.is_none_or(|first| matches!(first.kind, StatementKind::Loop(_)));
        let mut text = self.page.keep(it.head, "do");
        let body = self.body(&it.body, it.head.start, additions);
        text += if body.is_empty() { " begin end" } else { &body };
        let lead = spaced(self.page.lead(tail.start));
        let is_new_end = it.body.close.is_none() && text.ends_with("end") && lead.trim().is_empty();
        text += if is_new_end { " " } else { &lead };
        text += &self.page.keep(tail, &format!("while {condition}"));
        self.close_loop(text);
        Ok(())
    }

    fn c_loop(
        &mut self,
        start: &[Statement],
        condition: &Expression,
        step: &[Statement],
    ) -> Result<While> {
        for statement in start {
            let lines = self.statement(statement);
            self.lines.extend(lines);
        }
        self.rval.is_fresh = false;
        let tests = self.tests(condition, true)?;
        let step = step.iter().flat_map(|statement| self.statement(statement)).collect();
        Ok(While { tests, first: Vec::new(), step })
    }

    /// The bounds are worked out once, before the loop, whose body is the text in `inside`.
    fn count(&mut self, counter: &Declaration, range: &Range, inside: Span) -> Result<While> {
        let number = self.names.variable(&counter.name).ok_or(Doubt::mistake(counter.name.span))?;
        let name = self.spelling(number, &counter.name);
        let bounds = self.values(&[&range.from, &range.to])?;
        let may_change = |part: &Expression| match &part.kind {
            ExpressionKind::Name(name) => {
                self.names.variable(name).map_or(name.text == "rval", |it| {
                    it == number || self.names.may_change(it, inside)
                })
            }
            ExpressionKind::Dot(..) | ExpressionKind::Apply(_) => true,
            _ => false,
        };
        let is_fixed = bounds[1].text.parse::<i32>().is_ok()
            || !bounds[1].text.contains("rval") && !range.to.has(&may_change);
        let limit =
            if is_fixed { bounds[1].text.clone() } else { self.save("limit", &bounds[1].text) };

        // After such a loop, the counter has the last value that the body saw. So a copy has to
        // do the counting if that is ever read, or if the body may change it.
        let is_seen = self.names.variables[number].is_read_outside_loop;
        let (counting, first) = if is_seen || self.names.may_change(number, inside) {
            let next = self.temporary("next");
            (next.clone(), vec![format!("{name} is {next}")])
        } else {
            (name, Vec::new())
        };
        self.line(format!("{counting} is {}", bounds[0].text));
        let (comparison, sign) = if range.step > 0 { ("<", '+') } else { (">", '-') };
        let or_equal = if range.is_inclusive { "=" } else { "" };
        let tests = vec![Test::plain(format!("{counting} {comparison}{or_equal} {limit}"))];
        let step = vec![format!("{counting} is {counting} {sign} {}", range.step.abs())];
        Ok(While { tests, first, step })
    }

    fn each(&mut self, item: &Declaration, list: &Expression, inside: Span) -> Result<While> {
        let number = self.names.variable(&item.name).ok_or(Doubt::mistake(item.name.span))?;
        let name = self.spelling(number, &item.name);
        let is_kept =
            self.names.variable_in(list).is_some_and(|it| !self.names.may_change(it, inside));
        let is_text = self.types.of(list).is(Type::Text);
        if !is_text
            && (!is_kept || self.types.of(list).shape.is_some_and(|it| it.columns.is_some()))
        {
            return Err(Doubt::about(
                list.span,
                "only a named array of numbers can be gone through",
            ));
        }
        let cells = self.value(list)?.text;
        let cells = if is_kept { cells } else { self.save("text", &cells) };
        let index = self.save("index", "0");
        let test = match is_text {
            true => format!("{cells}.{index} # 0"),
            false => format!("{index} < {}", self.length(list)?.text),
        };
        let first = vec![format!("{name} is {cells}.{index}")];
        Ok(While {
            tests: vec![Test::plain(test)],
            first,
            step: vec![format!("{index} is {index} + 1")],
        })
    }

    /// `break` or `continue`
    pub(super) fn jump(&mut self, statement: &Statement) -> Result<()> {
        self.ties += 1;
        let jumps = self.jumps.last_mut().ok_or(Doubt::mistake(statement.span))?;
        jumps.count += 1;
        if jumps.count > MOST_JUMPS {
            return Err(Doubt::about(statement.span, "this loop has too many ways out"));
        }
        let flag =
            if matches!(statement.kind, StatementKind::Break) { &jumps.stop } else { &jumps.skip };
        let line = format!("{} is 1", flag.as_ref().ok_or(Doubt::mistake(statement.span))?);
        self.line(line);
        Ok(())
    }

    /// How many jumps out of the innermost loop have been written.
    pub(super) fn jump_count(&self) -> usize {
        self.jumps.last().map_or(0, |jumps| jumps.count.min(MOST_JUMPS))
    }

    /// The condition that none of them has been taken.
    pub(super) fn not_jumping(&self) -> String {
        let flags = self.jumps.last().into_iter().flat_map(|it| [&it.stop, &it.skip]).flatten();
        flags.cloned().collect::<Vec<_>>().join(" + ") + " = 0"
    }
}

/// Whether a statement of `body`, outside any inner loop, passes `test`.
fn has(body: &Body, test: fn(&StatementKind) -> bool) -> bool {
    body.statements.iter().any(|statement| match &statement.kind {
        StatementKind::Block(inner) => has(inner, test),
        StatementKind::If { then, otherwise, .. } => {
            has(then, test) || otherwise.as_ref().is_some_and(|(_, inner)| has(inner, test))
        }
        kind => test(kind),
    })
}
