"""The syntax tree: a class for each kind of expression and statement."""

# These are plain classes because importing dataclasses would slow every run,
# and one check runs the compiler hundreds of times.


class Expression:
    def __init__(self, line: int) -> None:
        self.line = line


class Number(Expression):
    def __init__(self, line: int, value: int) -> None:
        super().__init__(line)
        self.value = value


class Statement:
    def __init__(self, line: int) -> None:
        self.line = line


class Print(Statement):
    def __init__(self, line: int, value: Expression) -> None:
        super().__init__(line)
        self.value = value


class Emit(Statement):
    def __init__(self, line: int, value: Expression) -> None:
        super().__init__(line)
        self.value = value


class Compound(Statement):
    """begin ... end"""

    def __init__(self, line: int, statements: list[Statement]) -> None:
        super().__init__(line)
        self.statements = statements


class Program:
    def __init__(self, body: Statement) -> None:
        self.body = body
