//! Checkpoints of the enkel0 machine: saving its state, and restoring it.
//!
//! Array memory is too large to look through each time. So from the first checkpoint on, the
//! interpreter notes which of its cells it writes.

use enkel_bytecode::{Address, Memory};

use super::Written;
use super::image::Image;
use crate::last_word::LastWord;
use crate::state::{Registers, State};
use crate::{Budget, Checkpoint};

/// Remembers the last state that was saved or restored, for the next checkpoint to share.
#[derive(Default)]
pub(crate) struct Saver {
    last: Saved,
}

#[derive(Clone, Default)]
struct Saved {
    /// The cells below the top of the stack.
    cells: Image,
    arrays: Image,
    registers: Registers,
    pc: Address,
    steps: u64,
    halted: bool,
    last_word: LastWord,
}

impl Saver {
    pub fn save(
        &mut self,
        state: &mut State,
        memory: &Memory,
        budget: &Budget,
    ) -> Option<Checkpoint> {
        if !state.written.is_noting() {
            self.last.arrays = first_image(state, memory, budget)?;
            state.written = Written::none_of(state.arrays.size());
        }
        let &mut State { registers, pc, steps, halted, last_word, .. } = state;
        let in_use = &state.cells[..registers.sp];
        let cells = self.last.cells.copied(in_use, budget)?;
        let arrays = self.last.arrays.patched(&state.arrays, &state.written, budget)?;
        let bytes = cells.own_bytes() + arrays.own_bytes();
        let effort = bytes + size_of_val(in_use) + state.written.bytes();

        let saved = Saved { cells, arrays, registers, pc, steps, halted, last_word };
        let checkpoint = Checkpoint::new(budget, bytes, || saved.clone())?;
        self.last = saved;
        state.written.clear();
        Some(checkpoint.with_effort(effort))
    }

    pub fn restore(&mut self, state: &mut State, checkpoint: &Checkpoint) {
        let saved: &Saved = checkpoint.state();
        saved.cells.overwrite(&mut state.cells[..saved.registers.sp]);
        saved.arrays.restore(&mut state.arrays, &self.last.arrays, &state.written);
        state.written.clear();
        Saved {
            registers: state.registers,
            pc: state.pc,
            steps: state.steps,
            halted: state.halted,
            last_word: state.last_word,
            ..
        } = *saved;
        self.last = saved.clone();
    }
}

/// At step 0, only the program's data can differ from zeros, and the rest is not looked through.
fn first_image(state: &State, memory: &Memory, budget: &Budget) -> Option<Image> {
    if state.steps > 0 {
        return Image::default().copied(&state.arrays, budget);
    }
    let mut written = Written::none_of(state.arrays.len());
    let data = memory.data_address as usize;
    (data..data + memory.data.len()).for_each(|cell| written.note(cell));
    Image::default().patched(&state.arrays, &written, budget)
}
