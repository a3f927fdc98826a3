//! The stages that are shown on request.

use serde_json::{Value, json};

use crate::client::Client;

const SUM: &str = "\
const step = 2;
array seen:4;
var total;
procedure add[n];
  var i;
  procedure bump[];
    i is i + step;
  while i < n do call bump[];
begin
  call add[6];
  call max[1, 2];
  total is 3 * 4 + rval;
  print total
end.";

fn show(client: &Client, view: &str) -> Value {
    client.ask(json!({"do": "show", "view": view, "analysis": "liveness"}))["detail"].take()
}

/// A line for each row, with the text of its range.
fn table(program: &str, view: &str) -> String {
    let detail = show(&Client::with(program), view);
    let line = |row: &Value| {
        let cells = row["cells"].as_array().unwrap().iter().map(|it| it.as_str().unwrap());
        let indent = "  ".repeat(row["depth"].as_u64().unwrap() as usize);
        let [start, end] = [0, 1].map(|at| row["range"][at].as_u64().unwrap_or(0) as usize);
        let (class, cells) = (row["class"].as_str().unwrap(), Vec::from_iter(cells).join(" | "));
        format!("{class:<8}{:<50} {}", indent + &cells, &program[start..end]).trim_end().to_owned()
    };
    detail["rows"].as_array().unwrap().iter().map(line).collect::<Vec<_>>().join("\n")
}

#[test]
fn the_symbol_table_has_each_scope_with_its_slots() {
    insta::assert_snapshot!(table(SUM, "symbols"));
}

#[test]
fn the_optimiser_shows_each_pass_before_and_after() {
    insta::assert_snapshot!(table("var x;\nbegin\n  x is 3 * 4;\n  print x + 1\nend.", "passes"));
    let idle = show(&Client::with("print 1."), "passes");
    assert_eq!(idle["excuse"], "The optimiser finds nothing to change.");
}

#[test]
fn the_flow_graph_has_the_edges_of_a_loop_and_the_facts_of_an_analysis() {
    let client = Client::with("var n;\nwhile n < 3 do\n  n is n + 1.");
    let blocks = &show(&client, "graph")["routines"][0]["blocks"];
    let [test, body, exit] = [0, 1, 2].map(|index| &blocks[index]);
    assert_eq!(test["edges"], json!([[body["start"], true], [exit["start"], false]]));
    assert_eq!(body["edges"], json!([[0, null]]));
    assert_eq!(body["above"], json!(["block B1", "live in: n"]));
    assert_eq!(body["code"][0]["range"], json!([24, 34]));
}

#[test]
fn the_jit_lists_a_program_without_running_it() {
    let client = Client::with("var n;\nwhile 1 = 1 do\n  n is n * 3 + 1.");
    let [ssa, native] = ["ssa", "native"].map(|view| show(&client, view));
    if client.get("/api/setup").json()["hasJit"] == false {
        return assert_eq!(ssa["excuse"], "This playground has no JIT.");
    }
    let is_product = |row: &&Value| row["cells"][0].as_str().unwrap().contains("imul");
    let product = ssa["rows"].as_array().unwrap().iter().find(is_product).unwrap();
    assert_eq!(product["range"], json!([24, 38]));
    assert_eq!(native["rows"][0]["cells"][0], "main program, from test.e0:2");
    assert!(native["rows"].as_array().unwrap().iter().any(|row| row["cells"][0] == "block0:"));
}

#[test]
fn a_stage_that_a_program_lacks_says_why() {
    let client = Client::start();
    for (name, text, view, excuse) in [
        ("a.e0", "print (.", "graph", "The program has errors."),
        ("a.e0", "print (.", "passes", "The program has errors."),
        ("a.asm", "HALT", "symbols", "Only enkel0 source goes through this stage."),
        ("a.vm", "START STOP", "graph", "This is shown only of code for the enkel VM."),
    ] {
        client.load(name, text);
        assert_eq!(show(&client, view)["excuse"], excuse);
    }
}

#[test]
fn lint_finds_a_code_generators_mistake_only_when_asked() {
    let client = Client::start();
    let problems = |lint| {
        let load =
            json!({"do": "load", "name": "a.asm", "text": "START: SET 1\nADD\nHALT", "lint": lint});
        client.ask(load)["stages"]["problems"].take()
    };
    assert_eq!(problems(false), json!([]));
    assert_eq!(problems(true)[0]["line"], 2);
}
