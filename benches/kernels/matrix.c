#include <stdio.h>

enum { N = 450, CELLS = N * N };
static int A[CELLS], B[CELLS], C[CELLS];

int main(void) {
    for (int i = 0; i < CELLS; i++) {
        A[i] = i % 17;
        B[i] = i % 23;
    }
    for (int i = 0; i < N; i++)
        for (int j = 0; j < N; j++) {
            int sum = 0;
            for (int k = 0; k < N; k++) sum += A[i * N + k] * B[k * N + j];
            C[i * N + j] = sum;
        }
    int check = 0;
    for (int i = 0; i < CELLS; i++) check = (check * 31 + C[i]) % 1000003;
    printf("%d\n", check);
}
