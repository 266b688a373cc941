#include "io/scanner.h"

#include "core/status.h"

#include <inttypes.h>
#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

static bool is_line_end(char c) { return c == '\n' || c == '\r'; }
static bool is_digit(char c) { return c >= '0' && c <= '9'; }
/* Control-Z closes files from old DOS programs. */
static bool is_blank(char c) { return c == ' ' || c == '\t' || c == '\f' || c == '\x1A'; }

static bool starts_comment(const kt_scanner *scan, char c)
{
    return !is_digit(c) && c != '\0' && strchr(scan->comments, c);
}

static size_t line_number(const kt_scanner *scan)
{
    size_t line = 1;
    for (const char *c = scan->start; c < scan->at && c + 1 < scan->end; c++)
        line += *c == '\n' || (*c == '\r' && c[1] != '\n');
    return line;
}

void kt_scan_check(kt_scanner *scan, kt_status status)
{
    if (status == KT_OK || scan->status != KT_OK) return;
    if (scan->error) {
        const kt_error cause = *scan->error;
        kt_explain(scan->error, "%s %zu: %s", scan->binary ? "byte" : "line",
                   scan->binary ? (size_t)(scan->at - scan->start) : line_number(scan),
                   cause.message);
    }
    scan->status = status;
    scan->error = NULL;
    scan->at = scan->end;
}

void kt_scan_fail(kt_scanner *scan, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    if (scan->error)
        vsnprintf(scan->error->message, sizeof scan->error->message, format, arguments);
    va_end(arguments);
    kt_scan_check(scan, KT_ERROR_MESH);
}

bool kt_scan_allocated(kt_scanner *scan, bool allocated)
{
    if (!allocated) kt_scan_check(scan, KT_OUT_OF_MEMORY(scan->error));
    return scan->status == KT_OK;
}

static void skip_blanks(kt_scanner *scan)
{
    while (scan->at < scan->end && is_blank(*scan->at)) scan->at++;
}

bool kt_scan_at_line_end(kt_scanner *scan)
{
    skip_blanks(scan);
    return scan->at == scan->end || is_line_end(*scan->at) || starts_comment(scan, *scan->at);
}

kt_word kt_scan_rest_of_line(kt_scanner *scan)
{
    skip_blanks(scan);
    kt_word rest = {scan->at, 0};
    for (; scan->at < scan->end && !is_line_end(*scan->at); scan->at++)
        if (!is_blank(*scan->at)) rest.length = (size_t)(scan->at - rest.at) + 1;
    return rest;
}

bool kt_scan_to_content(kt_scanner *scan)
{
    while (kt_scan_at_line_end(scan)) {
        kt_scan_rest_of_line(scan);
        if (scan->at == scan->end) return false;
        scan->at++;
    }
    return true;
}

static bool ends_word(const kt_scanner *scan, const char *at)
{
    return at == scan->end || is_blank(*at) || is_line_end(*at) || *at == '=' ||
           starts_comment(scan, *at);
}

kt_word kt_scan_word(kt_scanner *scan)
{
    skip_blanks(scan);
    const char *start = scan->at;
    while (!ends_word(scan, scan->at)) scan->at++;
    return (kt_word){start, (size_t)(scan->at - start)};
}

bool kt_word_is(kt_word word, const char *text)
{
    return word.length == strlen(text) && strncasecmp(word.at, text, word.length) == 0;
}

void kt_scan_unexpected(kt_scanner *scan, kt_word word, const char *what)
{
    if (!word.length && kt_scan_at_line_end(scan)) {
        kt_scan_fail(scan, "the %s ends where %s should be",
                     scan->at == scan->end ? "file" : "line", what);
        return;
    }
    if (!word.length) word = kt_scan_rest_of_line(scan);
    char shown[41] = {0};
    for (size_t i = 0; i < word.length && i + 1 < sizeof shown; i++)
        shown[i] = (char)(word.at[i] >= ' ' && word.at[i] <= '~' ? word.at[i] : '?');
    kt_scan_fail(scan, "expected %s, but found '%s'", what, shown);
}

