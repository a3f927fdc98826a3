// Tokens, and the lexer that makes them.

#ifndef LEXER_H
#define LEXER_H

#include <stddef.h>
#include <stdint.h>

typedef enum {
    TOKEN_NUMBER,
    TOKEN_NAME,
    TOKEN_AND,
    TOKEN_ARRAY,
    TOKEN_BEGIN,
    TOKEN_CALL,
    TOKEN_CONST,
    TOKEN_DO,
    TOKEN_ELSE,
    TOKEN_EMIT,
    TOKEN_END,
    TOKEN_IF,
    TOKEN_IS,
    TOKEN_OR,
    TOKEN_PRINT,
    TOKEN_PROCEDURE,
    TOKEN_RETURN,
    TOKEN_THEN,
    TOKEN_VAR,
    TOKEN_WHILE,
    TOKEN_XOR,
    TOKEN_SEMICOLON,
    TOKEN_DOT,
    TOKEN_END_OF_FILE,
} TokenKind;

typedef struct {
    TokenKind kind;
    const char *text;
    int line;
    int32_t value; // of a number
} Token;

// Gives an array of all the tokens. The last is TOKEN_END_OF_FILE.
Token *lex(const char *source, size_t length);

#endif
