//! A file that asks for too much gets a message that names the limit.

use std::fs::File;

use crate::support::Folder;

#[test]
fn a_file_past_64_mib_is_refused() {
    let folder = Folder::new();
    File::create(folder.path("a.e0")).unwrap().set_len((64 << 20) + 1).unwrap();
    folder.run("enkelc a.e0").fails(1, "limit of 64 MiB");
}

#[test]
fn a_tiny_file_cannot_claim_a_huge_memory() {
    let files = [
        ("a.b", "0,12,2000000000,8"),
        ("a.asm", "START: LOAD 2000000000"),
        ("a.e0", "array A:2000000000; ."),
    ];
    for (name, program) in files {
        let ran = Folder::with(name, program).run(&format!("enkel run {name}"));
        assert!(ran.status == 1 && ran.stderr.replace(',', "").contains("67108864"), "{ran}");
    }
}

#[test]
fn a_header_that_claims_gigabytes_is_not_believed() {
    let folder = Folder::with("a.b", "0,8");
    folder.run("enkelc a.b").success();
    let mut bytes = folder.read("a.bin");
    bytes[12..20].fill(0xff);
    folder.write("a.bin", bytes);
    folder.run("enkelvm a.bin").fails(1, "cut off");
}

#[test]
fn of_a_hundred_thousand_errors_fifty_are_shown() {
    let folder = Folder::with("a.asm", format!("START:\n{}", "JMP :nowhere\n".repeat(100_000)));
    let ran = folder.run("enkelc a.asm --error-format short");
    ran.fails(1, "99950 more errors not shown");
    assert_eq!(ran.stderr.lines().count(), 51);
}
