//! Random statements of the shapes that superinstructions are selected for, against single steps.

use enkel_vm::Engine;
use fastrand::Rng;

use crate::{compiled, transcript};

fn expression(random: &mut Rng, depth: usize) -> String {
    const LEAVES: [&str; 12] =
        ["a", "b", "g", "rval", "A.1", "0", "1", "2", "7", "-1", "2147483647", "(-2147483647 - 1)"];
    if depth == 0 {
        return LEAVES[random.usize(..LEAVES.len())].to_owned();
    }
    let [left, right] = [(); 2].map(|()| {
        let depth = random.usize(..depth);
        expression(random, depth)
    });
    match random.usize(..16) {
        0 => format!("(-{left})"),
        1 => format!("A.(({left} and 3) * 5 + ({right} and 3) + 1)"),
        2 => format!("({left} / 3 + {right} % 8)"),
        3 => format!("({left} % ({right} or 1))"),
        4 => format!("({left} % 1000003)"),
        other => format!("({left} {} {right})", ["+", "-", "*"][other % 3]),
    }
}

fn statement(random: &mut Rng) -> String {
    let [x, y] = [(); 2].map(|()| {
        let depth = random.usize(..4);
        expression(random, depth)
    });
    let comparison = ["=", "#", "<", "<=", ">", ">="][random.usize(..6)];
    match random.usize(..7) {
        0 => format!("a is {x}; b is {y}"),
        1 => format!("g is {x}; print g"),
        2 => format!("A.(({x} and 7) * 2 + 1) is {y}"),
        3 => format!("call first[{x}, {y}]"),
        4 => format!("if {x} then b is a + 1 else a is b"),
        _ => format!("a is b - 1; if {x} {comparison} {y} then emit 'y' else g is g + 1"),
    }
}

#[test]
fn they_give_the_same_output_and_stop_at_the_same_step() {
    for seed in 0..300 {
        let mut random = Rng::with_seed(seed);
        let statements: Vec<String> = (0..12).map(|_| statement(&mut random)).collect();
        let text = format!(
            "array A:20; var g;
             procedure first[a, b]; begin g is g + b; return a end;
             procedure mix[a, b]; var i;
               while i < 3 do begin {}; print a xor b; i is i + 1 end;
             begin call mix[{}, 5]; print g end.",
            statements.join(";\n"),
            random.i32(0..),
        );
        let program = compiled(&text);
        for max_steps in [None, Some(random.u64(..600))] {
            let [fast, plain] = [Engine::Interpreter, Engine::Plain]
                .map(|engine| transcript("", &program, engine, max_steps));
            assert_eq!(fast, plain, "{max_steps:?}\n{text}");
        }
    }
}
