#include <stdio.h>

enum { SIZE = 200000 };
static int crossed[SIZE];

static int sieve(void) {
    int count = 0;
    for (int i = 0; i < SIZE; i++) crossed[i] = 0;
    for (int i = 2; i < SIZE; i++)
        if (crossed[i] == 0) {
            count++;
            for (int j = i + i; j < SIZE; j += i) crossed[j] = 1;
        }
    return count;
}

int main(void) {
    int primes = 0;
    for (int round = 0; round < 200; round++) primes += sieve();
    printf("%d\n", primes);
}
