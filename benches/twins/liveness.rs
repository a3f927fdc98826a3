//! Liveness analysis on the tree: which variables may be read before they are next assigned.

use std::collections::BTreeSet;

use super::tree::{CountedLoop, Expression, Statement};

pub type Live = BTreeSet<String>;

/// What is live before `list`, if `after` is live after it.
pub fn live_before(list: &[Statement], after: &Live) -> Live {
    let mut live = after.clone();
    for statement in list.iter().rev() {
        match statement {
            Statement::Return { .. } => live.clear(),
            Statement::Call(_) => _ = live.remove("rval"),
            Statement::If { then, otherwise, .. } => {
                live = &live_before(then, &live) | &live_before(otherwise, &live);
            }
            Statement::While { .. } | Statement::For(_) => live = live_within(statement, &live),
            Statement::Do { body, .. } => {
                live = live_before(body, &live_within(statement, &live));
                continue;
            }
            _ => {}
        }
        if let Some(name) = statement.assigned() {
            live.remove(name);
        }
        live.extend(reads(statement));
    }
    live
}

/// What is live at the end of the lists within `statement`, if `after` is live after it.
pub fn live_within(statement: &Statement, after: &Live) -> Live {
    let mut live = after.clone();
    if let Statement::While { body, .. }
    | Statement::Do { body, .. }
    | Statement::For(CountedLoop { body, .. }) = statement
    {
        live.extend(reads(statement));
        live.extend(live_before(body, &Live::new()));
    }
    live
}

fn reads(statement: &Statement) -> impl Iterator<Item = String> {
    statement.operands().into_iter().flat_map(Expression::names).map(str::to_owned)
}
