//! Where each motion stops, in both directions.

use enkel_debugger::Motion::{Backward, Forward, ToStep};
use enkel_debugger::{Debugger, Motion, Options, Status, Stride};

use crate::support::{SQUARES, debugger, machine};

/// The step and the line of each stop, up to either end of the run.
fn stops(debugger: &mut Debugger, motion: Motion) -> Vec<(u64, usize)> {
    let mut stops = Vec::new();
    loop {
        let before = debugger.step();
        match debugger.perform(motion) {
            Status::Finished | Status::AtStart => return stops,
            _ => stops.push((debugger.step(), debugger.line().unwrap())),
        }
        assert!(debugger.step() != before || before == 0, "{motion:?} is stuck at step {before}");
    }
}

fn lines(stops: &[(u64, usize)]) -> Vec<usize> {
    stops.iter().map(|&(_, line)| line).collect()
}

#[test]
fn a_line_step_enters_calls_but_not_headings_or_the_library() {
    let stops = stops(&mut debugger("a.e0", SQUARES), Forward(Stride::Line));
    assert_eq!(lines(&stops[..13]), [14, 6, 7, 15, 16, 17, 18, 13, 14, 6, 8, 6, 7]);
}

#[test]
fn stepping_over_stays_out_of_calls() {
    let stops = stops(&mut debugger("a.e0", SQUARES), Forward(Stride::Over));
    assert_eq!(lines(&stops), [[14, 15, 16, 17, 18, 13].repeat(3), vec![20]].concat());
}

#[test]
fn each_stride_stops_at_the_same_steps_in_both_directions() {
    let long = SQUARES.replace(":3", ":40").replace("< 3", "< 40");
    for stride in [Stride::Instruction, Stride::Line, Stride::Over, Stride::Continue] {
        let text =
            if stride == Stride::Instruction { SQUARES } else { &long.replace("[i]", "[(i % 3)]") };
        let mut debugger = debugger("a.e0", text);
        if stride == Stride::Continue {
            debugger.add_breakpoint(9);
        }
        let forward = stops(&mut debugger, Forward(stride));
        let mut backward = stops(&mut debugger, Backward(stride));
        backward.retain(|&(step, _)| step > 0);
        backward.reverse();
        assert!(forward.len() > 20 && forward == backward, "{stride:?}");
    }
}

#[test]
fn stepping_out_leads_to_either_side_of_the_call() {
    let mut debugger = debugger("a.e0", SQUARES);
    debugger.add_breakpoint(8);
    debugger.perform(Forward(Stride::Continue));
    debugger.remove_breakpoint(8);
    let inside = debugger.step();
    for (motion, line) in [(Forward(Stride::Out), 15), (Backward(Stride::Out), 14)] {
        debugger.perform(ToStep(inside));
        debugger.perform(motion);
        assert_eq!((debugger.machine().call_depth(), debugger.line()), (0, Some(line)));
    }
}

#[test]
fn a_breakpoint_on_the_first_line_is_hit_once() {
    let mut debugger = debugger("a.e0", "begin\nprint 1;\nprint 2 end.");
    debugger.add_breakpoint(2);
    assert_eq!(stops(&mut debugger, Forward(Stride::Continue)), [(0, 2)]);
}

#[test]
fn a_watched_cell_stays_the_same_when_its_index_changes() {
    let mut debugger =
        debugger("a.e0", "array a:2; var i;\nbegin\ni is 1;\na.1 is 5;\na.0 is 6\nend.");
    assert!(debugger.add_watchpoint("a.i"));
    let Status::Watchpoint(change) = debugger.perform(Forward(Stride::Continue)) else { panic!() };
    assert_eq!((change.name.as_str(), change.new.as_deref()), ("a.0", Some("6")));
}

#[test]
fn a_variable_that_a_nested_procedure_uses_changes_only_where_the_program_says() {
    let text = "procedure outer[n]; var a;
        procedure inner[]; a is a + n;
        begin call inner[]; if n > 1 then call outer[n - 1]; call inner[] end;
        call outer[2].";
    let mut debugger = debugger("a.e0", text);
    assert!(debugger.add_watchpoint("a"));
    let mut changes = Vec::new();
    while let Status::Watchpoint(change) = debugger.perform(Forward(Stride::Continue)) {
        changes.push(format!("{}>{}", change.old.as_ref().unwrap(), change.new.as_ref().unwrap()));
    }
    assert_eq!(changes, ["0>2", "0>1", "1>2", "2>4"]);
}

