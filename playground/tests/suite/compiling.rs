//! What the page is told about a program before it runs.

use serde_json::{Value, json};

use crate::client::Client;

/// `key` of each of `rows`.
fn column(rows: &Value, key: &str) -> Value {
    rows.as_array().unwrap().iter().map(|row| row[key].clone()).collect()
}

#[test]
fn each_stage_is_tied_to_the_text_in_the_units_that_javascript_counts() {
    let reply = Client::start().load("a.e0", "// 😀é\nprint 7.");
    let Value::Object(stages) = &reply["stages"] else { panic!("{reply}") };
    assert_eq!(
        column(&stages["tokens"], "class"),
        json!(["comment", "keyword", "number", "symbol"])
    );
    assert_eq!(column(&stages["tokens"], "range"), json!([[0, 6], [7, 12], [13, 14], [14, 15]]));
    assert_eq!(stages["tree"][2], json!({"label": "number 7", "depth": 2, "range": [13, 14]}));
    assert_eq!(column(&stages["code"], "text"), json!(["main program", "SET 7", "PRINT", "HALT"]));
    assert_eq!(stages["code"][2]["range"], json!([7, 14]));
}

#[test]
fn a_wrong_program_has_its_error_and_its_tokens_but_no_run() {
    let client = Client::with("print 1.");
    let reply = client.load("a.e0", "var total; totl is 1.");
    let problem = &reply["stages"]["problems"][0];
    assert_eq!((&problem["code"], &problem["range"]), (&json!("E0201"), &json!([11, 15])));
    assert_eq!(reply["stages"]["tokens"].as_array().unwrap().len(), 7);
    assert_eq!(client.run(), Value::Null);
}

#[test]
fn the_optimiser_is_a_switch() {
    let load = json!({"do": "load", "name": "a.e0", "text": "print 6 * 7.", "optimise": true});
    assert_eq!(Client::start().ask(load)["stages"]["code"][1]["text"], "SET 42");
}

#[test]
fn on_every_target_the_run_goes_by_the_lines_of_the_source() {
    let client = Client::start();
    let text = "var n;\nbegin\n  n is 6;\n  print n * 7;\n  print n / (n - 6)\nend.";
    for target in column(&client.get("/api/setup").json()["targets"], "name").as_array().unwrap() {
        let reply =
            client.ask(json!({"do": "load", "name": "a.e0", "text": text, "target": target}));
        client.ask(json!({"do": "break", "lines": [4]}));
        let moment = client.run();
        assert_eq!(moment["account"], "Breakpoint on line 4", "{target}");
        let mut code = reply["stages"]["code"].as_array().unwrap().iter();
        let row = code.find(|row| row["address"] == moment["next"]["address"]).unwrap();
        assert_eq!(row["line"], 4, "{target}");

        let moment = client.run();
        assert_eq!(moment["status"], "failed", "{target}");
        assert!(moment["output"].as_str().unwrap().starts_with("42\n"), "{target}");
        assert_eq!(moment["problems"][0]["line"], 5, "{target}");
    }
}

#[test]
fn the_extension_says_which_machine_a_program_is_for() {
    let client = Client::start();
    for (name, text, output) in [
        ("a.asm", "START: SET 7\n PRINT\n HALT", "7\n"),
        ("a.b", "0,27,7,22,8", "7\n"),
        ("A.VM", "start pushi 7 writei stop", "7"),
        ("a.avm", "push int8(7)\ndump\nexit", "7\n"),
        ("a.lsc", "hI", "7"),
        ("no extension", "print 7.", "7\n"),
    ] {
        client.load(name, text);
        assert_eq!(client.run()["output"], output, "{name}");
    }
}

#[test]
fn too_much_text_or_too_many_cells_are_refused() {
    let client = Client::start();
    for (text, words) in [
        (" ".repeat(256 << 10) + ".", "256 KiB of program text"),
        ("array A:20000000; A.0 is 1.".to_owned(), "64 MiB of arrays or globals"),
    ] {
        let reply = client.load("a.e0", &text);
        let message = format!("the playground has room for {words}");
        assert_eq!(reply["stages"]["problems"][0]["message"], message);
        assert_eq!(reply["moment"], Value::Null);
    }
}

#[test]
fn assembly_gets_no_more_array_memory_than_source_does() {
    let client = Client::start();
    for (cell, status) in [((1 << 24) - 1, "finished"), (1 << 24, "failed")] {
        client.load("a.asm", &format!("START: SET {cell}\n RLOAD\n HALT"));
        assert_eq!(client.run()["status"], status, "cell {cell}");
    }
}

#[test]
fn the_deepest_and_the_longest_programs_fit_a_session() {
    let client = Client::start();
    let deep = format!("print {}7{}.", "(".repeat(990), ")".repeat(990));
    for text in [deep, format!("print 7{}.", "+0".repeat(20_000))] {
        client.load("a.e0", &text);
        assert_eq!(client.run()["output"], "7\n");
    }
}
