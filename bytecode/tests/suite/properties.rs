//! Every format gives back what went in, and no input makes a reader panic.

use enkel_bytecode::*;
use enkel_source::{Diagnostic, Source, Span};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::bin_file::sealed;
use crate::{assembled, sample, shown};

/// Valid code and its start, from the first `opcodes` of the instruction set.
fn code(opcodes: usize) -> impl Strategy<Value = (Vec<i32>, Address)> {
    vec((0..opcodes as i32, any::<i32>()), 1..30).prop_map(|choices| {
        let opcode = |number| Opcode::from_number(number).unwrap();
        let mut starts = vec![0];
        for &(number, _) in &choices[..choices.len() - 1] {
            starts.push(starts[starts.len() - 1] + opcode(number).width());
        }
        let some_start = |choice: i32| starts[choice.unsigned_abs() as usize % starts.len()];
        let words = choices.iter().flat_map(|&(number, choice)| match opcode(number).operand() {
            OperandKind::None => vec![number],
            OperandKind::Number => vec![number, choice],
            OperandKind::Address => vec![number, some_start(choice) as i32],
            _ => vec![number, choice.rem_euclid(100)],
        });
        (words.collect(), some_start(choices[0].1))
    })
}

/// Debug information that fits no program, with names that fight over labels.
fn debug_info() -> impl Strategy<Value = DebugInfo> {
    let name = "START|p|p_1|p_loop_1|ADD|é|e\u{301}|7|[a#: \n\"]{0,3}";
    let procedure = (name, 0..40u32, 0..60u32).prop_map(|(name, start, end)| Procedure {
        variables: vec![Variable { name: name.clone(), storage: Storage::Global(start) }],
        name,
        code: start..end,
        source: 0,
        parent: None,
        parameters: 9,
    });
    let location = (0..40u32, 0..30u32, 0..30u32)
        .prop_map(|(address, start, end)| Location { address, span: Span { start, end } });
    ("[aé\r\n\u{2028}#]{0,20}", vec(location, 0..9), vec(procedure, 0..9)).prop_map(
        |(text, locations, mut procedures)| {
            procedures.sort_by_key(|procedure| procedure.code.start);
            let sources = vec![Source::new("a.e0", text)];
            DebugInfo { sources, locations, procedures, ..DebugInfo::default() }
        },
    )
}

fn program(opcodes: usize, most_data: usize) -> impl Strategy<Value = Program> {
    (code(opcodes), 100..9000u32, 0..50u32, vec(any::<i32>(), 0..=most_data), debug_info())
        .prop_map(|((code, start), globals, data_address, data, debug)| {
            let memory = Memory { globals, arguments: 100, array_cells: 4096, data_address, data };
            Program::new(code, start, memory, debug).unwrap()
        })
}

/// Whatever was read can be written in every format, and whatever was refused can be reported.
fn exercise(read: Result<Program, Vec<Diagnostic>>) {
    match read {
        Ok(program) => {
            assert_eq!(assembled(&disassemble(&program)).code(), program.code());
            assert!(is_bin(&write_bin(&program)));
            assert!(flow_graph(&program).ends_with("}\n"));
        }
        Err(errors) => assert!(shown(&errors).contains("error[E0")),
    }
}

fn exercise_text(source: &Source) {
    exercise(assemble(source));
    exercise(read_classic(source).map_err(|error| vec![*error]));
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default() })]

    #[test]
    fn bin_round_trips(program in program(Opcode::all().count(), 40)) {
        prop_assert_eq!(read_bin("a.bin", &write_bin(&program)).unwrap(), program);
    }

    #[test]
    fn assembly_round_trips(program in program(Opcode::all().count(), 40)) {
        let again = assembled(&disassemble(&program));
        prop_assert_eq!((again.code(), again.start()), (program.code(), program.start()));
        prop_assert_eq!(again.memory(), program.memory());
    }

    #[test]
    fn both_classic_forms_keep_the_code_but_for_where_calls_go(program in program(34, 0)) {
        let again = read_classic(&Source::new("a.b", write_classic(&program).unwrap())).unwrap();
        for (address, old) in program.instructions() {
            let new = again.instruction(address).unwrap();
            prop_assert!(new == old || [new.opcode, old.opcode] == [Opcode::Call; 2]);
        }
        let assembly = assembled(&write_classic_assembly(&program).unwrap());
        prop_assert_eq!((assembly.code(), assembly.start()), (again.code(), again.start()));
        prop_assert!(!classic_warnings(&program).iter().any(Diagnostic::is_error));
    }

    #[test]
    fn arbitrary_bytes_never_panic(bytes in vec(any::<u8>(), 0..60)) {
        exercise(read_bin("a.bin", &bytes).map_err(|error| vec![*error]));
        if let Ok(source) = Source::decode("a", &bytes) {
            exercise_text(&source);
        }
    }

    #[test]
    fn a_changed_body_with_a_right_checksum_never_panics(changes in vec((0..250usize, any::<u8>()), 1..4)) {
        let mut body = write_bin(&sample()).split_off(20);
        let length = body.len();
        changes.into_iter().for_each(|(offset, byte)| body[offset % length] = byte);
        exercise(read_bin("a.bin", &sealed(&body)).map_err(|error| vec![*error]));
    }

    #[test]
    fn jumbled_text_never_panics(
        text in "(START:|JMP |SET |LD |HALT|\\.data |\\.cells |é|:|#|,|-|\n|\r|\u{a0}|[0-9]{1,2}|9{10}){0,14}",
    ) {
        exercise_text(&Source::new("a", text));
    }
}
