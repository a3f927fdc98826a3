// The parser, which makes a tree of the tokens.

#ifndef PARSER_H
#define PARSER_H

#include "lexer.h"
#include "tree.h"

Program *parse(const Token *tokens);

#endif
