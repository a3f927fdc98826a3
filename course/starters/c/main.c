// An enkel0 compiler: it reads a source file, and prints assembly.

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "generator.h"
#include "lexer.h"
#include "parser.h"
#include "support.h"

static void compile(const char *source, size_t length) {
    const Token *tokens = lex(source, length);
    const Program *program = parse(tokens);
    generate(program, stdout);
}

static _Noreturn void cannot_read(const char *path) {
    fprintf(stderr, "cannot read %s: %s\n", path, strerror(errno));
    exit(2);
}

// Makes every line end in '\n'. The text may hold zero bytes, so it comes with its length.
static char *read_source(const char *path, size_t *length) {
    FILE *file = fopen(path, "rb");
    if (file == NULL) {
        cannot_read(path);
    }
    size_t capacity = 4096;
    char *source = allocate(capacity);
    *length = 0;
    for (int c, previous = 0; (c = getc(file)) != EOF; previous = c) {
        if (previous == '\r' && c == '\n') {
            continue;
        }
        if (*length == capacity) {
            capacity *= 2;
            source = reallocate(source, capacity);
        }
        source[(*length)++] = c == '\r' ? '\n' : (char)c;
    }
    if (ferror(file)) {
        cannot_read(path);
    }
    fclose(file);
    return source;
}

int main(int argc, char **argv) {
    if (argc != 2) {
        fprintf(stderr, "usage: compiler FILE\n");
        return 2;
    }
    size_t length;
    const char *source = read_source(argv[1], &length);
    compile(source, length);
    return 0;
}
