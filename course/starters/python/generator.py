"""The code generator: it walks the tree, and writes assembly for a stack machine."""

import tree


def generate(program: tree.Program) -> str:
    generator = Generator()
    generator.program(program)
    return "\n".join(generator.lines)


class Generator:
    def __init__(self) -> None:
        self.lines: list[str] = []

    def program(self, program: tree.Program) -> None:
        self.label("START")
        self.statement(program.body)
        self.instruction("HALT")

    def statement(self, statement: tree.Statement) -> None:
        """The code of a statement leaves the stack as it found it."""
        self.source_line(statement.line)
        if isinstance(statement, tree.Print):
            self.expression(statement.value)
            self.instruction("PRINT")
        elif isinstance(statement, tree.Emit):
            self.expression(statement.value)
            self.instruction("EMIT")
        elif isinstance(statement, tree.Compound):
            for inner in statement.statements:
                self.statement(inner)
        else:
            raise NotImplementedError(type(statement).__name__)

    def expression(self, expression: tree.Expression) -> None:
        """The code of an expression pushes one value."""
        if isinstance(expression, tree.Number):
            self.instruction(f"SET {expression.value}")
        else:
            raise NotImplementedError(type(expression).__name__)

    def instruction(self, text: str) -> None:
        self.lines.append(f"    {text}")

    def label(self, name: str) -> None:
        self.lines.append(f"{name}:")

    def source_line(self, line: int) -> None:
        """Tells enkel's debugger which line the next instructions come from."""
        self.lines.append(f"    # @line {line}")