int64_t kt_scan_integer(kt_scanner *scan, const char *what)
{
    enum { MAX_DIGITS = 18 };
    skip_blanks(scan);
    const char *c = scan->at;
    const bool negative = c < scan->end && *c == '-';
    if (c < scan->end && (*c == '-' || *c == '+')) c++;
    int64_t value = 0;
    int digits = 0;
    for (; c < scan->end && is_digit(*c) && digits < MAX_DIGITS; c++, digits++)
        value = 10 * value + (*c - '0');
    if (!digits || !ends_word(scan, c)) {
        kt_scan_unexpected(scan, kt_scan_word(scan), what);
        return 0;
    }
    scan->at = c;
    return negative ? -value : value;
}

#ifdef __SIZEOF_INT128__
/* digits / 10^places, rounded correctly: the quotient has over 64 bits, and the last of them tells
 * whether anything remained. */
static double decimal_fraction(uint64_t digits, int places)
{
    uint64_t divisor = 1;
    for (int k = 0; k < places; k++) divisor *= 5;
    const int shift = 64 + __builtin_clzll(digits);
    const __uint128_t dividend = (__uint128_t)digits << shift, quotient = dividend / divisor;
    return ldexp((double)(quotient | (quotient * divisor != dividend)), -shift - places);
}

/* The usual coordinate, several times faster than by strtod. False for any other word. */
static bool read_plain_real(kt_word word, double *value)
{
    enum { MAX_PLACES = 27, MAX_LENGTH = 40, MAX_EXPONENT_DIGITS = 3 };
    if (word.length == 0 || word.length > MAX_LENGTH) return false;
    const char *c = word.at + (*word.at == '-'), *const end = word.at + word.length, *point = NULL;
    if (c == end || !is_digit(*c)) return false;
    uint64_t digits = 0;
    for (; c < end && (is_digit(*c) || (*c == '.' && !point)); c++) {
        if (digits >= UINT64_MAX / 10) return false;
        if (*c == '.')
            point = c;
        else
            digits = 10 * digits + (uint64_t)(*c - '0');
    }
    int places = point ? (int)(c - point) - 1 : 0, exponent = 0;
    if (end - c > 2 && end - c <= 2 + MAX_EXPONENT_DIGITS && (*c == 'e' || *c == 'E') &&
        (c[1] == '+' || c[1] == '-')) {
        const int sign = c[1] == '-' ? -1 : 1;
        for (c += 2; c < end && is_digit(*c); c++) exponent = 10 * exponent + (*c - '0');
        places -= sign * exponent;
    }
    if (c != end || places < 0 || places > MAX_PLACES) return false;
    *value = copysign(digits ? decimal_fraction(digits, places) : 0, *word.at == '-' ? -1 : 1);
    return true;
}
#else
#define read_plain_real(word, value) false
#endif

/* Also takes what Fortran writes (1.5D3, and 1.5-100) and a decimal comma. */
double kt_scan_real(kt_scanner *scan, const char *what)
{
    enum { MAX_LENGTH = 128 };
    const kt_word word = kt_scan_word(scan);
    double plain = 0;
    if (read_plain_real(word, &plain)) return plain;
    char text[2 * MAX_LENGTH], *to = text, *parsed = text;
    bool has_point = false;
    for (size_t i = 0; i < word.length && word.length < MAX_LENGTH; i++) {
        const char c = word.at[i];
        if ((c == '-' || c == '+') && has_point && is_digit(to[-1])) *to++ = 'e';
        *to++ = (char)(c == 'D' || c == 'd' ? 'e' : c == ',' ? '.' : c);
        has_point |= to[-1] == '.';
    }
    *to = '\0';
    const double value = strtod(text, &parsed);
    if (to > text && parsed == to) return value;
    kt_scan_unexpected(scan, word, what);
    return 0;
}

size_t kt_scan_plausible(kt_scanner *scan, int64_t count, size_t least_bytes, const char *items)
{
    const size_t left = (size_t)(scan->end - scan->at);
    if (count >= 0 && (size_t)count <= left / least_bytes) return (size_t)count;
    kt_scan_fail(scan, "%" PRId64 " %s are announced, which the remaining %zu bytes cannot hold",
                 count, items, left);
    return 0;
}
