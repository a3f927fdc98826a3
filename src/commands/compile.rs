//! `enkelc`, which writes the chosen stage of source, assembly or bytecode.

use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};

use clap::builder::{PossibleValue, PossibleValuesParser};
use clap::{Args, ValueEnum};
use enkel_bytecode::{
    ANALYSES, Program, classic_warnings, disassemble_with, flow_graph_with, write_bin,
    write_classic, write_classic_assembly,
};
use enkel_compiler::Target;
use enkel_loader::{Input, Kind, Loader, second_opinion};
use enkel_source::words::byte_size;
use enkel_source::{Diagnostic, Source};

use crate::failure::{Failure, Result, Status};
use crate::flags::CompileFlags;
use crate::input::{self, MOST_BYTES, is_dash};
use crate::load::{self, refusal};
use crate::report::{Reporter, tell};
use crate::{output, second_thread, slips};

pub(super) const EXAMPLES: &str = "\
Examples:
  enkelc hello.e0                  write hello.bin, for `enkelvm hello.bin`
  enkelc hello.e0 --emit asm       show the instructions for each line
  enkelc hello.bin --emit asm      disassemble
  enkelc count.asm -o count.bin    assemble
  enkelc hello.e0 --target ewvm    write hello.vm, for EWVM
  enkelc hello.e0 --emit cfg | dot -Tsvg -o hello.svg
  enkelc hello.e0 --emit asm --analysis liveness

Exit status: 0 success, 1 the program was refused, 2 bad command line or file.";

/// No longer expression is quoted in a message.
const LONGEST_EXPRESSION: usize = 200;

#[derive(Args)]
pub(crate) struct Compile {
    /// Source (.e0, .p), assembly (.a, .asm) or bytecode (.bin, .b); `-` is standard input
    file: PathBuf,

    /// Where to write; `-` is standard output [default: `bin` beside FILE, text to standard output]
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,

    /// What to write
    #[arg(long, value_name = "STAGE", default_value = "bin")]
    emit: Emit,

    /// Write what a flow analysis finds into each basic block, with `--emit cfg` or `asm`
    #[arg(long, value_name = "NAME", value_parser = analysis_parser(), conflicts_with = "target")]
    analysis: Option<String>,

    #[command(flatten)]
    compiling: CompileFlags,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Emit {
    /// Bytecode for enkelvm, with debug information, or the file of the `--target`
    Bin,
    /// Assembly, with the source lines as comments
    Asm,
    /// A .b file for the original machine
    Classic,
    /// Assembly for the original assembler
    ClassicAsm,
    /// What the lexer makes of the source
    Tokens,
    /// The syntax tree
    Ast,
    /// The tokens as JSON, in a stable form
    TokensJson,
    /// The syntax tree as JSON, in a stable form
    AstJson,
    /// The control-flow graph, for Graphviz
    Cfg,
}

fn analysis_parser() -> PossibleValuesParser {
    PossibleValuesParser::new(ANALYSES.iter().map(|it| PossibleValue::new(it.name).help(it.help)))
}

impl Compile {
    pub(crate) fn execute(self, reporter: Reporter) -> Result {
        if self.analysis.is_some() && !matches!(self.emit, Emit::Asm | Emit::Cfg) {
            let message = "`--analysis` is shown in a listing or a graph";
            return Err(Failure::usage(message, "add `--emit asm` or `--emit cfg`"));
        }
        let target = self.compiling.target()?;
        let input = input::read(&self.file)?;
        let destination = self.destination(target)?;
        let mut settings = self.compiling.settings()?;
        settings.options.join = second_thread::for_file(&input);
        let mut loader = Loader::new(settings);
        let kind = Kind::of(&input, None);
        let bytes = self.translate(&input, kind, target, &mut loader).or_else(|failure| {
            // A program for another machine is told so, and spared a screen of syntax errors.
            match second_opinion(&input, kind)[..] {
                [guest @ Kind::Guest(_)] => self.translate(&input, guest, target, &mut loader),
                _ => Err(failure),
            }
        });
        loader.passes.as_deref().into_iter().for_each(tell);
        let bytes = bytes.map_err(|failure| self.advise_on_expression(failure, &input))?;
        if self.emit == Emit::Bin && bytes.len() > MOST_BYTES {
            loader.admit(vec![too_large_to_load(&destination)])?;
        }
        if let Some(help) = self.misnamed(&destination, target) {
            let warning = Diagnostic::warning("W0011", "the extension is not that of the output");
            let warning = warning.with_help(help).in_file(&destination.to_string_lossy());
            loader.admit(vec![warning])?;
        }
        loader.admit(Vec::from_iter(self.output.as_deref().and_then(slips::joined_output)))?;
        reporter.report(&loader.warnings);
        output::write(&destination, &bytes)
    }

    /// Who asks for tokens or a tree may well give an expression alone, as a textbook does.
    fn advise_on_expression(&self, mut failure: Failure, input: &Input) -> Failure {
        if matches!(self.emit, Emit::Tokens | Emit::Ast | Emit::TokensJson | Emit::AstJson)
            && let Some(program) = input.text().ok().and_then(|text| printing(text.text()))
            && let Some(first) = failure.diagnostics.first_mut()
        {
            // With a digit at its start, it was taken for classic bytecode.
            if first.span.is_none() {
                first.message = "this is an expression, not a whole program".to_owned();
            }
            first.help = Some(format!("a program that prints this expression is `{program}`"));
            first.fix = None;
            failure.diagnostics.truncate(1);
        }
        failure
    }

