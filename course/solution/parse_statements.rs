//! The grammar of statements. The first token chooses the rule, which then steps over it.

use crate::error::Checked;
use crate::parser::Parser;
use crate::token::TokenKind;
use crate::tree::Statement;

impl Parser<'_> {
    /// `statement = assignment | print | emit | compound | if | while | do | call | return`
    pub fn statement(&mut self) -> Checked<Statement> {
        let rule = match self.peek().kind {
            TokenKind::Name => Self::assignment,
            TokenKind::Print => Self::print,
            TokenKind::Emit => Self::emit,
            TokenKind::Begin => Self::compound,
            TokenKind::If => Self::if_then,
            TokenKind::While => Self::while_do,
            TokenKind::Do => Self::do_while,
            TokenKind::Call => Self::call,
            TokenKind::Return => Self::return_statement,
            _ => return Err(self.expected("a statement")),
        };
        self.nested(rule)
    }

    /// `assignment = place "is" expression`
    fn assignment(&mut self) -> Checked<Statement> {
        let target = self.place()?;
        self.expect(TokenKind::Is, "'is'")?;
        Ok(Statement::Assign(target, self.expression()?))
    }

    /// `print = "print" factor`
    fn print(&mut self) -> Checked<Statement> {
        self.advance();
        Ok(Statement::Print(self.factor()?))
    }

    /// `emit = "emit" factor`
    fn emit(&mut self) -> Checked<Statement> {
        self.advance();
        Ok(Statement::Emit(self.factor()?))
    }

    /// `compound = "begin" statement { ";" statement } "end"`
    fn compound(&mut self) -> Checked<Statement> {
        self.advance();
        let statements = self.list(Self::statement, TokenKind::Semicolon)?;
        self.expect(TokenKind::End, "';' or 'end'")?;
        Ok(Statement::Compound(statements))
    }

    /// `if = "if" condition "then" statement [ "else" statement ]`
    fn if_then(&mut self) -> Checked<Statement> {
        self.advance();
        let condition = self.condition()?;
        self.expect(TokenKind::Then, "'then'")?;
        let then = Box::new(self.statement()?);
        let otherwise =
            if self.accept(TokenKind::Else) { Some(Box::new(self.statement()?)) } else { None };
        Ok(Statement::If { condition, then, otherwise })
    }

    /// `while = "while" condition "do" statement`
    fn while_do(&mut self) -> Checked<Statement> {
        self.advance();
        let condition = self.condition()?;
        self.expect(TokenKind::Do, "'do'")?;
        Ok(Statement::While { condition, body: Box::new(self.statement()?) })
    }

    /// `do = "do" statement "while" condition`
    fn do_while(&mut self) -> Checked<Statement> {
        self.advance();
        let body = Box::new(self.statement()?);
        self.expect(TokenKind::While, "'while'")?;
        Ok(Statement::DoWhile { body, condition: self.condition()? })
    }

    /// `call = "call" name "[" [ factor { "," factor } ] "]"`
    fn call(&mut self) -> Checked<Statement> {
        self.advance();
        let name = self.name()?;
        Ok(Statement::Call { name, arguments: self.bracketed_list(Self::factor)? })
    }

    /// `return = "return" [ factor ]`
    fn return_statement(&mut self) -> Checked<Statement> {
        self.advance();
        let result = match self.peek().kind {
            TokenKind::Name | TokenKind::Number(_) | TokenKind::LeftParenthesis => {
                Some(self.factor()?)
            }
            _ => None,
        };
        Ok(Statement::Return(result))
    }
}
