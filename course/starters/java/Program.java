/** The root of the syntax tree. */
final class Program {
    final Statement body;

    Program(Statement body) {
        this.body = body;
    }
}
