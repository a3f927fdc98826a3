//! Speculation: the steps of one side of an `if`, rewritten so that they may run on either.
//!
//! They set temporaries in place of variables, fault only if their side is the right one, and
//! otherwise store back what a cell holds already.

use std::collections::BTreeMap;

use enkel_bytecode::Opcode;

use crate::jit::graph::{Graph, NO_SITE, Step, Var};

/// The most steps of a side.
const LONGEST: usize = 200;

/// Whether a side is short, has no input or output, counts no steps, and cannot divide by zero.
pub(super) fn is_possible(side: &[Step]) -> bool {
    use Opcode::{Div, Emit, Getc, Mod, Print, Prnt};
    let steps = Vec::from_iter(side.iter().filter(|step| !matches!(step, Step::Line(_))));
    let is_harmless = |(place, step): (usize, &&Step)| match (step, step.opcode()) {
        (Step::Push(_) | Step::Get(_) | Step::Set(_) | Step::Drop, _) => true,
        (Step::Select | Step::Clamp(..), _) => true,
        (_, Some(Div | Mod)) => matches!(steps[..place], [.., Step::Push(1..)]),
        (_, Some(Getc | Emit | Print | Prnt) | None) => false,
        _ => true,
    };
    steps.len() <= LONGEST && steps.iter().enumerate().all(is_harmless)
}

pub(super) struct Speculation {
    pub steps: Vec<Step>,
    /// The temporary that stands for each variable that it has set.
    assigned: BTreeMap<Var, Var>,
    /// The value and the address of a store that was put off.
    pub store: Option<[Var; 2]>,
}

impl Speculation {
    /// `is_meant` are the steps that push 1 if this side is the right one, and else 0.
    pub fn of(graph: &mut Graph, side: &[Step], is_meant: &[Step], puts_off_store: bool) -> Self {
        let mut it = Speculation { steps: Vec::new(), assigned: BTreeMap::new(), store: None };
        for &step in side {
            match step {
                Step::Get(var) => it.steps.push(it.get(var)),
                Step::Set(var) => {
                    let temporary = graph.new_temporary();
                    it.assigned.insert(var, temporary);
                    it.steps.push(Step::Set(temporary));
                }
                Step::Clamp(..) => it.extend(is_meant, &[Step::pure(Opcode::And), step]),
                Step::Do(instruction, site) if instruction.opcode == Opcode::Check => {
                    let length = instruction.operand.max(0).cast_unsigned();
                    it.extend(is_meant, &[Step::Clamp(length, site)]);
                }
                // What made a step safe on its own side may not hold on the other.
                Step::Do(_, site) | Step::Unchecked(_, site) => match step.opcode() {
                    Some(opcode @ (Opcode::Rload | Opcode::Rstore)) => {
                        it.extend(is_meant, &[Step::Clamp(graph.array_cells, site)]);
                        match opcode {
                            Opcode::Rload => it.steps.push(Step::Unchecked(opcode, site)),
                            _ => it.store(graph, is_meant, puts_off_store),
                        }
                    }
                    opcode => it.steps.extend(opcode.map(Step::pure)),
                },
                _ => it.steps.push(step),
            }
        }
        it
    }

    /// Pushes what `var` would hold after this side.
    pub fn get(&self, var: Var) -> Step {
        Step::Get(self.assigned.get(&var).copied().unwrap_or(var))
    }

    fn store(&mut self, graph: &mut Graph, is_meant: &[Step], is_put_off: bool) {
        let [value, address] = [(); 2].map(|()| graph.new_temporary());
        self.steps.extend([Step::Set(address), Step::Set(value)]);
        if is_put_off {
            self.store = Some([value, address]);
            return;
        }
        let [load, store] = [Opcode::Rload, Opcode::Rstore].map(|it| Step::Unchecked(it, NO_SITE));
        let [value, address] = [value, address].map(Step::Get);
        self.extend(is_meant, &[value, address, load, Step::Select, address, store]);
    }

    fn extend(&mut self, first: &[Step], then: &[Step]) {
        self.steps.extend(first.iter().chain(then));
    }
}
