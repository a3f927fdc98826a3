// The syntax tree. The kind of a node says which of its fields are in use.

#ifndef TREE_H
#define TREE_H

#include <stdint.h>

typedef enum {
    EXPRESSION_NUMBER,
} ExpressionKind;

typedef struct Expression Expression;
struct Expression {
    ExpressionKind kind;
    int line;

    int32_t value; // NUMBER
};

typedef enum {
    STATEMENT_PRINT,
    STATEMENT_EMIT,
    STATEMENT_COMPOUND, // begin ... end
} StatementKind;

typedef struct Statement Statement;
struct Statement {
    StatementKind kind;
    int line;
    Statement *next; // the statement after this one in its compound, or NULL

    Expression *value; // PRINT, EMIT
    Statement *first;  // COMPOUND
};

typedef struct {
    Statement *body;
} Program;

#endif
