//! The starters: a compiler for chapter 1 in each of four languages, for a student to go on from.

use crate::chapters::CHAPTERS;

/// A compiler that passes chapter 1 and no more.
pub struct Starter {
    /// The language that it is written in, in lower case.
    pub language: &'static str,
    files: &'static [(&'static str, &'static str)],
}

macro_rules! starter {
    ($language:literal: $($file:literal),*) => {
        Starter {
            language: $language,
            files: &[
                // Under its real name, it would apply to this repository too.
                (".gitignore", include_str!(concat!("../starters/", $language, "/gitignore"))),
                $(($file, include_str!(concat!("../starters/", $language, "/", $file))),)*
            ],
        }
    };
}

/// All of them.
pub static STARTERS: [Starter; 4] = [
    starter!("python": "README.md", "enkel.toml", "main.py", "lexer.py", "parse.py", "tree.py",
        "generator.py", "errors.py"),
    starter!("c": "README.md", "enkel.toml", "main.c", "lexer.c", "lexer.h", "parser.c", "parser.h",
        "tree.h", "generator.c", "generator.h", "support.c", "support.h"),
    starter!("java": "README.md", "enkel.toml", "Main.java", "Lexer.java", "Token.java",
        "Parser.java", "Program.java", "Statement.java", "Expression.java", "Generator.java",
        "CompileError.java"),
    starter!("rust": "README.md", "enkel.toml", "main.rs", "lexer.rs", "parser.rs", "tree.rs",
        "generator.rs", "error.rs"),
];

impl Starter {
    /// The path and the text of each file of a new student's folder, the chapters among them.
    pub fn files(&self) -> impl Iterator<Item = (&'static str, &'static str)> {
        self.files.iter().copied().chain(CHAPTERS.iter().map(|it| (it.path, it.page)))
    }
}
