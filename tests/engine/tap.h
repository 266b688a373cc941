/* The Test Anything Protocol, and a seeded generator for property tests. */
#ifndef KT_TESTS_TAP_H
#define KT_TESTS_TAP_H

#include <stdarg.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

static int tap_count, tap_failures;

__attribute__((format(printf, 2, 3))) static inline bool ok(bool passed, const char *format, ...)
{
    printf("%s %d - ", passed ? "ok" : "not ok", ++tap_count);
    va_list arguments;
    va_start(arguments, format);
    vprintf(format, arguments);
    va_end(arguments);
    putchar('\n');
    tap_failures += !passed;
    return passed;
}

static inline void skip(const char *reason) { printf("ok %d # SKIP %s\n", ++tap_count, reason); }

/* Prints the plan and returns main's exit status. */
static inline int done_testing(void)
{
    printf("1..%d\n", tap_count);
    return tap_failures > 0;
}

/* Uniform in [low, high), from Knuth's 64-bit linear congruential generator. */
static inline double random_between(uint64_t *seed, double low, double high)
{
    *seed = *seed * 6364136223846793005U + 1442695040888963407U;
    return low + (high - low) * (double)(*seed >> 11) / 0x1p53;
}

#endif
