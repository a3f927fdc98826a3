/** A token: one number, word or symbol of the source. */
final class Token {
    enum Kind {
        NUMBER,
        NAME,
        BEGIN,
        EMIT,
        END,
        PRINT,
        SEMICOLON,
        DOT,
        END_OF_FILE,
    }

    final Kind kind;
    final String text;
    final int line;
    /** The value of a number; otherwise 0. */
    final int value;

    Token(Kind kind, String text, int line, int value) {
        this.kind = kind;
        this.text = text;
        this.line = line;
        this.value = value;
    }

    Token(Kind kind, String text, int line) {
        this(kind, text, line, 0);
    }
}
