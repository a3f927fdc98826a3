//! Undeclared names: one error for each, with what was likely meant.

use std::collections::{HashMap, HashSet};

use enkel_source::words::slips_between;
use enkel_source::{Diagnostic, Source, Span};

use super::Facts;
use crate::ast::Name;
use crate::diagnose::fixes::space_before;
use crate::diagnose::report::Report;
use crate::lexer::Symbol;
use crate::library;
use crate::resolver::{ProcedureId, SemanticError, Value, ValueId};

/// Advice stops when this many declarations have been looked through for it.
const MOST_COMPARISONS: usize = 1_000_000;
/// How many further uses of a name are shown.
const MOST_USES_SHOWN: usize = 2;

/// What other languages call a value, and what to do in enkel0.
const FOREIGN_VALUES: &[(&[&str], &str)] = &[
    (&["true", "false"], "enkel0 has only numbers: 0 is false, and any other is true"),
    (&["result", "retval"], "the result of the latest call is in `rval`"),
    (&["read", "readint", "input"], "`call readint[]` reads a number, and `rval` then holds it"),
];

/// What other languages call a procedure, and what to do in enkel0.
const FOREIGN_PROCEDURES: &[(&[&str], &str)] = &[
    (&["writeln", "println", "printf"], "`print value` is a statement, and needs no `call`"),
    (
        &["read", "readln", "input", "scanf"],
        "the library reads with `readint[]`, `readline[buffer, size]` and `getc[]`",
    ),
    (&["getchar"], "the library has `getc[]`"),
    (&["sqrt"], "the library has `isqrt[n]`"),
    (&["len", "length"], "an array keeps no length: name its size with a `const`, and use that"),
    (&["rand", "randint"], "the library has `random[limit]`"),
];

/// Every use of one undeclared name.
struct Unknown {
    uses: Vec<Name>,
    role: Role,
}

/// What its first use takes it for.
#[derive(Clone, Copy)]
enum Role {
    Value { within: Option<ProcedureId> },
    Procedure { arguments: usize },
}

/// A declared name that is spelt much like an unknown one. The least is the likeliest.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Near<'a> {
    slips: usize,
    /// Whether it fits the use less well: it is in use already, or takes other arguments.
    is_unlikely: bool,
    spelling: &'a str,
    /// Where it is declared, if in this file.
    declaration: Option<Span>,
    is_unused: bool,
}

/// Reports each unknown name among `mistakes` once.
pub fn report(mistakes: &[&SemanticError], facts: &Facts, report: &mut Report) {
    let source = report.source().clone();
    let found = facts.found;
    let adviser = Adviser { facts, source: &source, mentions: found.mentions() };

    // A declaration that lacks its name may be the very one that is looked for.
    let mut nameless_values: HashMap<Option<ProcedureId>, usize> = HashMap::new();
    for value in found.values.iter().filter(|value| value.name.symbol == Symbol::MISSING) {
        *nameless_values.entry(value.owner).or_default() += 1;
    }
    let mut nameless_procedures =
        found.procedures.iter().filter(|it| it.name.symbol == Symbol::MISSING).count();

    let affordable = MOST_COMPARISONS / (found.values.len() + found.procedures.len() + 100);
    for (number, unknown) in gather(mistakes).iter().enumerate() {
        match unknown.role {
            Role::Value { within } => {
                let mut owners = found.enclosing(within).map(Some).chain([None]);
                let has_one = |owner: &_| nameless_values.get(owner).is_some_and(|&left| left > 0);
                if let Some(owner) = owners.find(has_one) {
                    nameless_values.entry(owner).and_modify(|left| *left -= 1);
                    continue;
                }
            }
            Role::Procedure { .. } if nameless_procedures > 0 => {
                nameless_procedures -= 1;
                continue;
            }
            Role::Procedure { .. } => {}
        }
        report.add(if number <= affordable {
            adviser.advised(unknown)
        } else {
            adviser.plain(unknown)
        });
    }
}

