//! The error with which any stage refuses a program.

pub type Checked<T> = Result<T, CompileError>;

#[derive(Debug)]
pub struct CompileError {
    pub line: usize,
    pub message: String,
}

impl CompileError {
    pub fn new(line: usize, message: impl Into<String>) -> Self {
        let message = message.into();
        Self { line, message }
    }
}
