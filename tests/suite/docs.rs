//! Every command and program in the README and the docs works as shown.
//!
//! The rules are in `docs/contributing.md`. `ENKEL_PAGE=tour` checks only the pages so named.
#![cfg(unix)]

use std::path::Path;
use std::process::Command;
use std::time::Duration;
use std::{env, fs};

use crate::support::{Folder, Ran, project_files, repository};

/// What a machine with only Rust may lack, or a test must not start. A pipeline runs up to one.
const OTHER_TOOLS: &[&str] =
    &["cargo", "rustup", "git", ".ci/run", "dot", "python3", "node", "npm", "npx", "code", "nvim"];
/// These wait for a person, a browser or an editor. Given no input, only their flags are checked.
const INTERACTIVE: &[&str] = &["enkel debug", "enkel play", "enkel lsp"];
/// The languages of the blocks that are programs.
const PROGRAMS: &[&str] = &["e0", "asm", "b", "vm", "avm", "lsc", "wvm"];

/// A fenced block of a page.
struct Block {
    line: usize,
    language: String,
    /// What follows the language on the fence.
    marks: String,
    text: String,
}

impl Block {
    fn title(&self) -> Option<&str> {
        self.mark("title")
    }

    fn mark(&self, name: &str) -> Option<&str> {
        self.marks.split_once(&format!("{name}=\""))?.1.split('"').next()
    }

    /// Whether `file` has these lines, at any indentation. A diff may have been applied, or not.
    fn is_quoted_from(&self, file: &str) -> bool {
        let file: Vec<&str> = file.lines().map(str::trim).collect();
        let has = |lines: &mut dyn Iterator<Item = &str>| {
            let quoted = ["..."].into_iter().chain(lines.map(str::trim)).chain(["..."]);
            matches(&Vec::from_iter(quoted), &file)
        };
        let side_without = |sign| {
            let lines = self.text.lines().filter(move |line| !line.starts_with(sign));
            lines.map(|line| line.get(1..).unwrap_or_default())
        };
        match self.language.as_str() {
            "diff" => has(&mut side_without('+')) || has(&mut side_without('-')),
            _ => has(&mut self.text.lines()),
        }
    }

    /// Each command, with the lines that are shown as its output.
    fn commands(&self) -> Vec<(String, Vec<&str>)> {
        let prompt = match self.language.as_str() {
            "console" => "$ ",
            "sh" if self.title().is_none() => "",
            _ => return Vec::new(),
        };
        let mut commands: Vec<(String, Vec<&str>)> = Vec::new();
        for line in self.text.lines() {
            match (commands.last_mut(), line.strip_prefix(prompt)) {
                (Some((command, _)), _) if command.ends_with('\\') => command.extend(["\n", line]),
                (_, Some(command)) => commands.push((command.to_owned(), Vec::new())),
                (Some((_, shown)), None) => shown.push(line),
                (None, None) => panic!("a console block must begin with `$ `:\n{}", self.text),
            }
        }
        commands
    }
}

fn blocks(page: &str) -> Vec<Block> {
    let (mut blocks, mut lines) = (Vec::new(), page.lines().zip(1..));
    while let Some((fence, line)) = lines.next() {
        let Some((indent, info)) = fence.split_once("```").filter(|it| it.0.trim().is_empty())
        else {
            continue;
        };
        let (language, marks) = info.split_once(' ').unwrap_or((info, ""));
        let inside = lines.by_ref().map(|(text, _)| text.strip_prefix(indent).unwrap_or(text));
        let text = inside.take_while(|text| *text != "```").flat_map(|text| [text, "\n"]).collect();
        blocks.push(Block { line, language: language.into(), marks: marks.into(), text });
    }
    blocks
}

/// A reader who works through one page, in a copy of the repository.
struct Reader {
    folder: Folder,
    commands: Vec<String>,
    /// Of the last command, for `echo $?`.
    status: i32,
}

