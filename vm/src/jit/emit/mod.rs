//! SSA construction: a graph becomes a function in Cranelift's form.
//!
//! The operand stack exists only here, while compiling: it holds Cranelift's values.

mod arithmetic;
mod arrays;
mod calls;
mod division;
mod lanes;
mod stack;
mod steps;
mod stopping;
mod variables;
mod vector_loop;

use cranelift_codegen::ir::types::I32;
use cranelift_codegen::ir::{self, Block, FuncRef, InstBuilder, SourceLoc, Type, Value};
use cranelift_codegen::isa::{CallConv, TargetIsa};
use cranelift_frontend::{FunctionBuilder, FunctionBuilderContext, Variable};
use enkel_bytecode::Address;

use super::graph::{Exit, Graph, Node, NodeId, Site, Var};
use super::native::{Link, NativeStack};
use super::summaries::{Effects, Summaries};
use super::terms::{TermId, Terms};
use crate::interpreter::Interpreter;
use crate::jit::HashMap;
use arrays::Accessed;
pub(super) use calls::{procedure_signature, region_signature};

/// What stays the same for a whole run, and can so be built into the code.
#[derive(Clone, Copy)]
pub(super) struct Environment {
    cells: usize,
    cell_count: usize,
    first_argument: u32,
    arrays: usize,
    link: usize,
    steps_left: usize,
    stack_limit: usize,
    /// Whether there is a step limit.
    pub counting: bool,
}

impl Environment {
    pub fn new(
        interpreter: &Interpreter,
        link: &Link,
        stack: NativeStack,
        counting: bool,
    ) -> Environment {
        let Interpreter { program, state, .. } = interpreter;
        Environment {
            cells: state.cells.as_ptr().addr(),
            cell_count: state.cells.len(),
            first_argument: program.memory().globals,
            arrays: state.arrays.as_ptr().addr(),
            link: std::ptr::from_ref(link).expose_provenance(),
            steps_left: link.steps_left.as_ptr().expose_provenance(),
            stack_limit: stack.limit,
            counting,
        }
    }
}

/// All that is known about a function before it is emitted.
pub(super) struct Function<'a> {
    pub graph: &'a Graph,
    /// Where its code begins.
    pub entry: Address,
    /// How many arguments are under way on entry.
    pub arguments: u32,
    pub effects: Effects,
    pub promoted: &'a [Var],
    pub callees: &'a HashMap<Address, FuncRef>,
    pub sites: &'a [Site],
    pub summaries: &'a Summaries<'a>,
    pub environment: Environment,
    /// Whether Cranelift's source locations are addresses, for a listing.
    pub marks_lines: bool,
}

struct Emitter<'a> {
    function: &'a Function<'a>,
    builder: FunctionBuilder<'a>,
    pointer: Type,
    /// How Rust's `extern "C"` functions are called.
    c_convention: CallConv,
    stack: Vec<Value>,
    variables: HashMap<Var, Variable>,
    held: Vec<(Value, Var)>,
    steps_left: Variable,
    /// The interpreter's frame pointer, in a region.
    frame: Option<Value>,
    /// The start of array memory, if the function uses that.
    arrays: Option<Value>,
    /// For each node, its block and the number of edges to it that are still to be emitted.
    blocks: Vec<(Block, usize)>,
    /// The array addresses that have been used on every path to here, and so are within bounds.
    accessed: Vec<Accessed>,
    /// The same for the start of each node, as far as the edges emitted so far say.
    accessed_at: HashMap<NodeId, Vec<Accessed>>,
    /// What the indexes of the current node have been clamped to, with each length.
    clamped: HashMap<(TermId, u32), Value>,
    /// The terms that those fields speak of.
    terms: Terms,
    /// The dividend, the divisor and the quotient of the current node's latest division.
    division: Option<([TermId; 2], Value)>,
    /// Whether that node has both a quotient and a remainder.
    divides_twice: bool,
    /// For each remainder by a power of two, the dividend and its bits that count.
    remainders: HashMap<Value, (Value, i32)>,
    /// The block that every stop ends in.
    stop: Option<Block>,
    /// Whether the current block is rarely reached.
    is_cold: bool,
    /// The number of loops around it.
    loops: u32,
}

