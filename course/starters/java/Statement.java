import java.util.List;

/** A statement in the syntax tree, with a subclass for each kind. */
abstract class Statement {
    final int line;

    Statement(int line) {
        this.line = line;
    }

    static final class Print extends Statement {
        final Expression value;

        Print(int line, Expression value) {
            super(line);
            this.value = value;
        }
    }

    static final class Emit extends Statement {
        final Expression value;

        Emit(int line, Expression value) {
            super(line);
            this.value = value;
        }
    }

    /** begin ... end */
    static final class Compound extends Statement {
        final List<Statement> statements;

        Compound(int line, List<Statement> statements) {
            super(line);
            this.statements = statements;
        }
    }
}
