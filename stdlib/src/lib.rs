//! The text of the standard library, for the compiler to link from.
//!
//! Each file is an enkel0 program with an empty main statement. A procedure with a `///` comment
//! above it is offered to programs; the others are private to the library. A file may call into
//! another and declare constants and variables, but no arrays or strings, so linking it never
//! moves anything in array memory.
//!
//! Three calls stand for instructions, in these files only: `call GETC[]`, `call PRNT[e]` and
//! `call TRAP[constant]`.

/// The name and the text of each library file.
pub const FILES: &[(&str, &str)] = &[
    ("stdlib/input.e0", include_str!("../input.e0")),
    ("stdlib/output.e0", include_str!("../output.e0")),
    ("stdlib/numbers.e0", include_str!("../numbers.e0")),
    ("stdlib/random.e0", include_str!("../random.e0")),
    ("stdlib/arrays.e0", include_str!("../arrays.e0")),
    ("stdlib/sorting.e0", include_str!("../sorting.e0")),
    ("stdlib/strings.e0", include_str!("../strings.e0")),
    ("stdlib/checks.e0", include_str!("../checks.e0")),
];
