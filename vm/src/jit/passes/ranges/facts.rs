//! Abstract interpretation of steps: what is known about the variables and the stack.

use std::collections::BTreeMap;

use enkel_bytecode::{Instruction, Opcode};

use super::range::Range;
use crate::jit::graph::{Node, Step, Var};

/// A variable that is missing may have any value.
pub(super) type Ranges = BTreeMap<Var, Range>;

/// A value on the stack.
#[derive(Clone, Copy, PartialEq)]
struct Operand {
    range: Range,
    /// The variable that still has this value.
    var: Option<Var>,
}

/// What is known at one step.
#[derive(Clone, PartialEq)]
pub struct Facts {
    pub(super) ranges: Ranges,
    stack: Vec<Operand>,
    array_cells: i64,
}

impl Facts {
    /// Nothing is known of the `depth` values that are on the stack already.
    pub(super) fn new(ranges: Ranges, depth: usize, array_cells: u32) -> Facts {
        let stack = vec![Operand { range: Range::ANY, var: None }; depth];
        Facts { ranges, stack, array_cells: array_cells.into() }
    }

    /// What the steps of `node` tell by themselves.
    pub fn after(node: &Node) -> Facts {
        let mut facts = Facts::new(Ranges::new(), node.depth, 0);
        facts.run(&node.steps);
        facts
    }

    pub fn value(&self, var: Var) -> Option<i32> {
        self.range(var).only_value()
    }

    /// The side to which the branch of `node` would go from here, if that is certain.
    pub fn side_taken(mut self, node: &Node) -> Option<usize> {
        let (steps, comparison) = node.split_test();
        self.run(steps);
        let comparison = comparison?;
        [false, true].iter().position(|&truth| self.given(comparison, truth).is_none())
    }

    /// The same for another place in the program.
    pub(super) fn with(&self, ranges: Ranges, depth: usize) -> Facts {
        Facts::new(ranges, depth, self.array_cells as u32)
    }

    pub fn run(&mut self, steps: &[Step]) {
        steps.iter().for_each(|&step| self.step(step));
    }

    fn step(&mut self, step: Step) {
        let range = match (step, step.instruction()) {
            (Step::Push(number), _) => Range::exactly(number),
            (Step::Get(var), _) => {
                return self.stack.push(Operand { range: self.range(var), var: Some(var) });
            }
            (Step::Set(var), _) => {
                self.ranges.insert(var, self.peek(0));
                self.stack.iter_mut().for_each(|operand| _ = operand.var.take_if(|it| *it == var));
                Range::ANY
            }
            (Step::Select, _) => self.peek(0).or(self.peek(1)),
            (Step::Clamp(length, _), _) if self.peek(1).is_below(length.into()) => self.peek(1),
            (Step::Clamp(length, _), _) => Range::below(length.into()),
            (_, Some(Instruction { opcode, operand })) => match opcode {
                Opcode::Check => Range::below(operand.into()),
                Opcode::Umin => Range::combine(Opcode::Sub, Range::exactly(0), self.peek(0)),
                _ if opcode.pops() == 2 => Range::combine(opcode, self.peek(1), self.peek(0)),
                _ => Range::ANY,
            },
            _ => Range::ANY,
        };
        let (pops, pushes) = step.stack_effect();
        self.stack.truncate(self.stack.len() - pops);
        self.stack.extend(std::iter::repeat_n(Operand { range, var: None }, pushes));
    }

