/** The error with which any stage refuses a program. */
final class CompileError extends RuntimeException {
    private static final long serialVersionUID = 1;

    final int line;

    CompileError(int line, String message) {
        super(message);
        this.line = line;
    }
}
