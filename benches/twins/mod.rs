//! Twins: an enkel0 program written out in a peer's language, as an able person would write it.
//!
//! `tree` reads the syntax, `outline` says what each name is, `idioms` finds function results and
//! counted loops, and `curly` and `lua` write the text. Left out are input, the library, nested
//! procedures, and addresses as numbers: an array is only indexed, or passed whole.

mod curly;
mod idioms;
mod liveness;
mod lua;
mod outline;
mod text;
mod tree;

use enkel_source::Source;

use self::outline::Program;
use crate::Result;

#[derive(Clone, Copy, PartialEq)]
pub enum Language {
    C,
    Java,
    JavaScript,
    LuaJit,
    Lua,
}

impl Language {
    pub const ALL: [Self; 5] = [Self::C, Self::Java, Self::JavaScript, Self::LuaJit, Self::Lua];

    pub fn extension(self) -> &'static str {
        match self {
            Self::C => "c",
            Self::Java => "java",
            Self::JavaScript => "js",
            Self::LuaJit => "jit.lua",
            Self::Lua => "lua",
        }
    }
}

/// The twin of the enkel0 program `text`, or why it has none.
pub fn generate(text: &str, language: Language) -> Result<String> {
    let json = enkel_compiler::tree_json(&Source::new("twin.e0", text))
        .map_err(|_| "it has a syntax error")?;
    let mut program = Program::new(serde_json::from_str(&json)?)?;
    idioms::apply(&mut program)?;
    Ok(match language {
        Language::C | Language::Java | Language::JavaScript => curly::write(&program, language),
        Language::LuaJit | Language::Lua => lua::write(&program, language, text),
    })
}
