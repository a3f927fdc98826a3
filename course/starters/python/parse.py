"""The parser: recursive descent, with a method for each rule of the grammar."""

import tree
from errors import CompileError
from lexer import END_OF_FILE, NUMBER, Token

# Without a limit, a program could nest deeply enough to overflow the parser's stack.
DEEPEST_NESTING = 1000


def parse(tokens: list[Token]) -> tree.Program:
    return Parser(tokens).program()


class Parser:
    def __init__(self, tokens: list[Token]) -> None:
        self.tokens = tokens
        self.position = 0
        self.depth = 0

    # program = statement "."
    def program(self) -> tree.Program:
        body = self.statement()
        self.expect(".", "'.'")
        self.expect(END_OF_FILE, "nothing after the final '.'")
        return tree.Program(body)

    # statement = "print" factor | "emit" factor | compound
    def statement(self) -> tree.Statement:
        line = self.peek().line
        if self.accept("print"):
            return tree.Print(line, self.factor())
        if self.accept("emit"):
            return tree.Emit(line, self.factor())
        if self.peek().kind == "begin":
            return self.compound()
        raise self.expected("a statement")

    # compound = "begin" statement { ";" statement } "end"
    def compound(self) -> tree.Statement:
        line = self.expect("begin", "'begin'").line
        self.depth += 1
        if self.depth > DEEPEST_NESTING:
            raise CompileError(line, "this is nested too deeply")
        statements = [self.statement()]
        while self.accept(";"):
            statements.append(self.statement())
        self.expect("end", "';' or 'end'")
        self.depth -= 1
        return tree.Compound(line, statements)

    # factor = number
    def factor(self) -> tree.Expression:
        number = self.expect(NUMBER, "a number")
        return tree.Number(number.line, number.value)

    def peek(self) -> Token:
        return self.tokens[self.position]

    def advance(self) -> Token:
        """Takes the next token, but never steps past the end of the file."""
        token = self.peek()
        if token.kind != END_OF_FILE:
            self.position += 1
        return token

    def accept(self, kind: str) -> bool:
        """Takes the next token if it is of this kind."""
        found = self.peek().kind == kind
        if found:
            self.advance()
        return found

    def expect(self, kind: str, wanted: str) -> Token:
        """Takes the next token, which must be of this kind."""
        if self.peek().kind != kind:
            raise self.expected(wanted)
        return self.advance()

    def expected(self, wanted: str) -> CompileError:
        token = self.peek()
        found = f"'{token.text}'"
        if token.kind == END_OF_FILE:
            found = "the end of the file"
        return CompileError(token.line, f"expected {wanted}, found {found}")
