//! The table of procedures, collected beforehand so that a call may precede its declaration.

use std::collections::HashMap;

use crate::error::{Checked, CompileError};
use crate::tree::{Block, Name};

pub enum Callee {
    Declared,
    Getc,
}

struct Heading<'a> {
    parameter_count: usize,
    owner: Option<&'a str>,
}

pub struct ProcedureTable<'a> {
    headings: HashMap<&'a str, Heading<'a>>,
}

impl<'a> ProcedureTable<'a> {
    pub fn collect(program: &'a Block) -> Checked<Self> {
        let mut table = Self { headings: HashMap::new() };
        table.declare_all(program, None)?;
        Ok(table)
    }

    /// Checks a call that stands inside the `open` procedures.
    pub fn check_call(&self, name: &Name, argument_count: usize, open: &[&str]) -> Checked<Callee> {
        let (callee, heading) = match self.headings.get(name.text.as_str()) {
            Some(heading) => (Callee::Declared, heading),
            None if name.text == "getc" => {
                (Callee::Getc, &Heading { parameter_count: 0, owner: None })
            }
            None => return Err(mistake(name, "is not declared")),
        };
        if let Some(owner) = heading.owner.filter(|owner| !open.contains(owner)) {
            return Err(mistake(name, &format!("can only be called inside '{owner}'")));
        }
        if argument_count != heading.parameter_count {
            let wanted = heading.parameter_count;
            return Err(mistake(
                name,
                &format!("takes {wanted} argument(s), not {argument_count}"),
            ));
        }
        Ok(callee)
    }

    fn declare_all(&mut self, block: &'a Block, owner: Option<&'a str>) -> Checked<()> {
        for procedure in &block.procedures {
            let name = &procedure.name;
            let heading = Heading { parameter_count: procedure.parameters.len(), owner };
            if self.headings.insert(&name.text, heading).is_some() {
                return Err(mistake(name, "is already declared"));
            }
            self.declare_all(&procedure.block, Some(&name.text))?;
        }
        Ok(())
    }
}

fn mistake(name: &Name, complaint: &str) -> CompileError {
    CompileError::new(name.line, format!("the procedure '{}' {complaint}", name.text))
}
