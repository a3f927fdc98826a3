//! The grammar of conditions and expressions.

use crate::error::Checked;
use crate::operator::Operator;
use crate::parser::Parser;
use crate::token::TokenKind;
use crate::tree::{Expression, Place};

const COMPARISONS: &[(TokenKind, Operator)] = &[
    (TokenKind::Equal, Operator::Equal),
    (TokenKind::Hash, Operator::NotEqual),
    (TokenKind::Less, Operator::Less),
    (TokenKind::LessOrEqual, Operator::LessOrEqual),
    (TokenKind::Greater, Operator::Greater),
    (TokenKind::GreaterOrEqual, Operator::GreaterOrEqual),
];

const EXPRESSION_OPERATORS: &[(TokenKind, Operator)] = &[
    (TokenKind::Plus, Operator::Add),
    (TokenKind::Minus, Operator::Subtract),
    (TokenKind::Or, Operator::Or),
    (TokenKind::Xor, Operator::Xor),
];

const TERM_OPERATORS: &[(TokenKind, Operator)] = &[
    (TokenKind::Star, Operator::Multiply),
    (TokenKind::Slash, Operator::Divide),
    (TokenKind::Percent, Operator::Remainder),
    (TokenKind::And, Operator::And),
];

impl Parser<'_> {
    /// `condition = expression ( "=" | "#" | "<" | "<=" | ">" | ">=" ) expression`
    pub fn condition(&mut self) -> Checked<Expression> {
        let left = self.expression()?;
        let Some(comparison) = self.accept_operator(COMPARISONS) else {
            return Err(self.expected("a comparison"));
        };
        Ok(Expression::Binary(comparison, Box::new(left), Box::new(self.expression()?)))
    }

    /// `expression = [ "-" ] term { ( "+" | "-" | "or" | "xor" ) term }`
    pub fn expression(&mut self) -> Checked<Expression> {
        let mut left = if self.accept(TokenKind::Minus) {
            Expression::Negate(Box::new(self.term()?))
        } else {
            self.term()?
        };
        while let Some(operator) = self.accept_operator(EXPRESSION_OPERATORS) {
            left = Expression::Binary(operator, Box::new(left), Box::new(self.term()?));
        }
        Ok(left)
    }

    /// `term = factor { ( "*" | "/" | "%" | "and" ) factor }`
    fn term(&mut self) -> Checked<Expression> {
        let mut left = self.factor()?;
        while let Some(operator) = self.accept_operator(TERM_OPERATORS) {
            left = Expression::Binary(operator, Box::new(left), Box::new(self.factor()?));
        }
        Ok(left)
    }

    /// `factor = number | place | "(" expression ")"`
    pub fn factor(&mut self) -> Checked<Expression> {
        match self.peek().kind {
            TokenKind::Number(_) => Ok(Expression::Number(self.number()?)),
            TokenKind::Name => Ok(Expression::Place(self.place()?)),
            TokenKind::LeftParenthesis => {
                self.advance();
                let inner = self.nested(Self::expression)?;
                self.expect(TokenKind::RightParenthesis, "')'")?;
                Ok(inner)
            }
            _ => Err(self.expected("a number, a name or '('")),
        }
    }

    /// `place = name [ "." index ]`, where a dot that no index follows is the program's last
    pub fn place(&mut self) -> Checked<Place> {
        let name = self.name()?;
        let index_follows = matches!(self.peek_second(), TokenKind::Name | TokenKind::Number(_));
        if index_follows && self.accept(TokenKind::Dot) {
            return Ok(Place { name, index: Some(Box::new(self.index()?)) });
        }
        Ok(Place { name, index: None })
    }

    /// `index = name | number`
    fn index(&mut self) -> Checked<Expression> {
        match self.peek().kind {
            TokenKind::Name => Ok(Expression::Place(Place { name: self.name()?, index: None })),
            _ => Ok(Expression::Number(self.number()?)),
        }
    }

    fn accept_operator(&mut self, choices: &[(TokenKind, Operator)]) -> Option<Operator> {
        let &(_, operator) = choices.iter().find(|(kind, _)| *kind == self.peek().kind)?;
        self.advance();
        Some(operator)
    }
}
