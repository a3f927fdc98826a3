//! A model of the original C machine and its assembler, from what is known of their behaviour.
//!
//! Where their behaviour is not known, the model fails.

use std::collections::HashMap;

use enkel_bytecode::{Opcode, OperandKind};

/// What a cell holds until it is set.
const RUBBISH: i32 = 0x5eed_f00d;
/// A loop whose counter is overwritten may never end.
const MOST_STEPS: usize = 10_000_000;
const MOST_OPEN_CALLS: usize = 250;
const OVERLAP_DISTANCE: usize = 5;

/// The `.b` file for `assembly`. There are no directives, the jump is `JP`, a label has a line of
/// its own, and a use of it has a colon.
pub fn assemble(assembly: &str) -> Option<String> {
    let (mut words, mut labels) = (Vec::new(), HashMap::new());
    for line in assembly.lines() {
        match line.split('#').next()?.split_whitespace().collect::<Vec<_>>()[..] {
            [] => {}
            [label] if label.ends_with(':') => {
                labels.insert(format!(":{}", label.trim_end_matches(':')), words.len());
            }
            [mnemonic, ref operands @ ..] => {
                let name = |opcode: Opcode| opcode.mnemonic().replace("JMP", "JP");
                let opcode = Opcode::all().take(34).find(|&opcode| name(opcode) == mnemonic)?;
                words.push((opcode as i32).to_string());
                words.extend(operands.iter().map(|&operand| operand.to_owned()));
            }
        }
    }
    let mut text = labels.get(":START")?.to_string();
    for word in words {
        let number = labels.get(&word).map(|&address| address as i32).or(word.parse().ok())?;
        text += &format!(",{number}");
    }
    Some(text + "\n")
}

/// What a `.b` file prints; `None` if the machine aborts, hangs, or does what C leaves undefined.
pub fn run(file: &str) -> Option<Vec<u8>> {
    let words: Vec<i32> = file.trim().split(',').map(|word| word.parse().unwrap()).collect();
    let (mut next, code) = (words[0] as usize, &words[1..]);
    let [mut globals, mut arguments, mut array] = [8192, 2048, 4096].map(|it| vec![RUBBISH; it]);
    let mut locals = HashMap::new();
    let (mut stack, mut calls, mut output) = (Vec::new(), Vec::new(), Vec::new());
    for _ in 0..MOST_STEPS {
        let opcode = Opcode::from_number(*code.get(next)?)?;
        let operand = if opcode.operand() == OperandKind::None { 0 } else { code[next + 1] };
        let index = operand as usize;
        let local = (calls.len() % OVERLAP_DISTANCE, index);
        next += opcode.width() as usize;
        match opcode {
            Opcode::Halt => return Some(output),
            Opcode::Nop => {}
            Opcode::Set => stack.push(operand),
            Opcode::Ld => stack.push(*locals.get(&local).unwrap_or(&RUBBISH)),
            Opcode::St => _ = locals.insert(local, stack.pop()?),
            Opcode::Load => stack.push(*globals.get(index)?),
            Opcode::Store => *globals.get_mut(index)? = stack.pop()?,
            Opcode::Ldarg => stack.push(*arguments.get(index)?),
            Opcode::Starg => *arguments.get_mut(index)? = stack.pop()?,
            Opcode::Rload => {
                let address = stack.pop()? as usize;
                stack.push(*array.get(address)?);
            }
            Opcode::Rstore => {
                let address = stack.pop()? as usize;
                *array.get_mut(address)? = stack.pop()?;
            }
            Opcode::Jmp => next = index,
            Opcode::Jpz | Opcode::Jpnz => {
                if (stack.pop()? == 0) == (opcode == Opcode::Jpz) {
                    next = index;
                }
            }
            Opcode::Call if calls.len() == MOST_OPEN_CALLS => return None,
            Opcode::Call => {
                calls.push((next, stack.len()));
                next = index;
            }
            Opcode::Ret => {
                let (back, height) = calls.pop()?;
                stack.truncate(height);
                next = back;
            }
            Opcode::Emit => output.push(stack.pop()? as u8),
            Opcode::Prnt => output.extend(stack.pop()?.to_string().bytes()),
            Opcode::Print => output.extend(format!("{}\n", stack.pop()?).bytes()),
            Opcode::Umin => *stack.last_mut()? = stack.last()?.wrapping_neg(),
            _ => {
                let (b, a) = (stack.pop()?, stack.pop()?);
                stack.push(opcode.apply(a, b)?);
            }
        }
    }
    None
}
