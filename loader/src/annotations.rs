//! Annotations: the comments with which a student's compiler maps its code back to its source.
//!
//! ```text
//! @file NAME    @line N    @proc NAME    @end    @var NAME [ "[" FIRST ".." LAST "]" ] PLACE
//! ```

use std::collections::HashMap;
use std::ops::RangeInclusive;

use enkel_source::{Diagnostic, Source, Span, printable, shortened};
use enkel_vm::{Machine, Place, SourceMap, Variable};

/// Gives the text of the file with this name or, with no name, of the one that was compiled.
pub type FindSource<'a> = &'a dyn Fn(Option<&str>) -> Option<Source>;

/// So that a flood of `@file`s cannot fill the memory.
const MOST_FILES: usize = 64;

struct Reader<'a> {
    map: SourceMap,
    find_source: Option<FindSource<'a>>,
    /// The latest `@file`.
    file: Option<&'a str>,
    /// The index of each file among the sources. One is read only when a line needs it.
    files: HashMap<Option<&'a str>, Option<usize>>,
    /// The origin of a procedure's first instructions, which is to be its first `@line`.
    heading: Option<usize>,
}

/// The source map in the text of `machine`, if it has one. Only its first mistake is reported.
pub(crate) fn read(
    machine: &dyn Machine,
    comment: Option<&str>,
    find_source: Option<FindSource>,
    warnings: &mut Vec<Diagnostic>,
) -> Option<SourceMap> {
    let code = machine.source().filter(|code| code.text().contains('@'))?;
    let mut reader = Reader {
        map: SourceMap::default(),
        find_source,
        file: None,
        files: HashMap::new(),
        heading: None,
    };
    let found = match comment {
        Some(comment) => in_comments(machine, code, comment),
        None => bare_lines(code.text()),
    };
    let mut first_mistake = None;
    for (address, span) in found {
        if let Err(message) = reader.annotation(&code.slice(span)[1..], address) {
            first_mistake
                .get_or_insert(Diagnostic::warning("W0530", message).in_source(code).at(span));
        }
    }
    reader.end(machine);
    cite_source(&reader.map, machine, warnings);
    warnings.extend(first_mistake);
    let SourceMap { sources, procedures, variables, .. } = &reader.map;
    let has_names = !variables.is_empty() || procedures.iter().any(|(_, name)| name.is_some());
    (has_names || !sources.is_empty()).then_some(reader.map)
}

/// Adds to each warning about the code where in the source that came from.
fn cite_source(map: &SourceMap, machine: &dyn Machine, warnings: &mut [Diagnostic]) {
    let addresses = machine.addresses();
    for warning in warnings {
        let is_before = |&at: &usize| machine.place(at).map(|(_, span)| span) < warning.span;
        if let Some(&address) = addresses.get(addresses.partition_point(is_before))
            && let Some((source, span)) = map.place(address).filter(|_| warning.span.is_some())
        {
            let (line, text) = (source.line_of(span.start), shown(source.slice(span)));
            warning.notes.push(format!("this code comes from {}:{line}: {text}", source.name()));
        }
    }
}

/// Each comment that begins with `@`, and the first instruction on its line or after it.
fn in_comments(machine: &dyn Machine, code: &Source, comment: &str) -> Vec<(usize, Span)> {
    let placed = |address| Some((machine.place(address)?.1, address));
    let instructions = Vec::from_iter(machine.addresses().into_iter().filter_map(placed));
    let first_from = |offset: u32| instructions.partition_point(|(span, _)| span.start < offset);
    let mut found = Vec::new();
    for line in (1..).map_while(|number| code.line_span(number)) {
        let text = code.slice(line);
        let is_annotation = |&at: &usize| {
            let offset = line.start + at as u32;
            let is_in_string =
                instructions[..first_from(offset)].last().is_some_and(|it| offset < it.0.end);
            text[..at].trim_end().ends_with(comment) && !is_in_string
        };
        if let Some(at) = text.match_indices('@').map(|(at, _)| at).find(is_annotation) {
            let address = instructions.get(first_from(line.start)).map_or(usize::MAX, |it| it.1);
            found.push((address, Span { start: line.start + at as u32, ..line }));
        }
    }
    found
}

/// In LSCVM a letter is an instruction and all else does nothing, so `@12` is all that can be said.
fn bare_lines(text: &str) -> Vec<(usize, Span)> {
    let digits_after = |at: usize| text[at + 1..].bytes().take_while(u8::is_ascii_digit).count();
    let found =
        text.match_indices('@').map(|(at, _)| (at, Span::from(at..at + 1 + digits_after(at))));
    found.collect()
}

