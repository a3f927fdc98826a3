//! Compilers to test the course with, each a function.

use std::convert::Infallible;
use std::ops::ControlFlow;

use enkel_compiler::{Options, compile};
use enkel_course::check::{Plan, Report, check};
use enkel_course::paper::Setting;
use enkel_course::stages::Stage;
use enkel_course::student::{Compiled, Ending, Student};
use enkel_source::Source;

pub const SETTING: Setting = Setting { stage: Stage::Code, given: None, seed: 1, programs: 8 };

pub struct Function<F>(pub F);

impl<F: Fn(&str) -> Ending> Student for Function<F> {
    type Error = Infallible;

    fn compile_each(
        &self,
        texts: &[&str],
        take: &mut dyn FnMut(Compiled) -> ControlFlow<()>,
    ) -> Result<(), Infallible> {
        let compiled = |text: &&str| Compiled { ending: self.0(text), messages: String::new() };
        let _ = texts.iter().map(compiled).try_for_each(take);
        Ok(())
    }
}

pub fn checked(last_chapter: u8, setting: Setting, compiler: impl Fn(&str) -> Ending) -> Report {
    let plan = Plan { last_chapter, setting, earlier: None };
    let Ok(report) = check(&Function(compiler), &plan, &mut |_| {});
    report
}

pub fn plain(text: &str) -> Ending {
    enkelc(text, false)
}

pub fn optimising(text: &str) -> Ending {
    enkelc(text, true)
}

fn enkelc(text: &str, optimise: bool) -> Ending {
    let (source, mut options) = (Source::new("a.e0", text), Options::default());
    options.optimise = optimise;
    let compilation = compile(&source, &options);
    let error = compilation.diagnostics.iter().find(|diagnostic| diagnostic.is_error());
    match compilation.program {
        Some(program) => Ending::Wrote(enkel_bytecode::disassemble(&program).into_bytes()),
        None => Ending::Refused { line: source.line_of(error.unwrap().span.unwrap().start) },
    }
}

/// `enkelc` with a bug: it writes `wrong` wherever it should write `right`.
pub fn writing(wrong: &str, right: &str) -> impl Fn(&str) -> Ending {
    move |text| match plain(text) {
        Ending::Wrote(code) => {
            Ending::Wrote(String::from_utf8(code).unwrap().replace(right, wrong).into_bytes())
        }
        refusal => refusal,
    }
}
