//! EWVM's values as text, and as the rows of a debugger's panes.

use enkel_vm::{Pane, Row};

use super::Ewvm;
use super::memory::Memory;
use super::value::Value;
use crate::javascript::{number_text, quoted};

/// A run of this many zeros takes one row, so that an array does not hide the globals below it.
const SHORTEST_FOLDED: usize = 32;
/// A longer run takes several rows, which bounds the search.
const LONGEST_FOLDED: usize = 1 << 14;
/// The top rows are the next instruction's operands.
const NEVER_FOLDED: usize = 3;

impl Ewvm {
    pub(super) fn show(&self, value: Value) -> String {
        match value {
            Value::Unset => "unset".to_owned(),
            Value::Integer(number) | Value::Real(number) => number_text(number.get()),
            Value::String(identity) => quoted(self.state.memory.string(identity)),
            Value::StackAddress(index) => format!("&stack[{index}]"),
            Value::HeapAddress(address) => {
                format!("&heap[{}][{}]", address.block(), address.offset())
            }
            Value::CodeAddress(address) => format!("&code[{address}]"),
        }
    }

    pub(super) fn pointers(&self) -> [(&'static str, i64); 4] {
        let Memory { stack, fp, .. } = &self.state.memory;
        let sp = stack.len() as i64 - 1;
        [("pc", self.state.pc as i64), ("sp", sp), ("fp", *fp as i64), ("gp", 0)]
    }

    /// 0 for a global, 1 for a cell of the main program, and so on up the calls.
    fn frame_of(&self, index: usize) -> usize {
        let Memory { fp, calls, .. } = &self.state.memory;
        // Each call remembers where its caller's frame begins.
        calls.partition_point(|call| call.fp <= index) + usize::from(*fp <= index)
    }

    fn stack_row(&self, index: usize) -> Row {
        let stack = &self.state.memory.stack;
        let group = match self.frame_of(index) {
            0 => "globals".to_owned(),
            1 => "main".to_owned(),
            frames => format!("call {}", frames - 1),
        };
        Row::new(format!("stack[{index}]"), self.show(stack[index])).in_group(group)
    }

    /// The stack, and under it the cells with negative indexes that have been written.
    pub(super) fn operand_stack(&self, most: usize) -> Pane {
        let Memory { stack, below_stack, .. } = &self.state.memory;
        let (mut rows, mut left) = (Vec::new(), stack.len());
        while rows.len() < most && left > 0 {
            let top = self.stack_row(left - 1);
            let zeros = if rows.len() < NEVER_FOLDED { 0 } else { self.zeros_below(left) };
            if zeros < SHORTEST_FOLDED {
                rows.push(top);
                left -= 1;
            } else {
                rows.push(Row { name: format!("stack[{}..{}]", left - zeros, left - 1), ..top });
                left -= zeros;
            }
        }
        let below = Pane::list("", most - rows.len(), below_stack.iter().rev(), |(at, &value)| {
            Row::new(format!("stack[{at}]"), self.show(value))
        });
        rows.extend(below.rows);
        Pane { title: "Stack", is_stack: true, rows, omitted: left + below.omitted }
    }

    /// How many cells of one frame hold 0, going down from just below `end`.
    fn zeros_below(&self, end: usize) -> usize {
        let cells = self.state.memory.stack[..end].iter().enumerate().rev().take(LONGEST_FOLDED);
        let frame = self.frame_of(end - 1);
        let is_zero = |value| matches!(value, Value::Integer(number) if number.get() == 0.0);
        cells.take_while(|&(index, &value)| is_zero(value) && self.frame_of(index) == frame).count()
    }

    pub(super) fn call_row(&self, index: usize) -> Row {
        let call = self.state.memory.calls[index];
        Row::new(format!("calls[{index}]"), format!("pc {}, fp {}", call.return_address, call.fp))
    }

    pub(super) fn struct_heap(&self, most: usize) -> Pane {
        let blocks = &self.state.memory.blocks;
        let cells = blocks.iter().enumerate().flat_map(|(block, cells)| {
            cells.iter().flatten().enumerate().map(move |(offset, &value)| (block, offset, value))
        });
        let show = |(block, offset, value)| {
            let row = Row::new(format!("heap[{block}][{offset}]"), self.show(value));
            row.in_group(format!("block {block}"))
        };
        let all = blocks.iter().flatten().map(Vec::len).sum();
        Pane::list("Struct heap", most, cells.take(most), show).out_of(all)
    }
}
