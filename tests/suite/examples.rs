//! Each example prints what its `.out` file holds, and earns no warning.

use std::fs;

use crate::support::{Folder, project_files, repository};

#[test]
fn every_example_prints_its_expected_output() {
    let expected_files = project_files(&repository().join("examples"), "out");
    let sources: Vec<_> = expected_files.iter().map(|out| out.with_extension("e0")).collect();
    assert!(sources.len() >= 12);
    for path in sources.iter().filter(|path| path.exists()) {
        let text = fs::read_to_string(path).unwrap();
        let strict = if text.contains("passes --strict") { "--strict" } else { "" };
        let input = fs::read(path.with_extension("in")).unwrap_or_default();
        let command = format!("enkel run example.e0 --deny-warnings {strict}");
        let output = Folder::with("example.e0", text).feed(&command, input).success();
        assert_eq!(output, fs::read_to_string(path.with_extension("out")).unwrap(), "{path:?}");
    }
}