impl Reader {
    fn new(blocks: &[Block]) -> Reader {
        let commands = blocks.iter().flat_map(Block::commands).map(|(command, _)| command);
        let reader = Reader { folder: Folder::new(), commands: commands.collect(), status: 0 };
        // Only what the page names is copied, which saves most of the time.
        for entry in fs::read_dir(repository()).unwrap() {
            let name = entry.unwrap().file_name().into_string().unwrap();
            if name != "target" && !name.starts_with('.') && reader.is_used(&name) {
                reader.folder.copy(&name);
            }
        }
        reader
    }

    fn is_used(&self, path: &str) -> bool {
        let top = path.split('/').next();
        let mut words = self.commands.iter().flat_map(|it| it.split([' ', '\'', '"', '<', '=']));
        words.any(|word| word.split('/').next() == top)
    }

    fn follow(&mut self, block: &Block) -> Result<(), String> {
        if let Some(name) = block.title() {
            self.folder.write(name, &block.text);
        }
        if let Some(path) = block.mark("from") {
            let file = fs::read_to_string(repository().join(path)).unwrap_or_default();
            return block
                .is_quoted_from(&file)
                .then_some(())
                .ok_or(format!("this is not in {path}"));
        }
        // `lessons.rs` runs the wrong and the mended programs.
        let is_exempt =
            ["wrong", "mended", "fragment"].iter().any(|it| block.marks.starts_with(it));
        if PROGRAMS.contains(&block.language.as_str())
            && !is_exempt
            && !block.title().is_some_and(|name| self.is_used(name))
        {
            let name = format!("block.{}", block.language);
            self.folder.write(&name, &block.text);
            self.check(&format!("enkel run {name}"), None)?;
        }
        block.commands().iter().try_for_each(|(command, shown)| {
            self.check(command, (block.language == "console").then_some(shown))
        })
    }

    /// Runs `command`, which must print what is `shown`. Outside a console block, it must succeed.
    fn check(&mut self, command: &str, shown: Option<&[&str]>) -> Result<(), String> {
        let command = command.replace("cargo run --release --", "enkel");
        let runnable = runnable_part(&command);
        if runnable.is_empty() {
            return Ok(());
        }
        let mut shell = Command::new("sh");
        let script = format!("exec 2>&1; (exit {}); {runnable}", self.status);
        self.folder.prepare(shell.args(["-c", &script]));
        let mut shell = assert_cmd::Command::from_std(shell);
        let ran = Ran::from(shell.timeout(Duration::from_secs(120)).output().unwrap());
        self.status = ran.status;
        let is_right = match shown.filter(|_| runnable == command) {
            Some(shown) => matches(shown, &ran.stdout.lines().collect::<Vec<_>>()),
            None => ran.status == 0,
        };
        if is_right { Ok(()) } else { Err(format!("$ {command}\n{ran}")) }
    }
}

/// As much of a pipeline as needs nothing but our commands and a POSIX shell.
fn runnable_part(command: &str) -> String {
    let code = command.split(" #").next().unwrap_or_default();
    if INTERACTIVE.iter().any(|start| code.starts_with(start)) && !code.contains(" < ") {
        return format!("{code} --help");
    }
    let needs_tool = |stage: &&str| {
        let program = stage.split_whitespace().find(|word| !word.contains('='));
        program.is_some_and(|program| OTHER_TOOLS.contains(&program))
    };
    command.split(" | ").take_while(|stage| !needs_tool(stage)).collect::<Vec<_>>().join(" | ")
}

/// A shown line of `...` stands for any number of lines. Spaces at the end of a line do not count.
fn matches(shown: &[&str], printed: &[&str]) -> bool {
    match (shown, printed) {
        ([gap, rest @ ..], _) if gap.trim() == "..." => {
            (0..=printed.len()).any(|skipped| matches(rest, &printed[skipped..]))
        }
        ([line, shown @ ..], [same, printed @ ..]) => {
            line.trim_end() == same.trim_end() && matches(shown, printed)
        }
        _ => shown.iter().chain(printed).all(|line| line.trim().is_empty()),
    }
}

