/* The algorithms of the four classic benchmarks, with no checks: the limit for optimised code.
   `classics NAME RUNS` prints what the Forth program prints. */

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { FLAGS = 8190, ELEMENTS = 6000, SIDE = 200 };

/* They are not static, so the compiler must do the work of every run. */
char flags[FLAGS];
long list[ELEMENTS], a[SIDE * SIDE], b[SIDE * SIDE], product[SIDE * SIDE], seed, fib_of = 34;

static long next_random(void) { return seed = (seed * 1309 + 13849) & 65535; }

static long checksum(const long *cells, long count) {
    unsigned long sum = 0;
    for (long i = 0; i < count; i++) sum = sum * 31 + cells[i];
    return sum;
}

static long siev(void) {
    long count = 0;
    for (int round = 0; round < 1000; round++) {
        memset(flags, 1, FLAGS);
        count = 0;
        for (long i = 0, prime = 3; i < FLAGS; i++, prime += 2)
            if (flags[i]) {
                for (long multiple = i + prime; multiple < FLAGS; multiple += prime) flags[multiple] = 0;
                count++;
            }
    }
    return count;
}

static long bubble(void) {
    seed = 74755;
    for (long i = 0; i < ELEMENTS; i++) list[i] = next_random();
    for (long unsorted = ELEMENTS - 1; unsorted > 0; unsorted--)
        for (long i = 0; i < unsorted; i++)
            if (list[i + 1] > list[i]) {
                long smaller = list[i];
                list[i] = list[i + 1];
                list[i + 1] = smaller;
            }
    return checksum(list, ELEMENTS);
}

static long matrix(void) {
    seed = 74755;
    for (long i = 0; i < SIDE * SIDE; i++) a[i] = next_random() % 120 - 60;
    for (long i = 0; i < SIDE * SIDE; i++) b[i] = next_random() % 120 - 60;
    for (long row = 0; row < SIDE; row++)
        for (long column = 0; column < SIDE; column++) {
            long sum = 0;
            for (long i = 0; i < SIDE; i++) sum += a[row * SIDE + i] * b[i * SIDE + column];
            product[row * SIDE + column] = sum;
        }
    return checksum(product, SIDE * SIDE);
}

static long fibonacci(long n) { return n < 2 ? 1 : fibonacci(n - 1) + fibonacci(n - 2); }

static long fib(void) { return fibonacci(fib_of); }

int main(int count, char **arguments) {
    const char *names[] = {"siev", "bubble", "matrix", "fib"};
    long (*volatile benchmarks[])(void) = {siev, bubble, matrix, fib};
    for (int which = 0; which < 4 && count == 3; which++)
        if (!strcmp(arguments[1], names[which])) {
            long result = 0;
            for (int runs = atoi(arguments[2]); runs > 0; runs--) result = benchmarks[which]();
            printf("%ld\n", result);
            return 0;
        }
    return 2;
}
