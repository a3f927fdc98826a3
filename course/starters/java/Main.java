import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.List;

/** An enkel0 compiler: it reads a source file, and prints assembly. */
public final class Main {
    private Main() {}

    static String compile(String source) {
        List<Token> tokens = Lexer.lex(source);
        Program program = Parser.parse(tokens);
        return Generator.generate(program);
    }

    public static void main(String[] arguments) {
        if (arguments.length != 1) {
            System.err.println("usage: java Main FILE");
            System.exit(2);
        }
        try {
            System.out.print(compile(readSource(arguments[0])));
        } catch (CompileError error) {
            System.err.println("line " + error.line + ": " + error.getMessage());
            System.exit(1);
        } catch (IOException error) {
            System.err.println("cannot read " + error.getMessage());
            System.exit(2);
        }
    }

    /** Drops a byte-order mark, and makes every line end in "\n". */
    private static String readSource(String path) throws IOException {
        try (InputStream file = new FileInputStream(path)) {
            // Unlike Files.readString, this lets a comment hold bytes that are not UTF-8.
            String text = new String(file.readAllBytes(), StandardCharsets.UTF_8);
            if (text.startsWith("\uFEFF")) {
                text = text.substring(1);
            }
            return text.replace("\r\n", "\n").replace('\r', '\n');
        }
    }
}