/// The unknown names in order of first use. Values and procedures are separate name spaces.
fn gather(mistakes: &[&SemanticError]) -> Vec<Unknown> {
    let (mut unknowns, mut places) = (Vec::new(), HashMap::new());
    for mistake in mistakes {
        let (name, role) = match **mistake {
            SemanticError::UnknownValue { name, within } => (name, Role::Value { within }),
            SemanticError::UnknownProcedure { name, arguments } => {
                (name, Role::Procedure { arguments })
            }
            _ => continue,
        };
        let key = (name.symbol, matches!(role, Role::Value { .. }));
        let place = *places.entry(key).or_insert_with(|| {
            unknowns.push(Unknown { uses: Vec::new(), role });
            unknowns.len() - 1
        });
        unknowns[place].uses.push(name);
    }
    unknowns
}

struct Adviser<'a> {
    facts: &'a Facts<'a>,
    source: &'a Source,
    mentions: Vec<u32>,
}

impl Adviser<'_> {
    fn plain(&self, Unknown { uses, role }: &Unknown) -> Diagnostic {
        let spelling = self.facts.tree.spelling(uses[0]);
        let error = match role {
            Role::Value { .. } => self.facts.about("E0201", uses[0], "is not declared"),
            Role::Procedure { .. } => {
                Diagnostic::error("E0202", format!("there is no procedure `{spelling}`"))
                    .at(uses[0].span)
            }
        };
        let further = uses[1..].iter().take(MOST_USES_SHOWN);
        let error =
            further.fold(error, |error, name| error.with_related(name.span, "also used here"));
        match uses.len() {
            count if count > 1 + MOST_USES_SHOWN => {
                error.with_note(format!("it is used {count} times in all"))
            }
            _ => error,
        }
    }

    fn advised(&self, unknown: &Unknown) -> Diagnostic {
        let (name, error) = (unknown.uses[0], self.plain(unknown));
        let (found, spelling) = (self.facts.found, self.facts.tree.spelling(name));
        let value =
            (0..).map(ValueId).zip(&found.values).find(|(_, it)| it.name.symbol == name.symbol);
        let procedure = found.procedures.iter().find(|it| it.name.symbol == name.symbol);
        let near = self.nearest(unknown);
        if let Some(near) = near.as_ref().filter(|near| near.is_unused) {
            return self.misspelt(unknown, near);
        }
        let foreign = |table: &[(&[&str], &'static str)]| {
            table
                .iter()
                .find(|(words, _)| words.contains(&&*spelling.to_lowercase()))
                .map(|it| it.1)
        };
        match (unknown.role, near) {
            (Role::Value { .. }, _) if let Some(procedure) = procedure => self
                .facts
                .about("E0201", name, "is a procedure, not a variable")
                .with_related(procedure.name.span, "declared here")
                .with_help(format!("`call {spelling}[...]` runs it, `return` in it gives a result, and `rval` holds that")),
            (Role::Procedure { .. }, _) if let Some((id, _)) = value => {
                let words = format!("is {}, not a procedure", self.facts.kind_of(id));
                self.facts.declared_at(self.facts.about("E0202", name, &words), id)
            }
            (Role::Value { .. }, _) if let Some(help) = foreign(FOREIGN_VALUES) => error.with_help(help),
            (Role::Procedure { .. }, _) if let Some(help) = foreign(FOREIGN_PROCEDURES) => error.with_help(help),
            (_, Some(near)) => self.misspelt(unknown, &near),
            (Role::Value { within }, None) => {
                let error = self.with_declaration(error, name, within);
                let Some((_, value)) = value else { return error };
                let owner = value.owner.map(|owner| self.facts.short_name(owner)).unwrap_or_default();
                let label = format!("this `{spelling}` exists only inside `{owner}`");
                if owner.is_empty() { error } else { error.with_related(value.name.span, label) }
            }
            (Role::Procedure { .. }, None) => {
                error.with_help("declare it with `procedure`; the library has none of that name")
            }
        }
    }

    /// One of two spellings is wrong: that of the uses, or that of a declaration which nothing uses.
    fn misspelt(&self, unknown: &Unknown, near: &Near) -> Diagnostic {
        let (name, meant, mut error) = (unknown.uses[0], near.spelling, self.plain(unknown));
        let spelling = self.facts.tree.spelling(name);
        match near.declaration {
            Some(declaration) if near.is_unused && unknown.uses.len() > 1 => {
                error.message = format!("`{meant}` is declared, but the program uses `{spelling}`");
                error
                    .at(declaration)
                    .with_label("nothing uses this")
                    .with_related(name.span, "and this is not declared")
                    .with_help(format!("did you mean to declare `{spelling}`?"))
                    .with_fix(declaration, spelling)
            }
            declaration => {
                error
                    .related
                    .extend(declaration.map(|span| (span, format!("`{meant}` is declared here"))));
                if near.slips == 0 {
                    error = error.with_note("capitals and small letters make different names");
                }
                error.with_help(format!("did you mean `{meant}`?")).with_fix(name.span, meant)
            }
        }
    }

    fn nearest(&self, unknown: &Unknown) -> Option<Near<'_>> {
        let Facts { tree, found, .. } = self.facts;
        let written = tree.spelling(unknown.uses[0]);
        let near = |spelling, declaration, is_unused: bool, fits: bool| {
            let slips = slips_between(written, spelling)?;
            // Any two letters are one slip apart, which says little.
            let is_telling = slips == 0 || is_unused || written.len().max(spelling.len()) > 1;
            let is_unlikely = !fits;
            (is_telling && !spelling.is_empty()).then_some(Near {
                slips,
                is_unlikely,
                spelling,
                declaration,
                is_unused,
            })
        };
        match unknown.role {
            Role::Value { within } => {
                let open: HashSet<_> = found.enclosing(within).collect();
                let values = found.values.iter().zip(&self.mentions).enumerate();
                let visible =
                    values.filter(|(_, (it, _))| it.owner.is_none_or(|id| open.contains(&id)));
                let compare = |(index, (value, &mentions)): (usize, (&Value, &u32))| {
                    let declaration = (index > 0).then_some(value.name.span);
                    let is_unused = declaration.is_some() && mentions == 1;
                    near(tree.spelling(value.name), declaration, is_unused, is_unused)
                };
                visible.filter_map(compare).min()
            }
            Role::Procedure { arguments } => {
                let own = found.procedures.iter().filter_map(|it| {
                    let is_unused = !it.is_called;
                    near(
                        tree.spelling(it.name),
                        Some(it.name.span),
                        is_unused,
                        it.parameters == arguments,
                    )
                });
                let offered = library::offered().filter_map(|(tree, it)| {
                    near(tree.spelling(it.name), None, false, it.parameters.len() == arguments)
                });
                own.chain(offered).min()
            }
        }
    }

    /// Adds the advice, and the edit, to declare `name` in the block where it is used.
    fn with_declaration(
        &self,
        error: Diagnostic,
        name: Name,
        within: Option<ProcedureId>,
    ) -> Diagnostic {
        let Facts { tree, procedures, .. } = self.facts;
        let block = within.map_or(&tree.block, |id| &procedures[id.0 as usize].block);
        let spelling = tree.spelling(name);
        let after_name = &self.source.text()[name.span.range().end..];
        if after_name
            .strip_prefix('.')
            .is_some_and(|rest| rest.starts_with(|it: char| it.is_alphanumeric() || it == '('))
        {
            return error
                .with_help(format!("declare it with its size, as in `array {spelling}:10;`"));
        }
        if block.arrays.iter().any(|array| tree[array.size].span == name.span) {
            return error.with_help(format!("declare it first, as in `const {spelling} = 10;`"));
        }
        if let Some(last) = block.variables.last() {
            let gap = Span { start: last.span.end, end: last.span.end };
            return error
                .with_help("add it to the names after `var`")
                .with_fix(gap, format!(", {spelling}"));
        }
        let start = block.procedures.first().map_or(tree[block.body].span, |it| it.heading).start;
        let fix = format!("var {spelling};{}", space_before(self.source, start));
        error
            .with_help(format!("declare it with `var {spelling};`"))
            .with_fix(Span { start, end: start }, fix)
    }
}