impl Function<'_> {
    /// Gives the values that variables have held, for a listing.
    pub fn emit(
        &self,
        target: &mut ir::Function,
        context: &mut FunctionBuilderContext,
        isa: &dyn TargetIsa,
    ) -> Vec<(Value, Var)> {
        let mut builder = FunctionBuilder::new(target, context);
        let entry = builder.create_block();
        builder.append_block_params_for_function_params(entry);
        builder.switch_to_block(entry);
        builder.seal_block(entry);
        let blocks =
            self.graph.edges_into().into_iter().map(|edges| (builder.create_block(), edges));
        let mut emitter = Emitter {
            function: self,
            blocks: blocks.collect(),
            arrays: None,
            steps_left: builder.declare_var(ir::types::I64),
            builder,
            pointer: isa.pointer_type(),
            c_convention: isa.default_call_conv(),
            stack: Vec::new(),
            variables: HashMap::default(),
            held: Vec::new(),
            frame: None,
            accessed: Vec::new(),
            accessed_at: HashMap::default(),
            clamped: HashMap::default(),
            terms: Terms::default(),
            division: None,
            divides_twice: false,
            remainders: HashMap::default(),
            stop: None,
            is_cold: false,
            loops: 0,
        };
        emitter.prologue(entry);
        for node in self.graph.order() {
            if node != 0 {
                emitter.builder.switch_to_block(emitter.blocks[node].0);
            }
            // At the top of a loop, some edges are still to come.
            let has_all_edges = emitter.blocks[node].1 == 0;
            let accessed = emitter.accessed_at.remove(&node).filter(|_| has_all_edges);
            emitter.accessed = accessed.unwrap_or_default();
            emitter.node(&self.graph.nodes[node]);
        }
        emitter.finish_stopping();
        emitter.builder.seal_all_blocks();
        emitter.builder.finalize(isa.frontend_config());
        emitter.held
    }
}

impl Emitter<'_> {
    fn node(&mut self, node: &Node) {
        self.is_cold = node.is_cold;
        if self.is_cold {
            let block = self.builder.current_block().expect("the node has a block");
            self.builder.set_cold_block(block);
        }
        self.forget_division(&node.steps);
        self.clamped.clear();
        self.loops = node.loops;
        self.stack = (0..node.depth).map(|depth| self.get(Var::Operand(depth))).collect();
        self.steps(&node.steps);
        match node.exit {
            Exit::Goto(next) => self.goto(next),
            Exit::Branch([yes, no], _) => {
                let condition = self.pop();
                self.keep_operands();
                let [first, second] = [yes, no].map(|side| self.blocks[side].0);
                self.marking(self.is_emitted(yes) || self.is_emitted(no), self.loops, |builder| {
                    builder.ins().brif(condition, first, &[], second, &[]);
                });
                self.count_edge(yes);
                self.count_edge(no);
            }
            Exit::Call { callee, site, next } => {
                self.call(callee, site);
                self.forget_indexes();
                self.goto(next);
            }
            Exit::Return => self.ret(),
            Exit::Leave(address) => self.leave(address),
            Exit::Stop(site) => self.stop_at(site, None),
        }
    }

    /// Has `jump` emit a jump. If that goes back, it gets a mark for [`alignment`](super::alignment).
    fn marking(&mut self, goes_back: bool, loops: u32, jump: impl FnOnce(&mut FunctionBuilder)) {
        if !goes_back || self.function.marks_lines {
            return jump(&mut self.builder);
        }
        self.builder.set_srcloc(SourceLoc::new(loops));
        jump(&mut self.builder);
        self.builder.set_srcloc(SourceLoc::default());
    }

    /// Whether a jump from the current node to `node` goes back.
    fn is_emitted(&self, node: NodeId) -> bool {
        self.builder.func.layout.is_block_inserted(self.blocks[node].0)
    }

    fn goto(&mut self, next: usize) {
        self.keep_operands();
        let block = self.blocks[next].0;
        self.marking(self.is_emitted(next), self.loops, |builder| {
            _ = builder.ins().jump(block, &[])
        });
        self.count_edge(next);
    }

    fn keep_operands(&mut self) {
        for (depth, value) in std::mem::take(&mut self.stack).into_iter().enumerate() {
            self.set(Var::Operand(depth), value);
        }
    }

    /// A block that is sealed early lets constants be seen through it.
    fn count_edge(&mut self, node: usize) {
        let (block, edges) = &mut self.blocks[node];
        let accessed = self.accessed_at.entry(node).or_insert_with(|| self.accessed.clone());
        arrays::keep_common(accessed, &self.accessed);
        *edges -= 1;
        if *edges == 0 {
            self.builder.seal_block(*block);
        }
    }

    fn pop(&mut self) -> Value {
        self.stack.pop().expect("the depth of the stack has been worked out")
    }

    fn constant(&mut self, value: i32) -> Value {
        self.builder.ins().iconst(I32, i64::from(value.cast_unsigned()))
    }

    fn address(&mut self, address: usize) -> Value {
        self.builder.ins().iconst(self.pointer, address as i64)
    }
}
