"""An enkel0 compiler: it reads a source file, and prints assembly."""

import sys

from errors import CompileError
from generator import generate
from lexer import lex
from parse import parse


def compile_source(source: str) -> str:
    tokens = lex(source)
    program = parse(tokens)
    return generate(program)


def main() -> int:
    if len(sys.argv) != 2:
        print("usage: main.py FILE", file=sys.stderr)
        return 2
    try:
        # This drops a byte-order mark, and makes every line end in "\n".
        # Comments may hold bytes that are not UTF-8.
        with open(sys.argv[1], encoding="utf-8", errors="replace") as file:
            source = file.read().removeprefix("\ufeff")
    except OSError as error:
        print(f"cannot read {sys.argv[1]}: {error.strerror}", file=sys.stderr)
        return 2

    # Each level of nesting takes a few calls, and Python stops at 1,000 calls.
    sys.setrecursionlimit(10_000)
    try:
        assembly = compile_source(source)
    except CompileError as error:
        print(f"line {error.line}: {error.message}", file=sys.stderr)
        return 1
    print(assembly)
    return 0


if __name__ == "__main__":
    sys.exit(main())
