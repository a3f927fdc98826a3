#include <stdio.h>

enum { N = 1000 };
static int X[N + 1], Y[N + 1], T[N + 1][N + 1], seed;

static void shuffle(int *text) {
    for (int i = 0; i <= N; i++) {
        seed = (seed * 1103 + 12345) % 1000003;
        text[i] = seed % 4;
    }
}

static int longest(void) {
    for (int i = 1; i <= N; i++)
        for (int j = 1; j <= N; j++) {
            if (X[i] == Y[j]) T[i][j] = T[i - 1][j - 1] + 1;
            else if (T[i - 1][j] > T[i][j - 1]) T[i][j] = T[i - 1][j];
            else T[i][j] = T[i][j - 1];
        }
    return T[N][N];
}

int main(void) {
    int total = 0;
    for (int round = 0; round < 40; round++) {
        shuffle(X);
        shuffle(Y);
        total += longest();
    }
    printf("%d\n", total);
}
