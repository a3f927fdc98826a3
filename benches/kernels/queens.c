#include <stdio.h>

enum { N = 12 };
static int column[N], rising[2 * N], falling[2 * N], solutions;

static void place(int row) {
    if (row == N) {
        solutions++;
        return;
    }
    for (int c = 0; c < N; c++)
        if (column[c] + rising[row + c] + falling[row - c + N] == 0) {
            column[c] = rising[row + c] = falling[row - c + N] = 1;
            place(row + 1);
            column[c] = rising[row + c] = falling[row - c + N] = 0;
        }
}

int main(void) {
    place(0);
    printf("%d\n", solutions);
}