/// What is wrong with the blocks of a page, each with its line.
fn stale_blocks(page: &str) -> Vec<String> {
    let blocks = blocks(page);
    let mut reader = Reader::new(&blocks);
    let follow = |block: &Block| Some(format!("{}:\n{}", block.line, reader.follow(block).err()?));
    blocks.iter().filter_map(follow).collect()
}

fn dead_links(path: &Path, page: &str) -> Vec<String> {
    let prose = page.split('`').step_by(2);
    let links =
        prose.flat_map(|text| text.split("](").skip(1)).filter_map(|it| it.split(')').next());
    let leads_somewhere = |link: &str| {
        let (file, anchor) = link.split_once('#').unwrap_or((link, ""));
        let target = if file.is_empty() { path.to_owned() } else { path.with_file_name(file) };
        match fs::read_to_string(&target) {
            Ok(text) if !anchor.is_empty() && target.extension() == path.extension() => {
                text.lines().filter(|line| line.starts_with('#')).any(|it| anchor_of(it) == anchor)
            }
            _ => target.exists(),
        }
    };
    let dead = links.filter(|link| !link.contains("://") && !leads_somewhere(link));
    dead.map(|link| format!(" the link to {link} leads nowhere")).collect()
}

fn anchor_of(heading: &str) -> String {
    let words = heading.trim_start_matches(['#', ' ']).to_lowercase().replace(' ', "-");
    words.replace(|c: char| !c.is_alphanumeric() && c != '-' && c != '_', "")
}

#[track_caller]
fn assert_no_page_has(faults: impl Fn(&Path, &str) -> Vec<String>) {
    let wanted = env::var("ENKEL_PAGE").unwrap_or_default();
    let mut report = String::new();
    for path in project_files(repository(), "md") {
        let name = path.strip_prefix(repository()).unwrap().to_string_lossy();
        if name.contains(&wanted) {
            let faults = faults(&path, &fs::read_to_string(&path).unwrap());
            report.extend(faults.iter().map(|fault| format!("\n{name}:{fault}")));
        }
    }
    assert!(report.is_empty(), "{report}");
}

#[test]
fn every_command_and_program_works_as_shown() {
    assert_no_page_has(|_, page| stale_blocks(page));
}

#[test]
fn every_link_leads_somewhere() {
    assert_no_page_has(dead_links);
}

#[test]
fn a_page_that_has_gone_stale_is_noticed() {
    let is_stale = |language: &str, text: &str| {
        let program = "```e0 title=\"a.e0\"\nbegin print 1; print 2; print 3 end.\n```";
        !stale_blocks(&format!("{program}\n```{language}\n{text}\n```\n")).is_empty()
    };
    assert!(!is_stale("console", "$ enkel run a.e0\n1\n...\n$ echo $?\n0"));
    assert!(is_stale("console", "$ enkel run a.e0\n1\n2"));
    assert!(is_stale("console", "$ enkel run a.e0\n...\n4"));
    assert!(is_stale("console", "$ enkel run a.e0"));
    assert!(is_stale("sh", "enkelc a.e0 --emit graph | dot -Tsvg"));
    assert!(is_stale("sh", "enkel debug a.e0 --no-such-flag"));
    assert!(is_stale("e0", "print x."));
    assert!(!is_stale("toml from=\"Cargo.toml\"", "[package]\n...\n[workspace]"));
    assert!(is_stale("toml from=\"Cargo.toml\"", "[package]\n[workspace]"));
    assert!(!is_stale("diff from=\"Cargo.toml\"", " [package]\n+new"));
    assert!(is_stale("diff from=\"Cargo.toml\"", " [package]\n-old\n+new"));
}
