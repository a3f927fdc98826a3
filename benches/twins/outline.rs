//! A program's declarations as the peers' languages have them: what is global, what is local, and
//! which parameters are arrays.

use super::tree::{
    Array, Block, Constant, Declared, Expression, Statement, all_nodes, all_statements, rewrite_all,
};
use crate::Result;

/// Keywords of the peers' languages, and names that their libraries or the twins use.
const RESERVED: &str = "abstract arguments asm assert auto await band bit boolean bor break bxor \
    byte case catch char class continue debugger default delete double elseif enum eval export \
    extends extern false ffi final finally float floor fmod for function getc getchar goto \
    implements import in inline instanceof int interface io let linux local long main math Math \
    native new nil not notify null out package printf private process protected public putc putchar \
    puts quotient register remainder remove rename repeat require restrict rewind short signed \
    sizeof static string struct super switch synchronized this throw throws transient true try \
    typedef typeof union unix unsigned until void volatile wait with write yield zeros";

pub struct Program {
    pub constants: Vec<Constant>,
    pub arrays: Vec<Array>,
    /// The variables that some procedure uses. The others are locals of `main`.
    pub globals: Vec<String>,
    pub functions: Vec<Function>,
    pub main: Function,
}

#[derive(Default)]
pub struct Function {
    pub name: String,
    pub parameters: Vec<String>,
    pub array_parameters: Vec<String>,
    pub locals: Vec<String>,
    pub has_result: bool,
    pub body: Vec<Statement>,
}

impl Function {
    pub fn declares(&self, name: &str) -> bool {
        self.parameters.iter().chain(&self.locals).any(|it| it == name)
    }

    pub fn mentions(&self, name: &str) -> bool {
        all_nodes(&self.body).iter().any(|node| node.as_name() == Some(name))
    }

    pub fn calls(&self, callee: &str) -> bool {
        let is_call = |node: &&_| matches!(node, Expression::Call { name, .. } if name == callee);
        all_nodes(&self.body).iter().any(is_call)
    }
}

impl Program {
    pub fn new(mut block: Block) -> Result<Self> {
        rename_reserved(&mut block);
        let mut functions = Vec::new();
        for mut procedure in block.procedures {
            if let Some(nested) = procedure.block.procedures.first() {
                return Err(format!("the procedure `{}` is nested", nested.name).into());
            }
            // Its arrays outlive the call, so they and its constants move to the top.
            let own = &mut procedure.block;
            let moved = own.constants.iter().map(|it| it.name.clone());
            let moved: Vec<_> = moved.chain(own.arrays.iter().map(|it| it.name.clone())).collect();
            rename_values(own, |name| {
                if moved.contains(name) {
                    *name = format!("{}_{name}", procedure.name);
                }
            });
            block.constants.append(&mut own.constants);
            block.arrays.append(&mut own.arrays);
            functions.push(Function {
                name: procedure.name,
                parameters: names(procedure.parameters),
                locals: names(procedure.block.variables),
                body: procedure.block.body,
                ..Function::default()
            });
        }
        let is_shared =
            |name: &String| functions.iter().any(|it| it.mentions(name) && !it.declares(name));
        let (globals, locals) = names(block.variables).into_iter().partition(is_shared);
        let main = Function { name: "main".into(), locals, body: block.body, ..Default::default() };
        let mut program =
            Self { constants: block.constants, arrays: block.arrays, globals, functions, main };
        program.find_array_parameters();
        for function in program.functions.iter().chain([&program.main]) {
            program.check(function).map_err(|why| format!("in `{}`, {why}", function.name))?;
        }
        Ok(program)
    }

