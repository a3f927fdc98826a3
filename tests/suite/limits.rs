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

/// Other systems do not enforce `ulimit -v`.
#[cfg(target_os = "linux")]
mod under_a_cap_of_256_mib {
    use std::process::Command;

    use crate::support::{Folder, Ran};

    fn run(name: &str, program: &str, flags: &str) -> Ran {
        let folder = Folder::with(name, program);
        let script = format!("ulimit -v 262144 && exec \"$0\" run {name} {flags}");
        let mut command = Command::new("sh");
        command.args(["-c", &script, env!("CARGO_BIN_EXE_enkel")]).current_dir(folder.path(""));
        Ran::from(command.output().unwrap())
    }

    #[test]
    fn a_runaway_recursion_overflows_the_stack_and_keeps_its_output() {
        let program = "procedure count[n]; begin call count[n + 1]; print n end;
                       begin print 1; call count[0] end.";
        for flags in ["", "--engine interpreter"] {
            let ran = run("a.e0", program, flags);
            assert!(ran.status == 3 && ran.stdout == "1\n", "{ran}");
            assert!(ran.stderr.contains("E0604") && ran.stderr.contains("1048573 more"), "{ran}");
        }
    }

    #[test]
    fn memory_is_taken_as_it_is_used() {
        let store_and_load = "START: SET 7\nSET 3000000\nRSTORE\nSET 3000000\nRLOAD\nPRINT
                              SET 67108863\nRLOAD\nPRINT\nHALT";
        assert_eq!(run("a.asm", store_and_load, "").stdout, "7\n0\n");
        assert_eq!(run("a.b", "0,27,1,22,8", "").stdout, "1\n");
        let deep = "array A:60000000;
                    procedure down[n]; if n > 0 then begin call down[n - 1]; A.n is A.(n - 1) + 2 end;
                    begin call down[2000000]; print A.2000000 end.";
        assert_eq!(run("a.e0", deep, "--stack 200000000").stdout, "4000000\n");
    }

    #[test]
    fn a_program_that_uses_too_much_is_told_so() {
        let program = "array A:60000000; var i;
                       begin print 1; while 1 do begin A.i is 1; i is i + 4096 end end.";
        let ran = run("a.e0", program, "");
        assert!(ran.status == 3 && ran.stdout == "1\n" && ran.stderr.contains("E0612"), "{ran}");
    }

    #[test]
    fn another_machine_gets_a_quarter() {
        let program = "pushi 1\nwritei\nmore: pushi 1\njump more";
        let ran = run("a.vm", program, "");
        assert!(ran.status == 3 && ran.stdout == "1", "{ran}");
        assert!(ran.stderr.contains("the limit is 64 MiB"), "{ran}");
    }
}
