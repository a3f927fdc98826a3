import java.util.ArrayList;
import java.util.List;

/** The parser: recursive descent, with a method for each rule of the grammar. */
final class Parser {
    /** Without a limit, a program could nest deeply enough to overflow the parser's stack. */
    private static final int DEEPEST_NESTING = 1000;

    private final List<Token> tokens;
    private int position = 0;
    private int depth = 0;

    private Parser(List<Token> tokens) {
        this.tokens = tokens;
    }

    static Program parse(List<Token> tokens) {
        return new Parser(tokens).program();
    }

    // program = statement "."
    private Program program() {
        Statement body = statement();
        expect(Token.Kind.DOT, "'.'");
        expect(Token.Kind.END_OF_FILE, "nothing after the final '.'");
        return new Program(body);
    }

    // statement = "print" factor | "emit" factor | compound
    private Statement statement() {
        int line = peek().line;
        if (accept(Token.Kind.PRINT)) {
            return new Statement.Print(line, factor());
        }
        if (accept(Token.Kind.EMIT)) {
            return new Statement.Emit(line, factor());
        }
        if (peek().kind == Token.Kind.BEGIN) {
            return compound();
        }
        throw expected("a statement");
    }

    // compound = "begin" statement { ";" statement } "end"
    private Statement compound() {
        int line = expect(Token.Kind.BEGIN, "'begin'").line;
        depth++;
        if (depth > DEEPEST_NESTING) {
            throw new CompileError(line, "this is nested too deeply");
        }
        List<Statement> statements = new ArrayList<>();
        do {
            statements.add(statement());
        } while (accept(Token.Kind.SEMICOLON));
        expect(Token.Kind.END, "';' or 'end'");
        depth--;
        return new Statement.Compound(line, statements);
    }

    // factor = number
    private Expression factor() {
        Token number = expect(Token.Kind.NUMBER, "a number");
        return new Expression.Number(number.line, number.value);
    }

    private Token peek() {
        return tokens.get(position);
    }

    /** Takes the next token, but never steps past the end of the file. */
    private Token advance() {
        Token token = peek();
        if (token.kind != Token.Kind.END_OF_FILE) {
            position++;
        }
        return token;
    }

    /** Takes the next token if it is of this kind. */
    private boolean accept(Token.Kind kind) {
        boolean found = peek().kind == kind;
        if (found) {
            advance();
        }
        return found;
    }

    /** Takes the next token, which must be of this kind. */
    private Token expect(Token.Kind kind, String wanted) {
        if (peek().kind != kind) {
            throw expected(wanted);
        }
        return advance();
    }

    private CompileError expected(String wanted) {
        Token token = peek();
        boolean atEnd = token.kind == Token.Kind.END_OF_FILE;
        String found = atEnd ? "the end of the file" : "'" + token.text + "'";
        return new CompileError(token.line, "expected " + wanted + ", found " + found);
    }
}
