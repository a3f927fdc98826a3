//! Moving through a run, within its bounds and apart from other tabs.

use serde_json::{Value, json};

use crate::client::Client;

const COUNT: &str = "var n;\nwhile n < 3 do begin\n\n  n is n + 1;\n  print n\nend.";
const ENDLESS: &str = "var n;\nwhile 1 = 1 do\n  n is n + 1.";

#[test]
fn a_step_looks_the_same_from_either_direction() {
    let client = Client::with(COUNT);
    let on_the_way = client.perform(json!({"do": "toStep", "step": 12}));
    assert_eq!(client.perform(json!({"do": "toEnd"}))["output"], "1\n2\n3\n");
    client.perform(json!({"do": "toStep", "step": 13}));
    let mut back = client.perform(json!({"do": "backward", "by": "instruction"}));
    // How much of the run is known depends on how fast the computer looked ahead.
    for key in ["furthest", "last"] {
        back[key] = on_the_way[key].clone();
    }
    assert_eq!(back, on_the_way);
}

#[test]
fn a_breakpoint_moves_to_a_line_with_code_and_is_hit_both_ways() {
    let client = Client::with(COUNT);
    assert_eq!(client.perform(json!({"do": "break", "lines": [3, 99]}))["breakpoints"], json!([4]));
    assert_eq!(client.run()["output"], "");
    assert_eq!(client.run()["output"], "1\n");
    let back = client.perform(json!({"do": "backward", "by": "continue"}));
    assert_eq!((&back["output"], &back["next"]["line"]), (&json!(""), &json!(4)));
    client.perform(json!({"do": "break", "lines": []}));
    assert_eq!(client.run()["status"], "finished");
}

#[test]
fn a_watched_variable_stops_the_run() {
    let client = Client::with(COUNT);
    assert_eq!(client.perform(json!({"do": "watch", "name": "n"}))["watches"], json!(["n"]));
    assert_eq!(client.run()["account"], "n: 0 → 1");
    let refusal = "`m` is no variable that can be seen from here";
    assert_eq!(client.ask(json!({"do": "watch", "name": "m"}))["refusal"], refusal);
}

#[test]
fn output_leads_to_the_line_that_wrote_it_even_after_a_byte_that_is_no_text() {
    let client = Client::with("begin\n  emit 255;\n  call write[12];\n  print 3\nend.");
    assert_eq!(client.run()["output"], "?123\n");
    for (offset, line) in [(3, 4), (0, 2), (2, 3)] {
        let moment = client.perform(json!({"do": "toOutput", "offset": offset}));
        assert_eq!(moment["next"]["line"], line, "byte {offset}");
    }
}

#[test]
fn a_program_waits_for_input_and_there_is_a_limit_to_that() {
    let client = Client::with("begin call readint[]; print 2 * rval end.");
    assert_eq!(client.run()["status"], "input");
    let flood = client.ask(json!({"do": "input", "text": "1".repeat((256 << 10) + 1)}));
    assert_eq!(flood["refusal"], "the playground has room for 256 KiB of input");
    assert_eq!(client.perform(json!({"do": "input", "text": "21\n"}))["output"], "42\n");
}

#[test]
fn an_endless_loop_comes_back_with_each_request_and_heeds_a_stop_or_a_new_breakpoint() {
    let client = Client::with(ENDLESS);
    let moment = client.ask(json!({"do": "toEnd"}))["moment"].take();
    assert_eq!(moment["status"], "running");
    assert!(moment["step"].as_u64().unwrap() <= 10_100_000);
    let stopped = client.perform(json!({"do": "stop"}));
    assert_eq!((&stopped["account"], &stopped["step"]), (&json!("Stopped"), &moment["step"]));

    client.ask(json!({"do": "forward", "by": "continue"}));
    assert_eq!(client.perform(json!({"do": "break", "lines": [3]}))["status"], "hit");
}

