/** A token: one number, word or sign of the source. */
final class Token {
    enum Kind {
        NUMBER,
        NAME,
        AND,
        ARRAY,
        BEGIN,
        CALL,
        CONST,
        DO,
        ELSE,
        EMIT,
        END,
        IF,
        IS,
        OR,
        PRINT,
        PROCEDURE,
        RETURN,
        THEN,
        VAR,
        WHILE,
        XOR,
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
