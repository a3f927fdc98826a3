//! Machines and debuggers for the tests' programs.

use enkel_debugger::{Debugger, Options};
use enkel_machines::Guest;
use enkel_source::Source;
use enkel_vm::{Limits, Machine, Vm};

/// The extension of `name` chooses the machine.
pub fn machine(name: &str, text: &str) -> Box<dyn Machine> {
    if let Some(guest) = Guest::for_file(name) {
        return (guest.load)(name, text.as_bytes(), Limits::default()).unwrap();
    }
    let compilation = enkel_compiler::compile(&Source::new(name, text), &Default::default());
    let program = compilation.program.unwrap_or_else(|| panic!("{:?}", compilation.diagnostics));
    Box::new(Vm::new(program, Limits::default()))
}

pub fn debugger(name: &str, text: &str) -> Debugger {
    Debugger::new(machine(name, text), Options::default())
}

/// Recursion, an array, the library and output, in few steps.
pub const SQUARES: &str = "\
array squares:3;
var i;

procedure square[n];
  begin
    if n = 0 then
      return 0;
    call square[(n - 1)];
    return (rval + 2 * n - 1)
  end;

begin
  while i < 3 do begin
    call square[i];
    squares.i is rval;
    call write[rval];
    emit \"é\";
    i is i + 1
  end
end.
";