#[test]
fn endless_output_and_endless_growth_end_at_their_limits() {
    let client = Client::with("while 1 = 1 do print 1234567.");
    let moment = client.run();
    assert_eq!(moment["output"].as_str().unwrap().len(), 256 << 10);
    assert_eq!(moment["problems"][0]["code"], "E0841");

    client.load("a.vm", "start loop: pushn 100000 jump loop");
    assert_eq!(client.run()["problems"][0]["message"], "out of memory: the limit is 64 MiB");
}

#[test]
fn two_tabs_do_not_disturb_each_other() {
    let first = Client::with(ENDLESS);
    let looping = first.ask(json!({"do": "toEnd"}))["moment"].take();

    let second = first.other_tab("second");
    second.load("test.e0", COUNT);
    second.ask(json!({"do": "break", "lines": [5]}));
    assert_eq!(second.run()["status"], "hit");

    let stopped = first.perform(json!({"do": "stop"}));
    assert_eq!((&stopped["step"], &stopped["breakpoints"]), (&looping["step"], &json!([])));
    assert_eq!(second.run()["output"], "1\n");
}

#[test]
fn the_ninth_tab_takes_the_place_of_the_one_that_has_been_idle_the_longest() {
    let first = Client::with(COUNT);
    let others: Vec<_> = (0..8).map(|number| first.other_tab(&number.to_string())).collect();
    for other in &others {
        other.load("test.e0", "print 1.");
        assert_eq!(first.run()["status"], "finished");
    }
    assert_eq!(others[1].run()["output"], "1\n");
    assert_eq!(others[0].run(), Value::Null);
}

#[test]
fn a_condition_moves_with_its_breakpoint_and_a_bad_one_is_left_out() {
    let client = Client::with(COUNT);
    let set = |it| client.ask(json!({"do": "break", "lines": [3], "conditions": {"3": it}}));
    assert_eq!(set("n = 2")["moment"]["conditions"], json!({"4": "n = 2"}));
    assert_eq!(client.run()["output"], "1\n2\n");
    for (condition, words) in [("n", "is no comparison"), ("m > 1", "there is no `m`")] {
        let reply = set(condition);
        assert!(reply["refusal"].as_str().unwrap().contains(words), "{}", reply["refusal"]);
        assert_eq!(reply["moment"]["breakpoints"], json!([4]));
        assert_eq!(reply["moment"]["conditions"], json!({}));
    }
}

#[test]
fn why_explains_output_and_the_variables_of_outer_calls() {
    let client = Client::with(
        "var k;\nprocedure f[k];\n  if k > 0 then call f[(k - 1)]\n  else print k;\n\
         begin\n  k is 0 + 0;\n  call f[2]\nend.",
    );
    let written = client.ask(json!({"do": "toOutput", "offset": 0}));
    assert!(written["why"]["heading"].as_str().unwrap().starts_with("Written by PRINT"));
    let why = |group: Value, name, value| {
        let reply = client.ask(json!({"do": "why", "group": group, "name": name, "value": value}));
        assert_eq!(reply["moment"]["step"], written["moment"]["step"]);
        let rows = reply["why"]["rows"].as_array().into_iter().flatten();
        rows.map(|row| row["what"].as_str().unwrap()).collect::<Vec<_>>().join("; ")
    };
    assert_eq!(
        why(json!("f #1"), "k", "2"),
        "2 from ST 0 (k); 2 from LDARG 0; 2 from STARG 0; 2 from SET 2"
    );
    assert!(why(Value::Null, "k", "0").starts_with("0 from STORE 1 (k); 0 from ADD"));
    assert_eq!(why(json!("f #9"), "k", "5"), "");
}

#[test]
fn a_run_that_waits_for_input_goes_on_after_why() {
    let client = Client::with("var n; begin n is 4; call readint[]; print n + rval end.");
    assert_eq!(client.run()["status"], "input");
    let reply = client.ask(json!({"do": "why", "group": null, "name": "n", "value": "4"}));
    assert_eq!(reply["why"]["heading"], "n = 4");
    assert_eq!(client.perform(json!({"do": "input", "text": "3\n"}))["output"], "7\n");
}
