//! Reading and writing variables, and copying the promoted ones between memory and registers.

use cranelift_codegen::ir::types::{I32, I64};
use cranelift_codegen::ir::{AliasRegionData, InstBuilder, MemFlagsData, Value};
use cranelift_frontend::Variable;

use super::Emitter;
use crate::jit::graph::Var;
use crate::state::Cell;

/// A store to one of these never changes another, which lets Cranelift drop repeated loads.
#[derive(Clone, Copy)]
pub(super) enum Area {
    Arrays,
    StepsLeft,
    Frame,
    TailCalls,
    Global(u32),
}

impl Emitter<'_> {
    pub(super) fn get(&mut self, var: Var) -> Value {
        let value = match self.register(var) {
            Some(register) => self.builder.use_var(register),
            None => self.load(var),
        };
        self.held.push((value, var));
        value
    }

    pub(super) fn set(&mut self, var: Var, value: Value) {
        self.held.push((value, var));
        match self.register(var) {
            Some(register) => self.builder.def_var(register, value),
            None => self.store(var, value),
        }
    }

    /// `None` for a variable that stays in memory.
    fn register(&mut self, var: Var) -> Option<Variable> {
        if self.function.graph.has_home_in_memory(var) && !self.function.promoted.contains(&var) {
            return None;
        }
        Some(*self.variables.entry(var).or_insert_with(|| self.builder.declare_var(I32)))
    }

    /// Copies a variable from its home to its register.
    pub(super) fn fetch(&mut self, var: Var) {
        let value = self.load(var);
        self.set(var, value);
    }

    pub(super) fn fetch_steps_left(&mut self) {
        if self.function.environment.counting {
            let (flags, home) =
                (self.flags(Area::StepsLeft), self.address(self.function.environment.steps_left));
            let left = self.builder.ins().load(I64, flags, home, 0);
            self.builder.def_var(self.steps_left, left);
        }
    }

    pub(super) fn write_back_steps_left(&mut self) {
        if self.function.environment.counting {
            let (flags, home) =
                (self.flags(Area::StepsLeft), self.address(self.function.environment.steps_left));
            let left = self.builder.use_var(self.steps_left);
            self.builder.ins().store(flags, left, home, 0);
        }
    }

    pub(super) fn load(&mut self, var: Var) -> Value {
        let (flags, base, offset) = self.home(var);
        self.builder.ins().load(I32, flags, base, offset)
    }

    pub(super) fn store(&mut self, var: Var, value: Value) {
        let (flags, base, offset) = self.home(var);
        self.builder.ins().store(flags, value, base, offset);
    }

    /// Where the interpreter keeps a variable, as a base and an offset in bytes.
    fn home(&mut self, var: Var) -> (MemFlagsData, Value, i32) {
        let environment = self.function.environment;
        let cell = match (var, self.frame) {
            (Var::Local(0, slot), Some(frame)) => {
                return (self.flags(Area::Frame), frame, 4 * Cell::local(slot.cast_signed()).0);
            }
            (Var::Global(global), _) => global,
            (Var::Argument(index), _) => environment.first_argument + index,
            _ => unreachable!("{var:?} lives only in a register"),
        };
        // If array memory is near, the register that points there saves building an address.
        let address = environment.cells + 4 * cell as usize;
        let near = i32::try_from(address.wrapping_sub(environment.arrays).cast_signed()).ok();
        let (base, offset) = match self.arrays.zip(near) {
            Some(from_arrays) => from_arrays,
            None => (self.address(environment.cells), 4 * cell.cast_signed()),
        };
        (self.flags(Area::Global(cell)), base, offset)
    }

    pub(super) fn flags(&mut self, area: Area) -> MemFlagsData {
        // Cranelift's work grows with the number of regions, so globals share a few.
        const GLOBAL_REGIONS: u32 = 32;
        let user_id = match area {
            Area::Arrays => 0,
            Area::StepsLeft => 1,
            Area::Frame => 2,
            Area::TailCalls => 3,
            Area::Global(global) => 4 + global % GLOBAL_REGIONS,
        };
        let regions = &mut self.builder.func.dfg.alias_regions;
        let region = regions.insert(AliasRegionData { user_id, description: "".into() });
        MemFlagsData::trusted().with_alias_region(Some(region))
    }
}
