/* A mesh file's numbers have the same bits as the C library gives them. */
#include "io/scanner.h"

#include "tap.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static bool agrees(const char *text)
{
    kt_scanner scan = {text, text, text + strlen(text), .comments = ""};
    const double got = kt_scan_real(&scan, "a number"), expected = strtod(text, NULL);
    return scan.status == KT_OK && got == expected && signbit(got) == signbit(expected);
}

static bool is_refused(const char *text)
{
    kt_scanner scan = {text, text, text + strlen(text), .comments = ""};
    kt_scan_real(&scan, "a number");
    return scan.status != KT_OK;
}

int main(void)
{
    uint64_t seed = 5;
    int wrong = 0;
    for (int k = 0; k < 200000; k++) {
        const double x = random_between(&seed, -1, 1) * pow(10, random_between(&seed, -14, 19));
        char text[80];
        snprintf(text, sizeof text, k % 2 ? "%.*e" : "%.*f", k / 2 % 22, x);
        wrong += !agrees(text);
    }
    ok(wrong == 0, "random numbers, with 0 to 21 decimals: %d differ", wrong);

    /* The first four are on or next to the middle between two doubles. */
    const char *const hard[] = {"9007199254740993",
                                "9007199254740993.01",
                                "4503599627370497.5",
                                "4503599627370496.5",
                                "-0.0",
                                "0e+000",
                                "1.",
                                "1e-27",
                                "1e-28",
                                "18446744073709551616",
                                "1.5E+01",
                                "2e3",
                                "+7"};
    for (size_t k = 0; k < sizeof hard / sizeof *hard; k++) ok(agrees(hard[k]), "%s", hard[k]);
    const char *const bad[] = {"-", "1e+", "1e+x", "1.2.3", "1e-1.5", "12a"};
    for (size_t k = 0; k < sizeof bad / sizeof *bad; k++)
        ok(is_refused(bad[k]), "%s is refused", bad[k]);
    return done_testing();
}
