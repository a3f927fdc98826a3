//! Turns the tree into a flat program, one routine at a time, and checks its names on the way.

use std::mem;

use crate::error::Checked;
use crate::flat::{Entry, Label, Node, Program, Routine};
use crate::procedures::ProcedureTable;
use crate::symbols::{Frame, SymbolTable};
use crate::tree::{Block, Procedure};
use crate::value::{Value, Variable};

pub fn flatten(program: &Block) -> Checked<Program> {
    let mut flattener = Flattener {
        symbols: SymbolTable::new(),
        procedures: ProcedureTable::collect(program)?,
        open_procedures: Vec::new(),
        nodes: Vec::new(),
        exit: Label::default(),
        label_count: 0,
        routines: Vec::new(),
    };
    flattener.main(program)?;
    Ok(Program { routines: flattener.routines, global_count: flattener.symbols.global_count() })
}

pub struct Flattener<'a> {
    pub symbols: SymbolTable,
    pub procedures: ProcedureTable<'a>,
    pub open_procedures: Vec<&'a str>,
    /// The routine so far. Nested procedures are finished before their owner's first node.
    pub nodes: Vec<Node>,
    /// Where this routine's `return` goes.
    pub exit: Label,
    label_count: usize,
    routines: Vec<Routine>,
}

impl<'a> Flattener<'a> {
    pub fn new_label(&mut self) -> Label {
        self.label_count += 1;
        Label(self.label_count)
    }

    fn main(&mut self, program: &'a Block) -> Checked<()> {
        self.declarations(program)?;
        self.body(program)?;
        self.nodes.push(Node::Halt);
        self.finish_routine(Entry::Main, 0);
        Ok(())
    }

    fn procedure(&mut self, procedure: &'a Procedure) -> Checked<()> {
        self.open_procedures.push(&procedure.name.text);
        self.symbols.open_scope();
        for parameter in &procedure.parameters {
            self.symbols.declare_variable(parameter)?;
        }
        self.declarations(&procedure.block)?;

        // Only now is it known what the nested procedures capture.
        let frame = self.symbols.frame().clone();
        self.prologue(&frame, procedure.parameters.len());
        self.body(&procedure.block)?;
        self.epilogue(&frame);
        self.finish_routine(Entry::Procedure(procedure.name.text.clone()), frame.local_count);

        self.symbols.close_scope();
        self.open_procedures.pop();
        Ok(())
    }

    fn declarations(&mut self, block: &'a Block) -> Checked<()> {
        block.constants.iter().try_for_each(|constant| self.symbols.declare_constant(constant))?;
        block.arrays.iter().try_for_each(|array| self.symbols.declare_array(array))?;
        block.variables.iter().try_for_each(|name| self.symbols.declare_variable(name))?;
        block.procedures.iter().try_for_each(|procedure| self.procedure(procedure))
    }

    /// Copies the arguments, and saves each captured variable's old value in its local.
    fn prologue(&mut self, frame: &Frame, parameter_count: usize) {
        for number in 0..frame.local_count {
            let local = Variable::Local(number);
            let is_parameter = number < parameter_count;
            let initial = if is_parameter { Value::Argument(number) } else { Value::Number(0) };
            if let Some(&global) = frame.captures.get(&number) {
                self.nodes.push(Node::Assign(local, Value::Variable(global)));
                self.nodes.push(Node::Assign(global, initial));
            } else if is_parameter {
                self.nodes.push(Node::Assign(local, initial));
            }
        }
    }

    fn body(&mut self, block: &Block) -> Checked<()> {
        self.exit = self.new_label();
        self.statement(&block.body)?;
        self.nodes.push(Node::Label(self.exit));
        Ok(())
    }

    fn epilogue(&mut self, frame: &Frame) {
        for (&number, &global) in &frame.captures {
            self.nodes.push(Node::Assign(global, Value::Variable(Variable::Local(number))));
        }
        self.nodes.push(Node::Return);
    }

    fn finish_routine(&mut self, entry: Entry, local_count: usize) {
        let nodes = mem::take(&mut self.nodes);
        self.routines.push(Routine { entry, nodes, local_count });
    }
}
