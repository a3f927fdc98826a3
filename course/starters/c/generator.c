// The code generator: it walks the tree, and writes assembly for a stack machine.

#include "generator.h"

#include <inttypes.h>
#include <stdarg.h>

typedef struct {
    FILE *output;
} Generator;

// Writes one instruction, in the manner of printf.
static void instruction(Generator *generator, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    fputs("    ", generator->output);
    vfprintf(generator->output, format, arguments);
    fputc('\n', generator->output);
    va_end(arguments);
}

static void label(Generator *generator, const char *name) {
    fprintf(generator->output, "%s:\n", name);
}

// Tells enkel's debugger which line the next instructions come from.
static void source_line(Generator *generator, int line) {
    fprintf(generator->output, "    # @line %d\n", line);
}

// The code of an expression pushes one value.
static void expression(Generator *generator, const Expression *node) {
    switch (node->kind) {
    case EXPRESSION_NUMBER:
        instruction(generator, "SET %" PRId32, node->value);
        break;
    }
}

// The code of a statement leaves the stack as it found it.
static void statement(Generator *generator, const Statement *node) {
    source_line(generator, node->line);
    switch (node->kind) {
    case STATEMENT_PRINT:
        expression(generator, node->value);
        instruction(generator, "PRINT");
        break;
    case STATEMENT_EMIT:
        expression(generator, node->value);
        instruction(generator, "EMIT");
        break;
    case STATEMENT_COMPOUND:
        for (const Statement *inner = node->first; inner != NULL; inner = inner->next) {
            statement(generator, inner);
        }
        break;
    }
}

void generate(const Program *program, FILE *output) {
    Generator generator = {.output = output};
    label(&generator, "START");
    statement(&generator, program->body);
    instruction(&generator, "HALT");
}