#[test]
fn a_fault_leaves_its_operands_in_place_and_can_be_left_again() {
    let mut debugger = debugger("a.e0", "var zero;\nprint 7 / zero.");
    for _ in 0..2 {
        assert!(matches!(debugger.perform(ToStep(u64::MAX)), Status::Fault(_)));
        assert_eq!(
            (debugger.step(), debugger.machine().stack(9)),
            (2, vec!["7".into(), "0".into()])
        );
        assert_eq!(debugger.perform(Backward(Stride::Instruction)), &Status::Arrived);
    }
}

#[test]
fn every_byte_of_output_leads_to_the_instruction_that_wrote_it() {
    let mut debugger =
        debugger("a.e0", "var i;\nwhile i < 400 do begin\nprint i * i;\ni is i + 1 end.");
    debugger.perform(ToStep(u64::MAX));
    for offset in (0..debugger.furthest_output().len()).rev().step_by(7) {
        let writer = debugger.writer_of(offset).unwrap();
        assert_eq!(writer.line, Some(3));
        debugger.perform(ToStep(writer.step));
        assert!(debugger.output().len() <= offset);
        debugger.perform(Forward(Stride::Instruction));
        assert!(debugger.output().len() > offset);
    }
}

#[test]
fn an_endless_loop_ends_at_either_limit() {
    let limited = |limit: fn(&mut Options)| {
        let mut options = Options::default();
        limit(&mut options);
        let mut debugger = Debugger::new(machine("a.e0", "while 1 = 1 do print 123."), options);
        (debugger.perform(ToStep(u64::MAX)).clone(), debugger.output().len())
    };
    assert_eq!(limited(|options| options.max_steps = Some(2)), (Status::OutOfSteps, 0));
    assert_eq!(limited(|options| options.output_bytes = 11), (Status::OutputFull, 8));
}

#[test]
fn within_the_library_a_name_still_means_the_programs_own() {
    let text = "array a:4; procedure f[count]; call fill[a, 4, 7]; call f[9].";
    let mut debugger = debugger("a.e0", text);
    debugger.add_watchpoint("a.2");
    debugger.perform(Forward(Stride::Continue));
    let values = ["count", "value"].map(|name| debugger.machine().value(name).unwrap());
    assert_eq!((debugger.machine().call_depth(), values), (2, ["9".into(), "7".into()]));
}

#[test]
fn a_long_way_to_a_trap_ends_where_single_steps_would_find_it() {
    let text = "array a:9; var i, j, rare;
        while i < 5 do begin
          j is 0;
          while j < 300 do j is j + 1;
          rare is rare + j; a.i is rare;
          i is i + 1
        end.";
    let traps: [fn(&mut Debugger) -> bool; 4] = [
        |debugger| debugger.add_breakpoint(2).is_some(),
        |debugger| debugger.add_breakpoint(6).is_some(),
        |debugger| debugger.add_watchpoint("rare"),
        |debugger| debugger.add_watchpoint("a"),
    ];
    for set_trap in traps {
        let hits = |stride| {
            let (mut debugger, mut hits) = (debugger("a.e0", text), Vec::new());
            assert!(set_trap(&mut debugger));
            loop {
                match debugger.perform(Forward(stride)).clone() {
                    Status::Finished => return hits,
                    Status::Arrived => {}
                    hit => hits.extend((debugger.step() > 0).then(|| (debugger.step(), hit))),
                }
            }
        };
        assert_eq!(hits(Stride::Continue), hits(Stride::Instruction));
        assert_eq!(hits(Stride::Continue).len(), 5);
    }
}

#[test]
fn a_long_call_is_stepped_over_and_out_of_in_both_directions() {
    let text = "var i; procedure f[n];
        begin if n > 0 then call f[(n - 1)];
          while i < 30000 * (n + 1) do i is i + 1 end;
        begin i is 1;
          call f[2];
          print i end.";
    let mut debugger = debugger("a.e0", text);
    let mut go = |motion| {
        debugger.perform(motion);
        (
            debugger.line().unwrap(),
            debugger.machine().call_depth(),
            debugger.machine().value("i").unwrap(),
        )
    };
    go(Forward(Stride::Over));
    assert_eq!(go(Forward(Stride::Over)), (6, 0, "90000".into()));
    assert_eq!(go(Backward(Stride::Over)), (5, 0, "1".into()));
    assert_eq!(go(ToStep(100)).1, 3);
    assert_eq!(go(Forward(Stride::Out)), (3, 2, "30000".into()));
    assert_eq!(go(Forward(Stride::Out)), (3, 1, "60000".into()));
    assert_eq!(go(Backward(Stride::Out)), (5, 0, "1".into()));
}
