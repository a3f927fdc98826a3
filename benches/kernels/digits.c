#include <stdio.h>

static int digit_sum(int n) {
    int sum = 0;
    for (; n > 0; n /= 10) sum += n % 10;
    return sum;
}

int main(void) {
    int count = 0;
    for (int i = 0; i < 10000000; i++)
        if (digit_sum(i) % 7 == 0) count += i % 3;
    printf("%d\n", count);
}
