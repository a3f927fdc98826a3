"""The lexer: it cuts source text into tokens, and drops spaces and comments."""

from errors import CompileError

KEYWORDS = {
    "and",
    "array",
    "begin",
    "call",
    "const",
    "do",
    "else",
    "emit",
    "end",
    "if",
    "is",
    "or",
    "print",
    "procedure",
    "return",
    "then",
    "var",
    "while",
    "xor",
}
# The first that fits is taken, so a sign must come before any that it starts with.
SIGNS = [";", "."]

# The other kinds of token. The kind of a keyword or a sign is its own text.
NAME = "name"
NUMBER = "number"
END_OF_FILE = "end of file"

LARGEST_NUMBER = 2_147_483_647

SPACES = set(" \t\n\v\f")
DIGITS = set("0123456789")
LETTERS = set("abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ")
WORD_CHARACTERS = LETTERS | DIGITS | {"_"}


class Token:
    def __init__(self, kind: str, text: str, line: int, value: int = 0) -> None:
        self.kind = kind
        self.text = text
        self.line = line
        self.value = value  # of a number


def lex(source: str) -> list[Token]:
    """Gives all the tokens. The last is END_OF_FILE."""
    lexer = Lexer(source)
    tokens = [lexer.token()]
    while tokens[-1].kind != END_OF_FILE:
        tokens.append(lexer.token())
    return tokens


class Lexer:
    def __init__(self, source: str) -> None:
        self.source = source
        self.position = 0
        self.line = 1

    def token(self) -> Token:
        self.skip_spaces_and_comments()
        if self.at_end():
            return Token(END_OF_FILE, "", self.line)
        if self.peek() in DIGITS:
            return self.number()
        if self.peek() in LETTERS:
            return self.word()
        return self.sign()

    # number = digit { digit }
    def number(self) -> Token:
        start = self.position
        value = 0
        while self.peek() in DIGITS:
            value = value * 10 + int(self.advance())
            if value > LARGEST_NUMBER:
                raise CompileError(self.line, "this number is too large")
        return Token(NUMBER, self.source[start : self.position], self.line, value)

    # word = letter { letter | digit | "_" }
    def word(self) -> Token:
        start = self.position
        while self.peek() in WORD_CHARACTERS:
            self.advance()
        text = self.source[start : self.position]
        return Token(text if text in KEYWORDS else NAME, text, self.line)

    def sign(self) -> Token:
        for sign in SIGNS:
            if self.accept(sign):
                return Token(sign, sign, self.line)
        raise CompileError(self.line, f"unexpected character {self.peek()!a}")

    def skip_spaces_and_comments(self) -> None:
        while True:
            if self.peek() in SPACES:
                self.advance()
            elif self.accept("//"):
                self.skip_line_comment()
            elif self.accept("/*"):
                self.skip_block_comment()
            else:
                return

    def skip_line_comment(self) -> None:
        while not self.at_end() and self.peek() != "\n":
            self.advance()

    def skip_block_comment(self) -> None:
        first_line = self.line
        while not self.accept("*/"):
            if self.at_end():
                raise CompileError(first_line, "this comment is never closed")
            self.advance()

    def at_end(self) -> bool:
        return self.position == len(self.source)

    def peek(self) -> str:
        """Gives the next character, or "" at the end."""
        return self.source[self.position : self.position + 1]

    def advance(self) -> str:
        character = self.peek()
        self.position += 1
        if character == "\n":
            self.line += 1
        return character

    def accept(self, text: str) -> bool:
        """Steps over `text` if it comes next."""
        found = self.source.startswith(text, self.position)
        if found:
            self.position += len(text)
        return found
