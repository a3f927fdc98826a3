//! Turns statements into labels, jumps and simple nodes.

use crate::error::{Checked, CompileError};
use crate::flat::{Entry, Label, Node, When};
use crate::flatten::Flattener;
use crate::procedures::Callee;
use crate::symbols::Symbol;
use crate::tree::{Expression, Name, Place, Statement};
use crate::value::{Value, Variable, RVAL};

impl Flattener<'_> {
    pub fn statement(&mut self, statement: &Statement) -> Checked<()> {
        match statement {
            Statement::Assign(target, source) => self.assignment(target, source),
            Statement::Print(value) => self.output(Node::Print, value),
            Statement::Emit(value) => self.output(Node::Emit, value),
            Statement::Compound(inner) => inner.iter().try_for_each(|each| self.statement(each)),
            Statement::If { condition, then, otherwise } => {
                self.if_then(condition, then, otherwise.as_deref())
            }
            Statement::While { condition, body } => self.while_do(condition, body),
            Statement::DoWhile { body, condition } => self.do_while(body, condition),
            Statement::Call { name, arguments } => self.call(name, arguments),
            Statement::Return(result) => self.return_statement(result.as_ref()),
        }
    }

    fn assignment(&mut self, target: &Place, source: &Expression) -> Checked<()> {
        let node = match &target.index {
            None => Node::Assign(self.assignable(&target.name)?, self.expression(source)?),
            Some(index) => Node::StoreCell {
                address: self.address(&target.name, index)?,
                value: self.expression(source)?,
            },
        };
        self.nodes.push(node);
        Ok(())
    }

    fn assignable(&mut self, name: &Name) -> Checked<Variable> {
        let kind = match self.symbols.look_up(name)? {
            Symbol::Variable(variable) => return Ok(variable),
            Symbol::Constant(_) => "constant",
            Symbol::Array { .. } => "array",
        };
        Err(CompileError::new(name.line, format!("cannot assign to the {kind} '{}'", name.text)))
    }

    fn output(&mut self, node: fn(Value) -> Node, expression: &Expression) -> Checked<()> {
        let value = self.expression(expression)?;
        self.nodes.push(node(value));
        Ok(())
    }

    fn if_then(
        &mut self,
        condition: &Expression,
        then: &Statement,
        otherwise: Option<&Statement>,
    ) -> Checked<()> {
        let skip = self.new_label();
        self.branch(condition, When::Zero, skip)?;
        self.statement(then)?;
        if let Some(otherwise) = otherwise {
            let done = self.new_label();
            self.nodes.extend([Node::Jump(done), Node::Label(skip)]);
            self.statement(otherwise)?;
            self.nodes.push(Node::Label(done));
        } else {
            self.nodes.push(Node::Label(skip));
        }
        Ok(())
    }

    fn while_do(&mut self, condition: &Expression, body: &Statement) -> Checked<()> {
        let (top, done) = (self.new_label(), self.new_label());
        self.nodes.push(Node::Label(top));
        self.branch(condition, When::Zero, done)?;
        self.statement(body)?;
        self.nodes.extend([Node::Jump(top), Node::Label(done)]);
        Ok(())
    }

    fn do_while(&mut self, body: &Statement, condition: &Expression) -> Checked<()> {
        let top = self.new_label();
        self.nodes.push(Node::Label(top));
        self.statement(body)?;
        self.branch(condition, When::NotZero, top)
    }

    fn branch(&mut self, condition: &Expression, when: When, target: Label) -> Checked<()> {
        let condition = self.expression(condition)?;
        self.nodes.push(Node::Branch(condition, when, target));
        Ok(())
    }

    fn call(&mut self, name: &Name, arguments: &[Expression]) -> Checked<()> {
        let node = match self.procedures.check_call(name, arguments.len(), &self.open_procedures)? {
            Callee::Getc => Node::Getc,
            Callee::Declared => {
                let values = arguments.iter().map(|argument| self.expression(argument));
                Node::Call(Entry::Procedure(name.text.clone()), values.collect::<Checked<_>>()?)
            }
        };
        self.nodes.push(node);
        Ok(())
    }

    fn return_statement(&mut self, result: Option<&Expression>) -> Checked<()> {
        if let Some(result) = result {
            let value = self.expression(result)?;
            self.nodes.push(Node::Assign(RVAL, value));
        }
        self.nodes.push(Node::Jump(self.exit));
        Ok(())
    }
}
