/** An expression in the syntax tree, with a subclass for each kind. */
abstract class Expression {
    final int line;

    Expression(int line) {
        this.line = line;
    }

    static final class Number extends Expression {
        final int value;

        Number(int line, int value) {
            super(line);
            this.value = value;
        }
    }
}
