//! Going into the library, and its own files in an editor.

use std::fs;

use serde_json::json;

use super::editor::{Editor, strings};
use crate::support::project_files;

#[test]
fn a_definition_in_the_library_is_in_a_read_only_file_that_leads_on() {
    let mut editor = Editor::initialized();
    let place = editor.ask_in("call |random[6].", "definition");
    let [path] = &project_files(&editor.folder.path("my cache"), "e0")[..] else {
        panic!("{place}")
    };
    let folder = path.iter().nth_back(2).unwrap().display();
    let uri = place["uri"].as_str().unwrap();
    assert!(uri.starts_with("file:///"), "{uri}");
    assert!(uri.ends_with(&format!("/my%20cache/enkel/{folder}/stdlib/random.e0")), "{uri}");
    assert!(path.metadata().unwrap().permissions().readonly());

    let text = fs::read_to_string(path).unwrap();
    fs::remove_file(path).unwrap();
    fs::write(path, "spoilt").unwrap();
    assert_eq!(editor.ask("definition", json!({})), place);
    assert_eq!(fs::read_to_string(path).unwrap(), text);

    editor.uri = uri.to_owned();
    assert_eq!(editor.open(&text.replace("call randomBits", "call |randomBits")), json!([]));
    assert!(editor.showing(&json!([place])).contains("procedure «random»[limit];"));
    let onward = editor.ask("definition", json!({}));
    assert!(editor.showing(&json!([onward])).contains("procedure «randomBits»[];"));
}

#[test]
fn a_cache_that_cannot_be_written_is_named() {
    let mut editor = Editor::initialized();
    editor.folder.write("my cache", "a file");
    let refusal = editor.ask_in("call |nl[].", "definition");
    assert!(refusal.as_str().unwrap().starts_with("cannot copy the library to `"), "{refusal}");
}

#[test]
fn a_file_of_the_library_shows_only_its_true_mistakes() {
    let mut editor = Editor::initialized();
    for (name, text) in enkel_stdlib::FILES {
        assert_eq!(editor.open(text), json!([]), "{name}, under another name");
    }
    for (name, text) in enkel_stdlib::FILES {
        editor.uri = format!("file:///enkel/{name}");
        assert_eq!(editor.open(&format!("// Edited.\n{text}")), json!([]), "{name}");
    }
    let text = "procedure p[]; begin call PRNT[1]; call randomBits[]; call PRNT[] end; .";
    assert_eq!(strings(&editor.open(text), "code"), ["E0205"]);
    editor.uri = "file:///enkel/stdlib/mine.e0".to_owned();
    assert_eq!(strings(&editor.open(text), "code"), ["E0202", "E0202"]);
}
