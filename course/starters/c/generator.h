// The code generator, which writes the assembly of a tree.

#ifndef GENERATOR_H
#define GENERATOR_H

#include <stdio.h>

#include "tree.h"

void generate(const Program *program, FILE *output);

#endif
