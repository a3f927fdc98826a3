// The parser: recursive descent, with a function for each rule of the grammar.

#include "parser.h"

#include <stdbool.h>

#include "support.h"

// Without a limit, a program could nest deeply enough to overflow the parser's stack.
enum { DEEPEST_NESTING = 1000 };

typedef struct {
    const Token *next;
    int depth;
} Parser;

static const Token *peek(const Parser *parser) {
    return parser->next;
}

// Takes the next token, but never steps past the end of the file.
static const Token *advance(Parser *parser) {
    const Token *token = peek(parser);
    if (token->kind != TOKEN_END_OF_FILE) {
        parser->next++;
    }
    return token;
}

// Takes the next token if it is of this kind.
static bool accept(Parser *parser, TokenKind kind) {
    bool found = peek(parser)->kind == kind;
    if (found) {
        advance(parser);
    }
    return found;
}

static _Noreturn void expected(const Parser *parser, const char *wanted) {
    const Token *token = peek(parser);
    if (token->kind == TOKEN_END_OF_FILE) {
        refuse(token->line, "expected %s, found the end of the file", wanted);
    }
    refuse(token->line, "expected %s, found '%s'", wanted, token->text);
}

// Takes the next token, which must be of this kind.
static const Token *expect(Parser *parser, TokenKind kind, const char *wanted) {
    if (peek(parser)->kind != kind) {
        expected(parser, wanted);
    }
    return advance(parser);
}

static Expression *new_expression(ExpressionKind kind, int line) {
    Expression *node = allocate(sizeof *node);
    node->kind = kind;
    node->line = line;
    return node;
}

static Statement *new_statement(StatementKind kind, int line) {
    Statement *node = allocate(sizeof *node);
    node->kind = kind;
    node->line = line;
    return node;
}

static Statement *statement(Parser *parser);
static Statement *compound(Parser *parser);
static Expression *factor(Parser *parser);

// program = statement "."
static Program *program(Parser *parser) {
    Program *node = allocate(sizeof *node);
    node->body = statement(parser);
    expect(parser, TOKEN_DOT, "'.'");
    expect(parser, TOKEN_END_OF_FILE, "nothing after the final '.'");
    return node;
}

// statement = "print" factor | "emit" factor | compound
static Statement *statement(Parser *parser) {
    int line = peek(parser)->line;
    if (accept(parser, TOKEN_PRINT)) {
        Statement *node = new_statement(STATEMENT_PRINT, line);
        node->value = factor(parser);
        return node;
    }
    if (accept(parser, TOKEN_EMIT)) {
        Statement *node = new_statement(STATEMENT_EMIT, line);
        node->value = factor(parser);
        return node;
    }
    if (peek(parser)->kind == TOKEN_BEGIN) {
        return compound(parser);
    }
    expected(parser, "a statement");
}

// compound = "begin" statement { ";" statement } "end"
static Statement *compound(Parser *parser) {
    int line = expect(parser, TOKEN_BEGIN, "'begin'")->line;
    parser->depth++;
    if (parser->depth > DEEPEST_NESTING) {
        refuse(line, "this is nested too deeply");
    }
    Statement *node = new_statement(STATEMENT_COMPOUND, line);
    node->first = statement(parser);
    for (Statement *last = node->first; accept(parser, TOKEN_SEMICOLON); last = last->next) {
        last->next = statement(parser);
    }
    expect(parser, TOKEN_END, "';' or 'end'");
    parser->depth--;
    return node;
}

// factor = number
static Expression *factor(Parser *parser) {
    const Token *number = expect(parser, TOKEN_NUMBER, "a number");
    Expression *node = new_expression(EXPRESSION_NUMBER, number->line);
    node->value = number->value;
    return node;
}

Program *parse(const Token *tokens) {
    Parser parser = {.next = tokens, .depth = 0};
    return program(&parser);
}
