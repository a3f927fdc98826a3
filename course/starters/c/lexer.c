// The lexer: it cuts source text into tokens, and drops spaces and comments.

#include "lexer.h"

#include <ctype.h>
#include <stdbool.h>
#include <stdio.h>
#include <string.h>

#include "support.h"

#define COUNT(array) (sizeof(array) / sizeof((array)[0]))

typedef struct {
    const char *text;
    TokenKind kind;
} Spelling;

static const Spelling KEYWORDS[] = {
    {"and", TOKEN_AND},
    {"array", TOKEN_ARRAY},
    {"begin", TOKEN_BEGIN},
    {"call", TOKEN_CALL},
    {"const", TOKEN_CONST},
    {"do", TOKEN_DO},
    {"else", TOKEN_ELSE},
    {"emit", TOKEN_EMIT},
    {"end", TOKEN_END},
    {"if", TOKEN_IF},
    {"is", TOKEN_IS},
    {"or", TOKEN_OR},
    {"print", TOKEN_PRINT},
    {"procedure", TOKEN_PROCEDURE},
    {"return", TOKEN_RETURN},
    {"then", TOKEN_THEN},
    {"var", TOKEN_VAR},
    {"while", TOKEN_WHILE},
    {"xor", TOKEN_XOR},
};

// The first that fits is taken, so a sign must come before any that it starts with.
static const Spelling SIGNS[] = {
    {";", TOKEN_SEMICOLON},
    {".", TOKEN_DOT},
};

typedef struct {
    const char *next;
    const char *end;
    int line;
} Lexer;

// Gives the next byte, or EOF at the end.
static int peek(const Lexer *lexer) {
    return lexer->next == lexer->end ? EOF : (unsigned char)*lexer->next;
}

static void advance(Lexer *lexer) {
    if (peek(lexer) == '\n') {
        lexer->line++;
    }
    lexer->next++;
}

// Steps over `text` if it comes next.
static bool accept(Lexer *lexer, const char *text) {
    size_t length = strlen(text);
    size_t left = (size_t)(lexer->end - lexer->next);
    bool found = length <= left && memcmp(lexer->next, text, length) == 0;
    if (found) {
        lexer->next += length;
    }
    return found;
}

static const char *text_since(const Lexer *lexer, const char *start) {
    return copy_text(start, (size_t)(lexer->next - start));
}

static void skip_line_comment(Lexer *lexer) {
    while (peek(lexer) != EOF && peek(lexer) != '\n') {
        advance(lexer);
    }
}

static void skip_block_comment(Lexer *lexer) {
    int first_line = lexer->line;
    while (!accept(lexer, "*/")) {
        if (peek(lexer) == EOF) {
            refuse(first_line, "this comment is never closed");
        }
        advance(lexer);
    }
}

static void skip_spaces_and_comments(Lexer *lexer) {
    while (true) {
        if (isspace(peek(lexer))) {
            advance(lexer);
        } else if (accept(lexer, "//")) {
            skip_line_comment(lexer);
        } else if (accept(lexer, "/*")) {
            skip_block_comment(lexer);
        } else {
            return;
        }
    }
}

// number = digit { digit }
static Token number(Lexer *lexer) {
    const char *start = lexer->next;
    int64_t value = 0;
    while (isdigit(peek(lexer))) {
        value = value * 10 + (peek(lexer) - '0');
        if (value > INT32_MAX) {
            refuse(lexer->line, "this number is too large");
        }
        advance(lexer);
    }
    return (Token){TOKEN_NUMBER, text_since(lexer, start), lexer->line, (int32_t)value};
}

// word = letter { letter | digit | "_" }
static Token word(Lexer *lexer) {
    const char *start = lexer->next;
    while (isalnum(peek(lexer)) || peek(lexer) == '_') {
        advance(lexer);
    }
    const char *text = text_since(lexer, start);
    for (size_t i = 0; i < COUNT(KEYWORDS); i++) {
        if (strcmp(text, KEYWORDS[i].text) == 0) {
            return (Token){KEYWORDS[i].kind, text, lexer->line, 0};
        }
    }
    return (Token){TOKEN_NAME, text, lexer->line, 0};
}

static Token sign(Lexer *lexer) {
    for (size_t i = 0; i < COUNT(SIGNS); i++) {
        if (accept(lexer, SIGNS[i].text)) {
            return (Token){SIGNS[i].kind, SIGNS[i].text, lexer->line, 0};
        }
    }
    if (isprint(peek(lexer))) {
        refuse(lexer->line, "unexpected character '%c'", peek(lexer));
    }
    refuse(lexer->line, "unexpected byte 0x%02X", (unsigned)peek(lexer));
}

static Token token(Lexer *lexer) {
    skip_spaces_and_comments(lexer);
    if (peek(lexer) == EOF) {
        return (Token){TOKEN_END_OF_FILE, "", lexer->line, 0};
    }
    if (isdigit(peek(lexer))) {
        return number(lexer);
    }
    if (isalpha(peek(lexer))) {
        return word(lexer);
    }
    return sign(lexer);
}

Token *lex(const char *source, size_t length) {
    Lexer lexer = {.next = source, .end = source + length, .line = 1};
    accept(&lexer, "\xEF\xBB\xBF"); // the byte-order mark that some editors write

    size_t count = 0;
    size_t capacity = 256;
    Token *tokens = allocate(capacity * sizeof *tokens);
    do {
        if (count == capacity) {
            capacity *= 2;
            tokens = reallocate(tokens, capacity * sizeof *tokens);
        }
        tokens[count++] = token(&lexer);
    } while (tokens[count - 1].kind != TOKEN_END_OF_FILE);
    return tokens;
}
