#include <stdio.h>

enum { SIDE = 5000 };

static int distance(int a, int b) {
    if (a > b) return a - b;
    return b - a;
}

static int clamp(int n, int low, int high) {
    if (n < low) return low;
    if (n > high) return high;
    return n;
}

int main(void) {
    int total = 0;
    for (int y = 0; y < SIDE; y++)
        for (int x = 0; x < SIDE; x++) total += clamp(distance(3 * x, 2 * y) - 2000, 5, 60);
    printf("%d\n", total);
}