impl<'a> Reader<'a> {
    /// Takes one annotation, without its `@`. Any other word makes it an ordinary comment.
    fn annotation(&mut self, text: &'a str, address: usize) -> Result<(), String> {
        let (word, rest) = first_word(text);
        match word {
            "file" => self.file = Some(rest.trim_matches('"')),
            "line" => self.line(rest, address)?,
            _ if word.parse::<usize>().is_ok() => self.line(word, address)?,
            "proc" if rest.is_empty() => return Err("`@proc` needs the procedure's name".into()),
            "proc" => {
                self.map.procedures.push((address, Some(shortened(rest, 400).into())));
                // Unless its `@line` has come first, the line before is another procedure's.
                if self.map.origins.last().is_none_or(|&(first, _)| first < address) {
                    self.heading = Some(self.map.origins.len());
                    self.map.origins.push((address, None));
                }
            }
            "end" => self.map.procedures.push((address, None)),
            "var" => {
                let usage = "`@var` needs a name and a place, as in `@var a[1..10] global 0`";
                let (name, bounds, place) = variable(rest).ok_or(usage)?;
                let (name, place) = (name.to_owned(), place.to_owned());
                let latest = self.map.procedures.iter().enumerate().next_back();
                let owner = latest.and_then(|(index, (_, name))| name.is_some().then_some(index));
                self.map.variables.push(Variable { name, place, bounds, owner, address });
            }
            _ => {}
        }
        Ok(())
    }

    fn line(&mut self, number: &str, address: usize) -> Result<(), String> {
        let number = first_word(number).0.parse().map_err(|_| "`@line` needs a number")?;
        let place = self.place(number);
        let origin = place.clone().unwrap_or_default();
        if let Some(heading) = self.heading.take() {
            self.map.origins[heading].1 = origin;
        }
        self.map.origins.push((address, origin));
        place.map(drop)
    }

    /// A machine that has stopped may stand past its code, which is in no line and no procedure.
    fn end(&mut self, machine: &dyn Machine) {
        let end = machine.addresses().last().map_or(0, |last| last + 1);
        self.map.origins.retain(|&(address, _)| address < end);
        self.map.origins.push((end, None));
        for (address, _) in &mut self.map.procedures {
            *address = end.min(*address);
        }
        self.map.procedures.push((end, None));
    }

    /// Line 0 is for code that comes from no line.
    fn place(&mut self, number: usize) -> Result<Option<Place>, String> {
        let Some(index) = self.source()?.filter(|_| number > 0) else { return Ok(None) };
        let source = &self.map.sources[index];
        let line = source.line_span(number);
        let line = line.ok_or_else(|| format!("{} has no line {number}", shown(source.name())))?;
        let indent = source.slice(line).bytes().take(1000).take_while(u8::is_ascii_whitespace);
        Ok(Some((index, Span { start: line.start + indent.count() as u32, ..line })))
    }

    fn source(&mut self) -> Result<Option<usize>, String> {
        let Some(find_source) = self.find_source else { return Ok(None) };
        if let Some(&known) = self.files.get(&self.file) {
            return Ok(known);
        }
        let source = (self.files.len() < MOST_FILES).then(|| find_source(self.file)).flatten();
        let index = source.map(|source| {
            let known = self.map.sources.iter().position(|known| known.name() == source.name());
            known.unwrap_or_else(|| {
                self.map.sources.push(source);
                self.map.sources.len() - 1
            })
        });
        self.files.insert(self.file, index);
        match (index, self.file) {
            (None, Some(name)) => Err(format!("the source file {} cannot be read", shown(name))),
            _ => Ok(index),
        }
    }
}

/// `NAME [ "[" FIRST ".." LAST "]" ] PLACE`
fn variable(text: &str) -> Option<(&str, Option<RangeInclusive<i64>>, &str)> {
    let (declared, place) = Some(first_word(text)).filter(|(_, place)| !place.is_empty())?;
    let Some((name, bounds)) = declared.split_once('[') else {
        return Some((declared, None, place));
    };
    let (first, last) = bounds.strip_suffix(']')?.split_once("..")?;
    Some((name, Some(first.parse().ok()?..=last.parse().ok()?), place))
}

fn first_word(text: &str) -> (&str, &str) {
    let (word, rest) = text.split_once(char::is_whitespace).unwrap_or((text, ""));
    (word, rest.trim())
}

fn shown(name: &str) -> String {
    format!("`{}`", printable(&shortened(name, 80)))
}