    /// Takes a step, and rewrites it with what was known. Says whether it is still needed.
    pub fn simplify(&mut self, step: &mut Step) -> bool {
        let simpler = match *step {
            Step::Get(var) => Some(self.value(var).map_or(*step, Step::Push)),
            Step::Clamp(length, _) if self.peek(1).is_below(length.into()) => Some(Step::Drop),
            Step::Do(instruction, site) => match instruction.opcode {
                Opcode::Check if self.peek(0).is_below(instruction.operand.into()) => None,
                opcode @ (Opcode::Rload | Opcode::Rstore)
                    if self.peek(0).is_below(self.array_cells) =>
                {
                    Some(Step::Unchecked(opcode, site))
                }
                opcode @ (Opcode::Div | Opcode::Mod)
                    if self.peek(1).low >= 0 && self.peek(0).low > 0 =>
                {
                    Some(Step::Unchecked(opcode, site))
                }
                _ => Some(*step),
            },
            _ => Some(*step),
        };
        self.step(*step);
        *step = simpler.unwrap_or(*step);
        simpler.is_some()
    }

    /// The ranges once the comparison of the top two values is `truth`; `None` if it never is.
    pub(super) fn given(&self, comparison: Opcode, truth: bool) -> Option<Ranges> {
        let left = Range::given(comparison, truth, self.peek(1), self.peek(0))?;
        let compared = self.stack[self.stack.len() - 2..].iter().zip(left);
        let mut ranges = self.ranges.clone();
        ranges.extend(compared.filter_map(|(operand, range)| Some((operand.var?, range))));
        Some(ranges)
    }

    fn range(&self, var: Var) -> Range {
        self.ranges.get(&var).copied().unwrap_or(Range::ANY)
    }

    /// The range of the value that has `depth` others above it.
    fn peek(&self, depth: usize) -> Range {
        self.stack[self.stack.len() - 1 - depth].range
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const X: Var = Var::Global(1);
    const Y: Var = Var::Global(2);

    fn facts(x: [i64; 2], y: [i64; 2]) -> Facts {
        let ranges = [(X, x), (Y, y)].map(|(var, [low, high])| (var, Range { low, high }));
        Facts::new(ranges.into(), 0, 100)
    }

    fn does(opcode: Opcode, operand: i32) -> Step {
        Step::Do(Instruction { opcode, operand }, 0)
    }

    /// Whether the step keeps its check, with `x` and then `y` on the stack.
    fn is_checked(mut step: Step, x: [i64; 2], y: [i64; 2]) -> bool {
        let mut facts = facts(x, y);
        facts.run(&[Step::Get(X), Step::Get(Y)]);
        facts.simplify(&mut step) && matches!(step, Step::Do(..))
    }

    #[test]
    fn an_index_is_unchecked_exactly_within_its_bounds() {
        for step in [does(Opcode::Rload, 0), does(Opcode::Rstore, 0), does(Opcode::Check, 100)] {
            let checked = [[0, 99], [-1, 99], [0, 100]].map(|y| is_checked(step, [0, 1], y));
            assert_eq!(checked, [false, true, true]);
        }
    }

    #[test]
    fn a_division_is_unchecked_only_without_a_sign_or_a_zero() {
        for step in [does(Opcode::Div, 0), does(Opcode::Mod, 0)] {
            let cases = [([0, 9], [1, 9]), ([1, 9], [2, 9]), ([-1, 9], [1, 9]), ([0, 9], [0, 9])];
            assert_eq!(cases.map(|(x, y)| is_checked(step, x, y)), [false, false, true, true]);
        }
    }

    #[test]
    fn a_check_and_a_negation_bound_their_results() {
        let mut facts = facts([-5, 50], [2, 3]);
        facts.run(&[Step::Get(X), does(Opcode::Check, 10), Step::Get(Y), does(Opcode::Umin, 0)]);
        assert_eq!(facts.peek(1), Range { low: 0, high: 9 });
        assert_eq!(facts.peek(0), Range { low: -3, high: -2 });
    }

    #[test]
    fn a_comparison_says_nothing_of_a_variable_that_was_set_meanwhile() {
        let mut facts = facts([0, 50], [0, 9]);
        facts.run(&[Step::Get(X), Step::Get(Y), Step::Push(70), Step::Set(X)]);
        let ranges = facts.given(Opcode::Lt, true).unwrap();
        assert_eq!([ranges[&X], ranges[&Y]], [Range::exactly(70), Range { low: 1, high: 9 }]);
    }
}
