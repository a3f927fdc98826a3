#include <stdio.h>

enum { SIZE = 200000 };
static int data[SIZE];

int main(void) {
    int seed = 0, high = 0, low = 0, rises = 0, last = 0;
    for (int i = 0; i < SIZE; i++) {
        seed = (seed * 1103 + 12345) % 1000003;
        data[i] = seed % 256;
    }
    for (int round = 0; round < 150; round++)
        for (int i = 0; i < SIZE; i++) {
            if (data[i] >= 50 + round) high++;
            else low += data[i];
            if (data[i] > last) rises++;
            last = data[i];
        }
    printf("%d\n%d\n%d\n", high, low, rises);
}