    /// What is indexed in `function`, or passed where an array is wanted, once for each use.
    fn used_as_arrays<'a>(&self, function: &'a Function) -> Vec<Option<&'a str>> {
        let mut uses = Vec::new();
        for node in all_nodes(&function.body) {
            match node {
                Expression::Cell { name, .. } => uses.push(Some(name.as_str())),
                Expression::Call { name, arguments } => {
                    let Some(callee) = self.function(name) else { continue };
                    let pairs = callee.parameters.iter().zip(arguments);
                    let arrays = pairs.filter(|(it, _)| callee.array_parameters.contains(it));
                    uses.extend(arrays.map(|(_, argument)| argument.as_name()));
                }
                _ => {}
            }
        }
        uses
    }

    fn function(&self, name: &str) -> Option<&Function> {
        self.functions.iter().find(|function| function.name == name)
    }

    /// Each round follows the arrays one call further.
    fn find_array_parameters(&mut self) {
        for _round in 0..=self.functions.len() {
            for index in 0..self.functions.len() {
                let function = &self.functions[index];
                let uses = self.used_as_arrays(function);
                let arrays = function.parameters.iter().filter(|it| uses.contains(&Some(it)));
                self.functions[index].array_parameters = arrays.cloned().collect();
            }
        }
    }

    fn check(&self, function: &Function) -> Result<()> {
        let is_array = |name: &str| match function.declares(name) {
            true => function.array_parameters.iter().any(|it| it == name),
            false => self.arrays.iter().any(|it| it.name == name),
        };
        let uses = self.used_as_arrays(function);
        if !uses.iter().all(|name| name.is_some_and(is_array)) {
            return Err("an address is used that is not a whole array".into());
        }
        let (mut arrays, mut strings) = (0, 0);
        for node in all_nodes(&function.body) {
            match node {
                Expression::Call { name, .. } if self.function(name).is_none() => {
                    return Err(format!("`{name}` is called, which is not declared").into());
                }
                Expression::Name { name, .. } | Expression::Cell { name, .. } => {
                    arrays += usize::from(is_array(name));
                }
                Expression::String { .. } => strings += 1,
                _ => {}
            }
        }
        let written = all_statements(&function.body).into_iter().filter(|statement| {
            matches!(statement, Statement::Print { value } | Statement::Emit { value }
                if matches!(value, Expression::String { .. }))
        });
        if arrays > uses.len() || strings > written.count() {
            return Err("the address of an array or a string is used as a number".into());
        }
        Ok(())
    }
}

fn names(declared: Vec<Declared>) -> Vec<String> {
    declared.into_iter().map(|it| it.name).collect()
}

/// Adds `_` to reserved names, and `_of` to a procedure that is named like a value.
fn rename_reserved(program: &mut Block) {
    let mut values = Vec::new();
    let mut rename_value = |name: &mut String| {
        values.push(name.clone());
        if is_reserved(name) {
            name.push('_');
        }
    };
    rename_values(program, &mut rename_value);
    for procedure in &mut program.procedures {
        procedure.parameters.iter_mut().for_each(|it| rename_value(&mut it.name));
        rename_values(&mut procedure.block, &mut rename_value);
    }

    let rename_procedure = |name: &mut String| match values.contains(name) {
        true => name.push_str("_of"),
        false if is_reserved(name) => name.push('_'),
        false => {}
    };
    let mut rename_call = |node: &mut Expression| {
        if let Expression::Call { name, .. } = node {
            rename_procedure(name);
        }
    };
    rewrite_all(&mut program.body, &mut rename_call);
    for procedure in &mut program.procedures {
        rename_procedure(&mut procedure.name);
        rewrite_all(&mut procedure.block.body, &mut rename_call);
    }
}

fn is_reserved(name: &str) -> bool {
    RESERVED.split(' ').any(|word| word == name)
}

/// Lets `rename` at each name of a value in `block`, but not in its procedures.
fn rename_values(block: &mut Block, mut rename: impl FnMut(&mut String)) {
    block.constants.iter_mut().for_each(|it| rename(&mut it.name));
    block.arrays.iter_mut().for_each(|it| rename(&mut it.name));
    block.variables.iter_mut().for_each(|it| rename(&mut it.name));
    let mut rename_use = |node: &mut Expression| {
        if let Expression::Name { name, .. } | Expression::Cell { name, .. } = node {
            rename(name);
        }
    };
    block.arrays.iter_mut().for_each(|it| rename_use(&mut it.size));
    rewrite_all(&mut block.body, &mut rename_use);
}
