#include <stdio.h>

int main(void) {
    int steps = 0;
    for (int round = 0; round < 5; round++)
        for (int start = 1; start < 100000 - round; start++)
            for (int n = start; n != 1; steps++) {
                if (n % 2 == 0) n = n / 2;
                else n = 3 * n + 1;
            }
    printf("%d\n", steps);
}
