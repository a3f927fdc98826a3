//! Loop-invariant code motion: what is the same in every round is worked out before the loop.
//!
//! ```text
//!                                     t is y * 80;
//! do begin                            do begin
//!   print y * 80 + x;         =>        print t + x;
//!   x is x + 1                          x is x + 1
//! end while x < 80                    end while x < 80
//! ```
//!
//! If that loop ends in its first round, storing and loading `t` are two steps lost. Most compilers
//! take the bet. We have promised never to lose, so we stake only the steps that loop inversion has
//! saved on the way in, and those that the first round is sure to win back.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use enkel_bytecode::flow::{Graph, Loops, NodeId, Routine, Var};

use super::context::Context;
use super::edits::{Edits, at_span};
use super::expressions::{is_movable, may_fault, ops, reads, runs};
use super::flow::{analysable, extent};
use crate::code::{Item, Label, Op};

/// A loop with more items is left alone, or a deep nest would be read once for each level.
const LONGEST_LOOP: usize = 500;

/// Moves invariant assignments and expressions to just before their loop.
pub fn hoist_invariants(code: &[Item], context: &mut Context) -> Vec<Item> {
    let Some(routine) = analysable(code, context) else { return code.to_vec() };
    let (runs, mut edits) = (runs(code), Edits::default());
    let mut is_changed = vec![false; code.len()];
    for (top, places) in natural_loops(code, &routine) {
        // What has left an inner loop may leave this one in the next round of passes.
        if places.iter().any(|&place| is_changed[place]) {
            continue;
        }
        let mut the_loop = Loop::new(code, &runs, &routine, places.clone());
        let mut hoisted = the_loop.hoist_assignments(&mut edits);
        if !(the_loop.has_call && context.may_recurse) {
            hoisted.extend(the_loop.hoist_expressions(top, context, &mut edits));
        }
        if !hoisted.is_empty() {
            edits.insert_before(places[0], at_span(code[places[0]].span, hoisted));
            places.iter().for_each(|&place| is_changed[place] = true);
        }
    }
    edits.apply(code)
}

/// The label and the items of each loop that is entered only by running into that label, so that
/// code can be put in front of it. Inner loops come first.
fn natural_loops(code: &[Item], routine: &Routine) -> Vec<(Label, Vec<usize>)> {
    let (graph, predecessors) = (&routine.graph, routine.graph.predecessors());
    let Some(loops) = Loops::of(graph) else { return Vec::new() };
    let mut members: Vec<Vec<NodeId>> = vec![Vec::new(); loops.all().len()];
    for block in 0..graph.node_count() {
        loops.around(block).for_each(|index| members[index].push(block));
    }
    let mut found = Vec::new();
    for (natural, blocks) in loops.all().iter().zip(members) {
        let start = extent(graph, natural.header).start;
        let Op::Label(top) = code[start].op else { continue };
        let runs_in = |block| {
            block + 1 == natural.header
                && !matches!(code[start - 1].op, Op::Jump(_, to) if to == top)
        };
        let is_plain = blocks[0] == natural.header
            && predecessors[natural.header].iter().all(|it| blocks.contains(it) || runs_in(*it));
        let places = blocks.iter().flat_map(|&block| extent(graph, block));
        let places: Vec<usize> = places.take(LONGEST_LOOP + 1).collect();
        if is_plain && places.len() <= LONGEST_LOOP {
            found.push((top, places));
        }
    }
    found
}

struct Loop<'a> {
    code: &'a [Item],
    runs: &'a [Range<usize>],
    /// The items that are still in it.
    places: Vec<usize>,
    /// The items that the first round is sure to run: those before any branch or possible fault.
    sure: Range<usize>,
    /// How many of its items may write each variable.
    writes: BTreeMap<Var, usize>,
    has_call: bool,
}

impl<'a> Loop<'a> {
    fn new(
        code: &'a [Item],
        runs: &'a [Range<usize>],
        routine: &Routine,
        places: Vec<usize>,
    ) -> Self {
        let header = extent(&routine.graph, routine.graph.block_at(places[0] as u32));
        let sure =
            header.start..header.clone().find(|&it| may_fault(code, it)).unwrap_or(header.end);
        let has_call = places.iter().any(|&place| matches!(code[place].op, Op::Call(_)));
        let stored = places.iter().filter_map(|&it| Var::written_by(code[it].op.instruction()));
        let mut writes = BTreeMap::new();
        for variable in stored.chain(routine.any_call.writes.iter().copied().filter(|_| has_call)) {
            *writes.entry(variable).or_default() += 1;
        }
        Loop { code, runs, places, sure, writes, has_call }
    }

    fn is_invariant(&self, run: Range<usize>) -> bool {
        let expression = &self.code[run];
        is_movable(expression) && reads(expression).all(|read| !self.writes.contains_key(&read))
    }

    /// Takes out each `x is e` that the first round is sure to run, if it is all that writes `x`
    /// and nothing reads the earlier `x`. That costs nothing.
    fn hoist_assignments(&mut self, edits: &mut Edits) -> Vec<Op> {
        let (mut hoisted, mut read_so_far) = (Vec::new(), BTreeSet::new());
        for place in self.sure.clone() {
            let (instruction, statement) = (self.code[place].op.instruction(), &self.runs[place]);
            read_so_far.extend(Var::read_by(instruction));
            if let Some(written) = Var::written_by(instruction)
                && self.writes[&written] == 1
                && !read_so_far.contains(&written)
                && self.is_invariant(statement.start..place)
            {
                hoisted.extend(ops(&self.code[statement.clone()]));
                edits.remove(statement.clone());
                self.places.retain(|it| !statement.contains(it));
                self.writes.remove(&written);
            }
        }
        hoisted
    }

    /// Gives a temporary to each invariant expression, as far as the spare steps go.
    fn hoist_expressions(&self, top: Label, context: &mut Context, edits: &mut Edits) -> Vec<Op> {
        let mut spare = context.spare_steps.get(&top).copied().unwrap_or(0);
        let mut hoisted = Vec::new();
        for uses in self.invariant_expressions() {
            let expression = &self.code[uses[0].clone()];
            let sure_uses = uses.iter().filter(|run| run.end <= self.sure.end).count();
            let (cost, won_back) = (expression.len() + 1, sure_uses * (expression.len() - 1));
            let Some(left) = (spare + won_back).checked_sub(cost) else { continue };
            spare = left;
            let temporary = context.new_temporary();
            hoisted.extend(ops(expression).chain([temporary.store()]));
            for run in uses {
                edits.replace(run.clone(), at_span(self.code[run.start].span, [temporary.load()]));
            }
        }
        context.spare_steps.insert(top, spare);
        hoisted
    }

    /// The uses of each invariant expression that is no part of a larger one.
    fn invariant_expressions(&self) -> Vec<Vec<Range<usize>>> {
        let mut largest: Vec<Range<usize>> = Vec::new();
        for run in self.places.iter().map(|&place| self.runs[place].clone()) {
            if run.len() > 1 && self.is_invariant(run.clone()) {
                largest.retain(|other| other.start < run.start);
                largest.push(run);
            }
        }
        let text = |run: &Range<usize>| ops(&self.code[run.clone()]);
        let mut groups: Vec<Vec<Range<usize>>> = Vec::new();
        for run in largest {
            match groups.iter_mut().find(|uses| text(&uses[0]).eq(text(&run))) {
                Some(uses) => uses.push(run),
                None => groups.push(vec![run]),
            }
        }
        groups
    }
}
