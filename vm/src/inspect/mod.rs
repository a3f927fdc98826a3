//! Inspecting the enkel0 machine: its instructions, panes and values, with their names.

mod code;
mod names;
mod panes;

pub(crate) use code::{entry, instruction, is_prologue, operand_name, shares_text_with_entry};
pub(crate) use names::{array_cell, find, operand_index, split_cell, value};
pub(crate) use panes::{panes, slot_of_row};
