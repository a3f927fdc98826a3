//! Each pass on small programs: where it applies, where it must not, and that the run stays the same.

use enkel_bytecode::{DebugInfo, Memory, Opcode, Program};
use enkel_compiler::{Options, compile};
use enkel_source::Source;

use super::{assembled, run};
use crate::fault::Fault;
use crate::interpreter::Interpreter;
use crate::jit::Policy;
use crate::jit::branch_profile::BranchProfile;
use crate::jit::graph::{Exit, Graph, Node, Step};
use crate::jit::inline::Inliner;
use crate::jit::passes::optimise;
use crate::jit::routine::Routine;
use crate::jit::summaries::{Reach, Summaries};
use crate::jit::whole_program::WholeProgram;
use crate::{Console, Limits};

/// Soon, but not before the branches have been profiled.
const PROFILING: Policy = Policy { slice: 8_000, price: 100 };

/// `work` runs 60 times, with `i` at 1 and `last` at 0, on noise. `B` ends where memory does.
fn program(work: &str) -> Program {
    let text = format!(
        "array A:2048, B:2048;
         var round, last, check;
         procedure work[n, k];
           var i, j, s, t, at;
           begin i is 1; {work}; return s + 3 * t + 5 * at + 7 * i end;
         procedure noise[];
           var i;
           while i < 4096 do begin
             check is check * 69069 + 1; A.i is check / 65536; i is i + 1 + round * 37 end;
         procedure cells[n];
           var i;
           while i < n do begin check is check * 31 + A.i; i is i + 1 end;
         begin
           while round < 60 do begin
             call noise[]; last is round / 59; call work[200, round]; print rval;
             call cells[100]; round is round + 1
           end;
           call cells[4096]; print check
         end."
    );
    compiled(text)
}

fn compiled(text: String) -> Program {
    compile(&Source::new("test.e0", text), &Options::default()).program.unwrap()
}

/// Gives the fault that all engines agree on, also under a step limit.
#[track_caller]
fn fault(program: &Program) -> Option<Fault> {
    let expected = run(program, None, None);
    let limit = Some(expected.steps * 9 / 10);
    assert_eq!(run(program, Some(PROFILING), limit).ending, run(program, None, limit).ending);
    for policy in [Policy::AT_ONCE, PROFILING] {
        assert_eq!(run(program, Some(policy), None).ending, expected.ending);
    }
    expected.ending.fault
}

/// The run must end well.
#[track_caller]
fn optimised(work: &str) -> Vec<Node> {
    let program = program(work);
    assert_eq!(fault(&program), None, "{work}");
    nodes_of_work(&program)
}

/// After all passes, with the profile of a whole run.
fn nodes_of_work(program: &Program) -> Vec<Node> {
    let mut interpreter = Interpreter::new(program.clone(), Limits::default());
    let mut profile = BranchProfile::default();
    let mut console = Console::new(std::io::empty(), std::io::sink());
    profile.observe(&mut interpreter, &mut console, u64::MAX).unwrap();

    let whole = WholeProgram::of(program);
    let mut summaries = Summaries::new(&whole);
    let main = Routine::of_procedure(program, &whole.graph, program.start()).unwrap();
    let Reach::Procedures(procedures) = summaries.reach(program, &main, usize::MAX) else {
        panic!("it cannot be compiled");
    };
    summaries.admit(program, &procedures);
    let is_work = |&entry: &u32| program.debug().procedure_at(entry).unwrap().name == "work";
    let entry = procedures.into_iter().find(is_work).unwrap();
    let mut graph: Graph = Inliner::new(&interpreter, &summaries, &profile, &mut Vec::new(), false)
        .build(summaries.routine(entry), Some(entry));
    optimise(&mut graph, &summaries, |_| None);
    graph.order().into_iter().map(|node| graph.nodes[node].clone()).collect()
}

fn count(nodes: &[Node], is_wanted: impl Fn(Step) -> bool) -> usize {
    nodes.iter().flat_map(|node| &node.steps).filter(|&&step| is_wanted(step)).count()
}

fn branches(nodes: &[Node]) -> usize {
    nodes.iter().filter(|node| matches!(node.exit, Exit::Branch(..))).count()
}

fn upwards(body: &str) -> String {
    format!("while i < n do begin {body}; i is i + 1 end")
}

