//! Listings of a compiled function: Cranelift's SSA form, or the processor's instructions.

use cranelift_codegen::CompiledCode;
use cranelift_codegen::ir::{Block, Function, Value};
use enkel_bytecode::{Address, DebugInfo, Program, Storage};
use enkel_source::{printable, shortened};

use super::HashMap;
use super::graph::{Graph, Var};

pub(super) struct Listing {
    pub is_ssa: bool,
    /// Each with the address of the bytecode that it stands for, if that is known.
    pub lines: Vec<(Option<Address>, String)>,
}

impl Listing {
    pub fn new(is_ssa: bool) -> Listing {
        Listing { is_ssa, lines: Vec::new() }
    }

    pub fn text(&self) -> String {
        self.lines.iter().flat_map(|(_, line)| [line, "\n"]).collect()
    }

    /// `entry` is where the function takes over from bytecode.
    pub fn add_native(&mut self, program: &Program, entry: Address, code: &CompiledCode) {
        self.add_heading(program.debug(), entry);
        let lines = code.vcode.as_deref().unwrap_or_default().lines().chain([""]);
        self.lines.extend(lines.map(|line| (None, line.to_owned())));
    }

    /// `held` are the values that the variables of `graph` have held.
    pub fn add_ssa(
        &mut self,
        program: &Program,
        graph: &Graph,
        function: &Function,
        held: &[(Value, Var)],
    ) {
        // Copies are gone, so a value may belong to several variables. The first is named.
        let (debug, mut names) = (program.debug(), HashMap::default());
        let variables = variable_names(debug, graph);
        for &(value, var) in held {
            if let Some(&name) = variables.get(&var) {
                names.entry(function.dfg.resolve_aliases(value)).or_insert(name);
            }
        }
        let mut function = function.clone();
        function.dfg.resolve_all_aliases();

        self.add_heading(debug, graph.frames[0]);
        // Code that seldom runs comes last, as it does in memory.
        let mut blocks = Vec::from_iter(function.layout.blocks());
        blocks.sort_by_key(|&block| function.layout.is_cold(block));
        let mut quoted = None;
        for block in blocks {
            let parameters = function.dfg.block_params(block);
            self.lines.push((None, named(&block_heading(&function, block), parameters, &names)));
            for instruction in function.layout.block_insts(block) {
                // Cranelift's mark for no place lies beyond all code.
                let address = Some(function.srcloc(instruction).bits());
                let address = address.filter(|&address| address != Address::MAX);
                let line = address.and_then(|address| source_line(debug, address));
                if let Some(text) = line.as_ref().filter(|_| line != quoted) {
                    self.lines.push((address, format!("    ; {text}")));
                    quoted = line;
                }
                let text = format!("    {}", function.dfg.display_inst(instruction));
                let results = function.dfg.inst_results(instruction);
                self.lines.push((address, named(&text, results, &names)));
            }
        }
        self.lines.push((None, String::new()));
    }

    fn add_heading(&mut self, debug: &DebugInfo, entry: Address) {
        let name = debug.procedure_at(entry).map_or("bytecode", |procedure| &procedure.name);
        let place = match debug.place_of(entry) {
            Some((source, span)) => format!("{}:{}", source.name(), source.line_of(span.start)),
            None => format!("address {entry}"),
        };
        self.lines.push((Some(entry), printable(&format!("; {name}, from {place}")).into_owned()));
    }
}

/// `code`, with the names of the values that it defines in place of Cranelift's comment.
fn named(code: &str, defined: &[Value], names: &HashMap<Value, &str>) -> String {
    let named = defined.iter().filter_map(|value| Some((value, names.get(value)?)));
    let named = Vec::from_iter(named.map(|(value, name)| format!("{value} is {name}")));
    let code = code.split("  ;").next().unwrap_or(code);
    match named.is_empty() {
        true => code.to_owned(),
        false => format!("{code:<40} ; {}", printable(&named.join(", "))),
    }
}

/// Cranelift gives a block parameters where a textbook has phi functions.
fn block_heading(function: &Function, block: Block) -> String {
    let parameters = Vec::from_iter(function.dfg.block_params(block).iter().map(Value::to_string));
    let parameters = match parameters.is_empty() {
        true => String::new(),
        false => format!("({})", parameters.join(", ")),
    };
    format!("{block}{parameters}{}:", if function.layout.is_cold(block) { " cold" } else { "" })
}

fn source_line(debug: &DebugInfo, address: Address) -> Option<String> {
    let (source, span) = debug.place_of(address)?;
    let line = source.line_of(span.start);
    let text = shortened(source.slice(source.line_span(line)?).trim(), 100);
    Some(printable(&format!("{}:{line}: {text}", source.name())).into_owned())
}

fn variable_names<'a>(debug: &'a DebugInfo, graph: &Graph) -> HashMap<Var, &'a str> {
    let owners = graph.frames.iter().map(|&entry| debug.procedure_at(entry));
    let scopes = owners.enumerate().filter_map(|(frame, owner)| Some((frame, &owner?.variables)));
    let mut names = HashMap::default();
    for (frame, variables) in scopes.chain([(0, &debug.globals)]) {
        for variable in variables {
            let var = match variable.storage {
                Storage::Local(slot) => Var::Local(frame, slot),
                Storage::Global(global) | Storage::Captured { global, .. } => Var::Global(global),
                Storage::Constant(_) | Storage::Array { .. } => continue,
            };
            names.insert(var, variable.name.as_str());
        }
    }
    names
}
