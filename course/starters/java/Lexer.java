import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** The lexer: it cuts source text into tokens, and drops spaces and comments. */
final class Lexer {
    private static final Map<String, Token.Kind> KEYWORDS = Map.ofEntries(
            Map.entry("and", Token.Kind.AND),
            Map.entry("array", Token.Kind.ARRAY),
            Map.entry("begin", Token.Kind.BEGIN),
            Map.entry("call", Token.Kind.CALL),
            Map.entry("const", Token.Kind.CONST),
            Map.entry("do", Token.Kind.DO),
            Map.entry("else", Token.Kind.ELSE),
            Map.entry("emit", Token.Kind.EMIT),
            Map.entry("end", Token.Kind.END),
            Map.entry("if", Token.Kind.IF),
            Map.entry("is", Token.Kind.IS),
            Map.entry("or", Token.Kind.OR),
            Map.entry("print", Token.Kind.PRINT),
            Map.entry("procedure", Token.Kind.PROCEDURE),
            Map.entry("return", Token.Kind.RETURN),
            Map.entry("then", Token.Kind.THEN),
            Map.entry("var", Token.Kind.VAR),
            Map.entry("while", Token.Kind.WHILE),
            Map.entry("xor", Token.Kind.XOR));

    /** The first that fits is taken, so a sign must come before any that it starts with. */
    private static final List<Map.Entry<String, Token.Kind>> SIGNS = List.of(
            Map.entry(";", Token.Kind.SEMICOLON),
            Map.entry(".", Token.Kind.DOT));

    private final String source;
    private int position = 0;
    private int line = 1;

    private Lexer(String source) {
        this.source = source;
    }

    /** Gives all the tokens. The last is END_OF_FILE. */
    static List<Token> lex(String source) {
        Lexer lexer = new Lexer(source);
        List<Token> tokens = new ArrayList<>();
        Token token;
        do {
            token = lexer.token();
            tokens.add(token);
        } while (token.kind != Token.Kind.END_OF_FILE);
        return tokens;
    }

    private Token token() {
        skipSpacesAndComments();
        if (atEnd()) {
            return new Token(Token.Kind.END_OF_FILE, "", line);
        }
        if (isDigit(peek())) {
            return number();
        }
        if (isLetter(peek())) {
            return word();
        }
        return sign();
    }

    // number = digit { digit }
    private Token number() {
        int start = position;
        while (isDigit(peek())) {
            advance();
        }
        String text = source.substring(start, position);
        try {
            return new Token(Token.Kind.NUMBER, text, line, Integer.parseInt(text));
        } catch (NumberFormatException tooLarge) {
            throw new CompileError(line, "this number is too large");
        }
    }

    // word = letter { letter | digit | "_" }
    private Token word() {
        int start = position;
        while (isLetter(peek()) || isDigit(peek()) || peek() == '_') {
            advance();
        }
        String text = source.substring(start, position);
        return new Token(KEYWORDS.getOrDefault(text, Token.Kind.NAME), text, line);
    }

    private Token sign() {
        for (Map.Entry<String, Token.Kind> sign : SIGNS) {
            if (accept(sign.getKey())) {
                return new Token(sign.getValue(), sign.getKey(), line);
            }
        }
        if (peek() > ' ' && peek() <= '~') {
            throw new CompileError(line, "unexpected character '" + peek() + "'");
        }
        String code = String.format("U+%04X", source.codePointAt(position));
        throw new CompileError(line, "unexpected character " + code);
    }

    private void skipSpacesAndComments() {
        while (true) {
            if (Character.isWhitespace(peek())) {
                advance();
            } else if (accept("//")) {
                skipLineComment();
            } else if (accept("/*")) {
                skipBlockComment();
            } else {
                return;
            }
        }
    }

    private void skipLineComment() {
        while (!atEnd() && peek() != '\n') {
            advance();
        }
    }

    private void skipBlockComment() {
        int firstLine = line;
        while (!accept("*/")) {
            if (atEnd()) {
                throw new CompileError(firstLine, "this comment is never closed");
            }
            advance();
        }
    }

    private boolean atEnd() {
        return position == source.length();
    }

    /** Gives the next character, or '\0' at the end. */
    private char peek() {
        return atEnd() ? '\0' : source.charAt(position);
    }

    private void advance() {
        if (peek() == '\n') {
            line++;
        }
        position++;
    }

    /** Steps over the text if it comes next. */
    private boolean accept(String text) {
        boolean found = source.startsWith(text, position);
        if (found) {
            position += text.length();
        }
        return found;
    }

    private static boolean isDigit(char c) {
        return c >= '0' && c <= '9';
    }

    private static boolean isLetter(char c) {
        return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
    }
}