#[track_caller]
fn is_vectorised(work: &str) -> bool {
    count(&optimised(work), |step| matches!(step, Step::Vector { .. })) > 0
}

#[test]
fn counted_loops_become_vector_loops() {
    for body in [
        "A.i is k",
        "A.i is B.i",
        "A.i is (A.i * i + B.i) % 1000003",
        "B.i is (A.(i - 1) + A.i + A.(i + 1)) / 4",
        "s is s + A.i * B.(i * 9)",
        "if A.i > 0 then s is s + A.i else t is t xor B.i",
        "call min[s, A.i]; s is rval",
        "if A.i < s then begin s is A.i; at is i end",
        "if A.i > t then s is s + 1; t is A.i",
        "if A.i + k > B.i then B.i is A.i + k",
        "B.k is B.k + A.i",
        // These overlap, at a distance or in a cell that only the run can tell.
        "A.(i + k) is A.i + 1",
        "A.(i + 30) is A.(i + k) + 1",
        "A.i is i; A.(i + k) is k",
        "A.(i + k) is k; A.i is i",
        "A.i is A.i + A.k",
        "A.k is A.k + A.i",
    ] {
        assert!(is_vectorised(&upwards(body)), "{body}");
    }
    let downwards =
        "i is n + k; while i >= k do begin A.i is A.(i - k) - t; t is B.i; i is i - 1 end";
    assert!(is_vectorised(downwards));
    assert!(is_vectorised("A.900 is 99999; while A.i # 99999 do i is i + 1"));
}

#[test]
fn a_loop_whose_rounds_depend_on_each_other_does_not() {
    for body in [
        "A.i is A.(i - 1) + 1",
        "s is s + A.i; B.i is s",
        "s is s * 3 + A.i",
        "s is A.i - s",
        "t is s; s is at + A.i; at is t",
        "B.(A.i and 255) is i",
        "s is s + A.i / (k + 1)",
        "print A.i",
    ] {
        assert!(!is_vectorised(&upwards(body)), "{body}");
    }
}

#[test]
fn a_vector_loop_that_goes_one_cell_too_far_faults_there() {
    let outside = |address| Some(Fault::OutsideMemory { address });
    for length in 100..105 {
        let up = format!(
            "i is 2048 - {length}; while i < 2048 + last do begin B.i is i; i is i + 1 end"
        );
        assert_eq!(fault(&program(&up)), outside(4096));
        let down =
            format!("i is {length}; while i >= 0 - last do begin s is s + A.i; i is i - 1 end");
        assert_eq!(fault(&program(&down)), outside(-1));
    }
    assert_eq!(fault(&program(&upwards("s is s + B.(i * 10 + last * 58)"))), outside(4096));
    assert_eq!(fault(&program(&upwards("A.i is B.(last * 2048)"))), outside(4096));
    let wraps = upwards("s is s + A.(i + last * 2147483647) + A.(i + 9 + last * 2147483647)");
    assert_eq!(fault(&program(&wraps)), outside(i32::MIN));
}

#[test]
fn an_if_is_converted_only_if_it_would_be_mispredicted() {
    let selects = |test| {
        let nodes = optimised(&upwards(&format!("if {test} then s is s * 3 + 1")));
        count(&nodes, |step| step == Step::Select)
    };
    assert_eq!(["A.i > 0", "i > 3", "i % 2"].map(selects), [1, 0, 0]);
}

#[test]
fn the_wrong_side_of_a_converted_if_does_not_fault() {
    let work = |access: &str| {
        let index = "j is (A.i and 1) * 5000; s is s * 3";
        upwards(&format!("{index}; if j < 2048 + last * 9999 then {access}"))
    };
    for access in ["s is s + B.j", "B.j is s"] {
        assert_eq!(fault(&program(&work(access))), Some(Fault::OutsideMemory { address: 7048 }));
        let nodes = optimised(&work(access).replace("last", "0"));
        assert_eq!(count(&nodes, |step| matches!(step, Step::Clamp(..))), 1);
    }
}

#[test]
fn a_few_known_rounds_are_unrolled_also_within_others() {
    let nest = "j is -1; while j <= 1 do begin
                  t is -1; do begin s is s * 3 + A.(99 + 9 * j + t); t is t + 1 end while t # 2;
                  j is j + 1 end";
    let nodes = optimised(nest);
    let loads = count(&nodes, |step| matches!(step, Step::Unchecked(Opcode::Rload, _)));
    assert_eq!((branches(&nodes), loads), (0, 9));
    assert_ne!(branches(&optimised("while i < 30 do begin s is s * 3 + 1; i is i + 1 end")), 0);
}