    fn destination(&self, target: Option<Target>) -> Result<PathBuf> {
        let path = match &self.output {
            Some(path) => path.clone(),
            None if self.emit == Emit::Bin && !is_dash(&self.file) => {
                self.file.with_extension(target.map_or("bin", Target::extension))
            }
            None => PathBuf::from("-"),
        };
        let is_input = output::would_overwrite(&path, &self.file);
        let is_slip = self.misnamed(&path, target).is_some()
            && !matches!(Kind::by_extension(&path), Some(Kind::Bin));
        if is_input || (is_slip && path.is_file()) {
            let victim = if is_input { "the input" } else { "this source file" };
            let error = Diagnostic::error("E0008", format!("the output would overwrite {victim}"))
                .with_help("name another file with `-o`, or see the code with `--emit asm`");
            return Err(Failure::new(Status::Usage, error.in_file(&path.to_string_lossy())));
        }
        // The lines of a Wheel image end in CR alone, so each would overwrite the one before.
        let is_binary = self.emit == Emit::Bin && target.is_none_or(|it| it == Target::Wheel);
        if is_binary && is_dash(&path) && io::stdout().is_terminal() {
            let help = "name a file with `-o`, or see the code with `--emit asm`";
            return Err(Failure::usage("bytecode is not written to a terminal", help));
        }
        Ok(path)
    }

    /// Advice, if the extension of `path` promises another kind of program than what is written.
    fn misnamed(&self, path: &Path, target: Option<Target>) -> Option<String> {
        let flags = match (Kind::by_extension(path)?, self.emit) {
            (Kind::Bin, Emit::Bin) | (Kind::Assembly, Emit::Asm | Emit::ClassicAsm) => return None,
            (Kind::Classic, Emit::Classic) => return None,
            (Kind::Guest(guest), Emit::Bin | Emit::Asm)
                if target.is_some_and(|it| it.name() == guest.name) =>
            {
                return None;
            }
            (Kind::Bin, _) => "--emit bin".to_owned(),
            (Kind::Assembly, _) => "--emit asm".to_owned(),
            (Kind::Classic, _) => "--emit classic".to_owned(),
            (Kind::Guest(guest), _) if Target::named(guest.name).is_some() => {
                format!("--target {}", guest.name)
            }
            _ => return Some("`enkelc` writes no such file; choose another extension".to_owned()),
        };
        Some(format!("the name does not choose the format; for such a file, use `{flags}`"))
    }

    fn translate(
        &self,
        input: &Input,
        kind: Kind,
        target: Option<Target>,
        loader: &mut Loader,
    ) -> Result<Vec<u8>> {
        let program = |loader: &mut Loader| loader.program(input, kind).map_err(refusal);
        let analysis = ANALYSES.iter().find(|it| self.analysis.as_deref() == Some(it.name));
        Ok(match (self.emit, target) {
            (Emit::Tokens, _) => enkel_compiler::show_tokens(&source(input, kind)?)?.into(),
            (Emit::Ast, _) => enkel_compiler::show_tree(&source(input, kind)?)?.into(),
            (Emit::TokensJson, _) => enkel_compiler::tokens_json(&source(input, kind)?)?.into(),
            (Emit::AstJson, _) => enkel_compiler::tree_json(&source(input, kind)?)?.into(),
            (Emit::Bin | Emit::Asm, Some(target)) => {
                let program = program(loader)?;
                let translation = loader.translation(input, &program, target)?;
                if self.emit == Emit::Bin { translation.file } else { translation.listing.into() }
            }
            (Emit::Classic | Emit::ClassicAsm | Emit::Cfg, Some(_)) => {
                let message = "only enkel0 bytecode has a classic form and a control-flow graph";
                return Err(Failure::usage(message, "leave out `--target`, or use `--emit asm`"));
            }
            (Emit::Bin, None) => write_bin(&program(loader)?),
            (Emit::Asm, None) => disassemble_with(&program(loader)?, analysis).into(),
            (Emit::Cfg, None) => flow_graph_with(&program(loader)?, analysis).into(),
            (Emit::Classic | Emit::ClassicAsm, None) => {
                self.for_original_tools(&program(loader)?, input, loader)?
            }
        })
    }

    fn for_original_tools(
        &self,
        program: &Program,
        input: &Input,
        loader: &mut Loader,
    ) -> Result<Vec<u8>> {
        let write = if self.emit == Emit::Classic { write_classic } else { write_classic_assembly };
        let text = write(program).map_err(|error| vec![input.named_in(*error)])?;
        loader
            .admit(classic_warnings(program).into_iter().map(|it| input.named_in(it)).collect())?;
        Ok(text.into())
    }
}

fn source(input: &Input, kind: Kind) -> Result<Source> {
    match kind {
        Kind::Source => Ok(input.text()?),
        _ => Err(load::wrong_kind(
            &input.name,
            "only enkel0 source has tokens and a syntax tree",
            "`--emit asm` and `--emit cfg` work on assembly and bytecode too",
        )),
    }
}

/// The program that prints `text`, if that is one short expression.
fn printing(text: &str) -> Option<String> {
    let expression = text.trim().trim_end_matches(['.', ';']).trim_end();
    if expression.len() > LONGEST_EXPRESSION {
        return None;
    }
    let program = format!("print {}.", Vec::from_iter(expression.lines()).join(" "));
    enkel_compiler::show_tree(&Source::new("", &*program)).is_ok().then_some(program)
}

fn too_large_to_load(path: &Path) -> Diagnostic {
    let message =
        format!("this file is larger than the {} that `enkelvm` reads", byte_size(MOST_BYTES));
    Diagnostic::warning("W0010", message)
        .with_help("run the source with `enkel run`, which needs no bytecode file")
        .in_file(&path.to_string_lossy())
}
