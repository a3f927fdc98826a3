//! LSCVM's instruction set: the name and the effect of each byte.

/// The mnemonic of `byte` and its effect. `y` is the top value and `x` the one under it.
pub(super) fn describe(byte: u8) -> (&'static str, &'static str) {
    match byte {
        b'a'..=b'j' => ("PUSH", "push a digit"),
        b'A' => ("ADD", "add the two top values"),
        b'S' => ("SUB", "subtract the top value"),
        b'M' => ("MUL", "multiply the two top values"),
        b'V' => ("DIV", "divide by the top value, rounding toward zero"),
        b'J' => ("CMP", "1 if x > y, -1 if x < y, else 0"),
        b'D' => ("DROP", "drop the top value"),
        b'F' => ("COPY", "pop n, and copy the value n places down to the top"),
        b'H' => ("MOVE", "pop n, and move the value n places down to the top"),
        b'E' => ("LOAD", "replace an address by its heap cell"),
        b'K' => ("STORE", "pop an address, then pop into its heap cell"),
        b'G' => ("JUMP", "pop a distance, and jump that far from the next byte"),
        b'Z' => ("JZ", "pop a distance and a value, and jump if the value is 0"),
        b'C' => ("CALL", "pop an address, and call it"),
        b'R' => ("RET", "go back to the byte after the latest call"),
        b'B' => ("EXIT", "stop"),
        b'I' => ("PRINT", "pop, and write the number"),
        b'P' => ("EMIT", "pop, and write the low 7 bits as a byte"),
        _ => ("NOP", "do nothing"),
    }
}

/// The mnemonic of `byte`, with the digit that it pushes.
pub(super) fn text(byte: u8) -> String {
    match byte {
        b'a'..=b'j' => format!("PUSH {}", byte - b'a'),
        _ => describe(byte).0.to_owned(),
    }
}
