//! What other languages have and enkel0 spells out: functions with results, and `for` loops.
//!
//! ```text
//! call f[x]; y is rval                              y = f(x)
//! i is 0; while i < n do begin S; i is i + 1 end    for (i = 0; i < n; i++) S
//! ```

use std::mem::take;

use super::liveness::{Live, live_before, live_within};
use super::outline::{Function, Program};
use super::tree::{CountedLoop, Expression, Statement, all_nodes, all_statements};
use crate::Result;

pub fn apply(program: &mut Program) -> Result<()> {
    find_results(&mut program.functions);
    let with_result = program.functions.iter().filter(|it| it.has_result);
    let with_result: Vec<String> = with_result.map(|it| it.name.clone()).collect();
    for function in program.functions.iter_mut().chain([&mut program.main]) {
        if live_before(&function.body, &Live::new()).contains("rval") {
            return Err(format!("`{}` reads `rval` before it calls", function.name).into());
        }
        let mut globals = program.globals.clone();
        globals.retain(|name| !function.declares(name));
        let idioms = Idioms { globals, with_result: &with_result };
        let is_tail = function.has_result;
        function.body = idioms.list(take(&mut function.body), &Live::new(), is_tail)?;
        function.locals.push("rval".to_owned());
    }
    Ok(())
}

/// A function has a result if it returns one, or ends by calling a function that has.
fn find_results(functions: &mut [Function]) {
    for _round in 0..functions.len() {
        for index in 0..functions.len() {
            let body = &functions[index].body;
            let returns = |it: &&Statement| matches!(it, Statement::Return { value: Some(_) });
            let hands_on = |callee: &Function| callee.has_result && ends_in_call(body, callee);
            functions[index].has_result =
                all_statements(body).iter().any(returns) || functions.iter().any(hands_on);
        }
    }
}

fn ends_in_call(list: &[Statement], callee: &Function) -> bool {
    match list.last() {
        Some(Statement::Call(Expression::Call { name, .. })) => *name == callee.name,
        Some(Statement::If { then, otherwise, .. }) => {
            ends_in_call(then, callee) || ends_in_call(otherwise, callee)
        }
        _ => false,
    }
}

struct Idioms<'a> {
    /// The variables that a call may change.
    globals: Vec<String>,
    with_result: &'a [String],
}

impl Idioms<'_> {
    /// Rewrites `list` from its end. It `is_tail` if its last call gives the function's result.
    fn list(&self, mut list: Vec<Statement>, end: &Live, is_tail: bool) -> Result<Vec<Statement>> {
        let mut done: Vec<Statement> = Vec::new();
        while let Some(mut statement) = list.pop() {
            let live = live_before(&done, end);
            let is_last = is_tail && done.is_empty();
            let inner_tail = is_last && matches!(statement, Statement::If { .. });
            let within = live_within(&statement, &live);
            for inner in statement.parts_mut().1 {
                *inner = self.list(take(inner), &within, inner_tail)?;
            }
            if let Statement::Call(call @ Expression::Call { name, .. }) = &statement {
                let has_result = self.with_result.contains(name);
                if live.contains("rval") {
                    if !has_result {
                        return Err(
                            format!("`rval` is read after `{name}`, which sets none").into()
                        );
                    } else if self.substitute(call, &mut done, end) {
                        continue;
                    }
                    let (target, value) = (Expression::name("rval"), call.clone());
                    statement = Statement::Assign { target, value };
                } else if has_result && is_last {
                    statement = Statement::Return { value: Some(call.clone()) };
                }
            } else if let Some(mut counted) = self.counted_loop(&statement, &live) {
                let start = list.pop_if(|it| it.assigned() == Some(&counted.counter));
                if let Some(Statement::Assign { value, .. }) = start {
                    counted.first = value;
                }
                statement = Statement::For(counted);
            }
            done.insert(0, statement);
        }
        Ok(done)
    }

    /// Puts `call` in place of the only use of its result, if the order of evaluation cannot matter.
    fn substitute(&self, call: &Expression, following: &mut [Statement], end: &Live) -> bool {
        let Some((next, rest)) = following.split_first_mut() else { return false };
        let (_, lists) = next.parts();
        let after = live_before(rest, end);
        let is_used_later = match next {
            Statement::While { .. } | Statement::Do { .. } | Statement::For(_) => true,
            Statement::If { .. } => lists.iter().any(|it| live_before(it, &after).contains("rval")),
            Statement::Return { .. } | Statement::Call(_) => false,
            _ => after.contains("rval") && next.assigned() != Some("rval"),
        };
        let nodes: Vec<_> = next.operands().into_iter().flat_map(Expression::nodes).collect();
        let uses = nodes.iter().filter(|node| node.as_name() == Some("rval")).count();
        if is_used_later || uses != 1 || nodes.iter().any(|node| self.is_shared(node)) {
            return false;
        }
        let targets = usize::from(next.assigned().is_some());
        for operand in next.parts_mut().0.into_iter().skip(targets) {
            operand.rewrite(&mut |node| {
                if node.as_name() == Some("rval") {
                    *node = call.clone();
                }
            });
        }
        true
    }

    /// Whether a call could change the value of `node`.
    fn is_shared(&self, node: &Expression) -> bool {
        match node {
            Expression::Name { name, .. } => self.globals.contains(name),
            _ => matches!(node, Expression::Cell { .. }),
        }
    }

    fn counted_loop(&self, statement: &Statement, after: &Live) -> Option<CountedLoop> {
        let Statement::While { condition, body } = statement else { return None };
        let Expression::Binary { operator: comparison, left: counter, right: limit } = condition
        else {
            return None;
        };
        let (Statement::Assign { target, value }, body) = body.split_last()? else { return None };
        let Expression::Binary { operator, left, right: stride } = value else { return None };
        let step = match (comparison.as_str(), operator.as_str()) {
            ("<" | "<=", "+") => (**stride).clone(),
            (">" | ">=", "-") => Expression::Negate { operand: stride.clone() },
            _ => return None,
        };
        let name = counter.as_name()?;
        let counts = target.as_name() == Some(name) && left.as_name() == Some(name);

        let statements = all_statements(body);
        let has_call = all_nodes(body).iter().any(|it| matches!(it, Expression::Call { .. }));
        let is_assigned = |name: &str| statements.iter().any(|it| it.assigned() == Some(name));
        let may_change = |node: &Expression| match node.as_name() {
            Some(read) => read == name || is_assigned(read) || has_call && self.is_shared(node),
            None => self.is_shared(node),
        };
        let is_fixed = !limit.nodes().into_iter().chain(stride.nodes()).any(may_change);
        let is_private = !self.is_shared(counter) && !is_assigned(name) && !after.contains(name);
        (counts && is_fixed && is_private).then(|| CountedLoop {
            counter: name.to_owned(),
            first: (**counter).clone(),
            comparison: comparison.clone(),
            limit: (**limit).clone(),
            step,
            body: body.to_vec(),
        })
    }
}
