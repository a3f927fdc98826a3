#include <stdio.h>

enum { LIMIT = 2000 };

static int euclid(int a, int b) {
    if (b == 0) return a;
    return euclid(b, a % b);
}

int main(void) {
    int total = 0;
    for (int a = 1; a <= LIMIT; a++)
        for (int b = 1; b <= LIMIT; b++) total += euclid(a, b);
    printf("%d\n", total);
}