#[test]
fn a_flag_that_was_just_set_is_not_tested() {
    let nodes =
        optimised("if k > 5 then begin print 1; t is 1 end else t is 0; if t = 1 then print 2");
    assert_eq!(branches(&nodes), 1);
}

#[test]
fn a_recurrence_loads_its_cell_only_ahead_of_the_loop() {
    let loads = |body| {
        let nodes = optimised(&upwards(body));
        let in_loop = Vec::from_iter(nodes.into_iter().filter(|node| node.loops > 0));
        count(&in_loop, |step| step.opcode() == Some(Opcode::Rload))
    };
    assert_eq!(loads("A.i is A.(i - 1) * 3 + k"), 0);
    // The other store may be to the same cell.
    assert_eq!(loads("A.i is A.(i - 1) * 3 + k; A.k is 0"), 1);
    let first_is_outside = upwards("A.(i - last) is A.(i - last - 1) * 3");
    assert_eq!(fault(&program(&first_is_outside)), Some(Fault::OutsideMemory { address: -1 }));
}

#[test]
fn only_a_divisor_that_is_known_in_advance_is_inverted() {
    let reciprocals = |divisor| {
        let nodes = optimised(&upwards(&format!("s is (s + A.i) % {divisor}")));
        count(&nodes, |step| matches!(step, Step::ByReciprocal(..)))
    };
    assert_eq!(["(k + 1)", "(2 * i + 1)", "(s or 1)", "7"].map(reciprocals), [1, 1, 0, 0]);
    let by_zero = upwards("s is s + 77 / (i - 150 * last)");
    assert_eq!(fault(&program(&by_zero)), Some(Fault::DivisionByZero { dividend: 77 }));
}

#[test]
fn reciprocals_and_vectors_divide_exactly() {
    let mut random = fastrand::Rng::with_seed(1);
    let largest = (1 << 31) - (1 << 23) as i64;
    let edges = [1, 2, 3, 7, 1 << 30, largest as i32, largest as i32 + 1, i32::MAX];
    for divisor in
        edges.into_iter().chain([(); 8].map(|()| random.i32(1..) >> random.u32(..30) | 1))
    {
        // The dividends lie around the multiples of the divisor, from one end of the range to the other.
        let last_multiple = i32::MAX / divisor;
        let fill = format!(
            "A.i is ({last_multiple} - i / 6) * (1 - i % 2 * 2) * {divisor} + i % 3 - 1;
             A.1 is 2147483647; A.2 is A.1 + 1"
        );
        let by_constant = format!("B.i is A.i / {divisor} xor A.i % {divisor} * 3");
        let by_variable = "s is s * 31 + A.i / j + A.i % j * 3 + B.i";
        let [fill, by_constant, by_variable] = [&fill, &by_constant, by_variable].map(upwards);
        let sign = "(1 - k / 50 * 2)";
        let work = format!(
            "{fill}; i is 1; {by_constant}; i is 1; j is {divisor} * {sign}; {by_variable}"
        );
        assert_eq!(fault(&program(&work)), None);
    }
}

#[test]
fn base_cases_are_inlined_only_up_to_a_budget() {
    let text = |calls| {
        format!(
            "procedure down[n]; if n > 0 then begin call down[n - 1]; print n end;
             procedure work[]; begin {} end;
             call work[].",
            "call down[rval];".repeat(calls)
        )
    };
    let [few, many, more] =
        [3, 500, 1_000].map(|calls| branches(&nodes_of_work(&compiled(text(calls)))));
    assert_eq!((few, many), (3, more));
}

#[test]
fn without_array_memory_nothing_is_loaded_on_a_guess() {
    let program = assembled(
        "START: LD 0\nSET 900\nGT\nJPZ next\nLD 0\nRLOAD\nST 1
         next: LD 0\nSET 1\nADD\nST 0\nJMP START",
    );
    let memory = Memory { array_cells: 0, ..program.memory().clone() };
    let program = Program::new(program.code().to_vec(), 0, memory, DebugInfo::default()).unwrap();
    assert_eq!(fault(&program), Some(Fault::OutsideMemory { address: 901 }));
}
