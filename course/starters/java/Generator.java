/** The code generator: it walks the tree, and writes assembly for a stack machine. */
final class Generator {
    private final StringBuilder assembly = new StringBuilder();

    private Generator() {}

    static String generate(Program program) {
        Generator generator = new Generator();
        generator.program(program);
        return generator.assembly.toString();
    }

    private void program(Program program) {
        label("START");
        statement(program.body);
        instruction("HALT");
    }

    /** The code of a statement leaves the stack as it found it. */
    private void statement(Statement statement) {
        sourceLine(statement.line);
        if (statement instanceof Statement.Print) {
            expression(((Statement.Print) statement).value);
            instruction("PRINT");
        } else if (statement instanceof Statement.Emit) {
            expression(((Statement.Emit) statement).value);
            instruction("EMIT");
        } else if (statement instanceof Statement.Compound) {
            for (Statement inner : ((Statement.Compound) statement).statements) {
                statement(inner);
            }
        } else {
            throw new AssertionError("no code for " + statement.getClass());
        }
    }

    /** The code of an expression pushes one value. */
    private void expression(Expression expression) {
        if (expression instanceof Expression.Number) {
            instruction("SET " + ((Expression.Number) expression).value);
        } else {
            throw new AssertionError("no code for " + expression.getClass());
        }
    }

    private void instruction(String text) {
        assembly.append("    " + text + "\n");
    }

    private void label(String name) {
        assembly.append(name + ":\n");
    }

    /** Tells enkel's debugger which line the next instructions come from. */
    private void sourceLine(int line) {
        assembly.append("    # @line " + line + "\n");
    }
}
