// What every stage needs: a way to refuse the program, and memory.

#ifndef SUPPORT_H
#define SUPPORT_H

#include <stddef.h>

// Writes "line N: " and a message in the manner of printf, and exits with status 1.
_Noreturn void refuse(int line, const char *format, ...);

// These never give NULL, and `allocate` fills with zeros.
// Nothing is freed: the compiler soon exits, which frees it all.
void *allocate(size_t size);
void *reallocate(void *memory, size_t size);

// Makes a string of the `length` characters at `start`.
char *copy_text(const char *start, size_t length);

#endif
