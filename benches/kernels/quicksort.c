#include <stdio.h>

enum { SIZE = 1000000 };
static int numbers[SIZE];

static void quicksort(int *a, int low, int high) {
    if (low >= high) return;
    int pivot = a[(low + high) / 2], i = low, j = high;
    while (i <= j) {
        while (a[i] < pivot) i++;
        while (a[j] > pivot) j--;
        if (i <= j) {
            int t = a[i];
            a[i++] = a[j];
            a[j--] = t;
        }
    }
    quicksort(a, low, j);
    quicksort(a, i, high);
}

int main(void) {
    int seed = 0, check = 0;
    for (int i = 0; i < SIZE; i++) numbers[i] = seed = (seed * 1103 + 12345) % 1000003;
    quicksort(numbers, 0, SIZE - 1);
    for (int i = 0; i < SIZE; i++) check = (check * 31 + numbers[i]) % 1000003;
    printf("%d\n", check);
}
