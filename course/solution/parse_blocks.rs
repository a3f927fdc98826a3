//! The grammar of programs, blocks and declarations.

use crate::error::Checked;
use crate::parser::{Parser, Rule};
use crate::token::TokenKind;
use crate::tree::{Array, Block, Constant, Procedure};

impl<'a> Parser<'a> {
    /// `program = block "."`
    pub fn program(&mut self) -> Checked<Block> {
        let block = self.block()?;
        self.expect(TokenKind::Dot, "'.'")?;
        self.expect(TokenKind::EndOfFile, "nothing after the final '.'")?;
        Ok(block)
    }

    /// `block = [ constants ] [ arrays ] [ variables ] { procedure } statement`
    fn block(&mut self) -> Checked<Block> {
        let constants = self.declarations(TokenKind::Const, Self::constant)?;
        let arrays = self.declarations(TokenKind::Array, Self::array)?;
        let variables = self.declarations(TokenKind::Var, Self::name)?;
        let mut procedures = Vec::new();
        while self.peek().kind == TokenKind::Procedure {
            procedures.push(self.procedure()?);
        }
        let body = self.statement()?;
        Ok(Block { constants, arrays, variables, procedures, body })
    }

    /// `[ keyword item { "," item } ";" ]`, the form of `constants`, `arrays` and `variables`
    fn declarations<T>(&mut self, keyword: TokenKind, item: Rule<'a, T>) -> Checked<Vec<T>> {
        if !self.accept(keyword) {
            return Ok(Vec::new());
        }
        let items = self.list(item, TokenKind::Comma)?;
        self.expect(TokenKind::Semicolon, "',' or ';'")?;
        Ok(items)
    }

    /// `constant = name "=" number`
    fn constant(&mut self) -> Checked<Constant> {
        let name = self.name()?;
        self.expect(TokenKind::Equal, "'='")?;
        Ok(Constant { name, value: self.number()? })
    }

    /// `array = name ( ":" | "=" ) number`
    fn array(&mut self) -> Checked<Array> {
        let name = self.name()?;
        if !self.accept(TokenKind::Colon) {
            self.expect(TokenKind::Equal, "':' or '='")?;
        }
        let size_line = self.peek().line;
        Ok(Array { name, size: self.number()?, size_line })
    }

    /// `procedure = "procedure" name "[" [ name { "," name } ] "]" ";" block ";"`
    fn procedure(&mut self) -> Checked<Procedure> {
        self.advance();
        let name = self.name()?;
        let parameters = self.bracketed_list(Self::name)?;
        self.expect(TokenKind::Semicolon, "';'")?;
        let block = self.nested(Self::block)?;
        self.expect(TokenKind::Semicolon, "';'")?;
        Ok(Procedure { name, parameters, block })
    }
}
