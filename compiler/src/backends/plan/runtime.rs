//! The runtime library: a procedure for each instruction that some target lacks.

use std::sync::LazyLock;

use enkel_bytecode::{Address, Opcode, Program};
use enkel_source::Source;

use crate::{Options, compile};

/// `runtime.e0`, compiled. It is optimised, since EWVM's web page counts every step.
pub static RUNTIME: LazyLock<Program> = LazyLock::new(|| {
    let source = Source::new("runtime.e0", include_str!("../runtime.e0"));
    let options = Options { optimise: true, ..Options::default() };
    compile(&source, &options).program.expect("the runtime has no errors")
});

const STAND_INS: [(Opcode, &str); 6] = [
    (Opcode::Mul, "multiply"),
    (Opcode::And, "bitAnd"),
    (Opcode::Or, "bitOr"),
    (Opcode::Xor, "bitXor"),
    (Opcode::Emit, "putByte"),
    (Opcode::Getc, "getByte"),
];

/// The entry, within [`RUNTIME`], of the procedure that stands in for `opcode`.
pub fn stand_in(opcode: Opcode) -> Address {
    let mut procedures = RUNTIME.debug().procedures.iter();
    let procedure = procedures.find(|it| STAND_INS.contains(&(opcode, &it.name)));
    procedure.expect("the runtime has whatever a target lacks").code.start
}
