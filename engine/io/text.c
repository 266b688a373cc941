#include "io/text.h"

#include "core/status.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>

enum { MAX_TEXT_BYTES = 1 << 30, CHUNK = 1 << 16, REPLACEMENT = 0xFFFD };

kt_system_message kt_describe_errno(int number)
{
    kt_system_message message;
    char buffer[sizeof message.text];
    snprintf(message.text, sizeof message.text, "%s", strerror_r(number, buffer, sizeof buffer));
    return message;
}

bool kt_has_extension(const char *path, const char *extension)
{
    const char *dot = strrchr(path, '.');
    return dot && strcasecmp(dot, extension) == 0;
}

kt_status kt_blame_file(kt_status status, const char *path, kt_error *error)
{
    if (status == KT_OK || !error) return status;
    const kt_error cause = *error;
    return KT_FAIL(error, status, "%s: %s", path, cause.message);
}

static kt_status read_stream(FILE *file, size_t limit, kt_bytes *bytes)
{
    struct stat facts;
    const bool sized = fstat(fileno(file), &facts) == 0 && facts.st_size > 0;
    for (size_t step = sized ? (size_t)facts.st_size + 1 : CHUNK;; step = CHUNK) {
        if (step > limit) step = limit;
        if (!KT_RESERVE(*bytes, step + 1)) return KT_ERROR_MEMORY;
        const size_t got = fread(bytes->at + bytes->count, 1, step, file);
        bytes->count += got;
        bytes->at[bytes->count] = '\0';
        limit -= got;
        if (got < step || !limit) return ferror(file) ? KT_ERROR_FILE : KT_OK;
    }
}

kt_status kt_read_bytes(const char *path, size_t limit, kt_bytes *bytes, kt_error *error)
{
    FILE *file = fopen(path, "rbe");
    const kt_status status = file ? read_stream(file, limit, bytes) : KT_ERROR_FILE;
    const int cause = errno;
    if (file) fclose(file);
    if (status == KT_OK) return KT_OK;
    if (status == KT_ERROR_MEMORY) return KT_FAIL(error, status, "%s: out of memory", path);
    return KT_FAIL(error, status, "cannot read %s: %s", path, kt_describe_errno(cause).text);
}

static char *put_utf8(char *to, uint32_t point)
{
    static const uint8_t lead[] = {0, 0xC0, 0xE0, 0xF0};
    const int more = (point >= 0x80) + (point >= 0x800) + (point >= 0x10000);
    *to++ = (char)(lead[more] | point >> 6 * more);
    for (int i = more - 1; i >= 0; i--) *to++ = (char)(0x80 | (point >> 6 * i & 0x3F));
    return to;
}

typedef struct {
    size_t width; /* of a code unit */
    bool big_endian;
} encoding;

/* Without a mark, wide text shows by the zeros beside its first, ASCII, characters. */
static encoding detect(const uint8_t *b, size_t size)
{
    if (size >= 4 && !b[2] && !b[3] && b[0] && (!b[1] || b[0] == 0xFF)) return (encoding){4, false};
    if (size >= 4 && !b[0] && !b[1] && b[3] && (!b[2] || b[3] == 0xFF)) return (encoding){4, true};
    if (size >= 2 && b[0] == 0xFF && b[1] == 0xFE) return (encoding){2, false};
    if (size >= 2 && b[0] == 0xFE && b[1] == 0xFF) return (encoding){2, true};
    if (size >= 4 && b[0] && !b[1] && b[2] && !b[3]) return (encoding){2, false};
    if (size >= 4 && !b[0] && b[1] && !b[2] && b[3]) return (encoding){2, true};
    return (encoding){1, false};
}

static uint32_t code_unit(const uint8_t *at, encoding form)
{
    uint32_t unit = 0;
    for (size_t i = 0; i < form.width; i++)
        unit = unit << 8 | at[form.big_endian ? i : form.width - 1 - i];
    return unit;
}

static bool narrow(kt_bytes *bytes, encoding form)
{
    kt_bytes result = {0};
    if (!KT_RESERVE(result, bytes->count / 2 * 3 + 1)) return false;
    char *to = result.at;
    const uint8_t *from = (const uint8_t *)bytes->at;
    for (size_t i = 0; i + form.width <= bytes->count; i += form.width) {
        uint32_t point = code_unit(from + i, form);
        if (point >> 10 == 0x36 && form.width == 2 && i + 4 <= bytes->count &&
            code_unit(from + i + 2, form) >> 10 == 0x37) {
            i += 2;
            point = 0x10000 + ((point & 0x3FF) << 10 | (code_unit(from + i, form) & 0x3FF));
        }
        to = put_utf8(to, point >> 11 == 0x1B || point > 0x10FFFF ? REPLACEMENT : point);
    }
    *to = '\0';
    result.count = (size_t)(to - result.at);
    free(bytes->at);
    *bytes = result;
    return true;
}

bool kt_decode_unicode(kt_bytes *bytes)
{
    const encoding form = detect((const uint8_t *)bytes->at, bytes->count);
    if (form.width > 1 && !narrow(bytes, form)) return false;
    size_t marks = 0;
    while (strncmp(bytes->at + marks, "\xEF\xBB\xBF", 3) == 0) marks += 3;
    bytes->count -= marks;
    if (marks) memmove(bytes->at, bytes->at + marks, bytes->count + 1);
    return true;
}

static bool is_utf8(const uint8_t *text, size_t size)
{
    static const uint32_t least[] = {0, 0x80, 0x800, 0x10000};
    for (size_t i = 0; i < size;) {
        const uint8_t lead = text[i++];
        if (lead < 0x80) continue;
        const size_t more = (size_t)(lead >= 0xC0) + (lead >= 0xE0) + (lead >= 0xF0);
        if (!more || lead > 0xF4 || size - i < more) return false;
        uint32_t point = lead & 0x3FU >> more;
        for (size_t k = 0; k < more; k++, i++) {
            if (text[i] >> 6 != 2) return false;
            point = point << 6 | (text[i] & 0x3FU);
        }
        if (point < least[more] || point > 0x10FFFF || point >> 11 == 0x1B) return false;
    }
    return true;
}

char *kt_copy_as_utf8(const char *text, size_t size)
{
    /* Windows-1252 is Latin-1, but for the bytes from 0x80 to 0x9F. */
    static const uint16_t windows[32] = {
        0x20AC, 0xFFFD, 0x201A, 0x0192, 0x201E, 0x2026, 0x2020, 0x2021, 0x02C6, 0x2030, 0x0160,
        0x2039, 0x0152, 0xFFFD, 0x017D, 0xFFFD, 0xFFFD, 0x2018, 0x2019, 0x201C, 0x201D, 0x2022,
        0x2013, 0x2014, 0x02DC, 0x2122, 0x0161, 0x203A, 0x0153, 0xFFFD, 0x017E, 0x0178};
    const bool valid = is_utf8((const uint8_t *)text, size);
    char *copy = malloc((valid ? size : 3 * size) + 1), *to = copy;
    if (!copy) return NULL;
    for (size_t i = 0; i < size; i++) {
        const uint8_t byte = (uint8_t)text[i];
        if (valid)
            *to++ = text[i];
        else
            to = put_utf8(to, byte >> 5 == 4 ? windows[byte - 0x80] : byte);
    }
    *to = '\0';
    return copy;
}

static void unify_line_ends(kt_bytes *bytes)
{
    size_t kept = 0;
    for (size_t i = 0; i < bytes->count; i++) {
        if (bytes->at[i] == '\r' && bytes->at[i + 1] == '\n') continue;
        bytes->at[kept++] = (char)(bytes->at[i] == '\r' ? '\n' : bytes->at[i]);
    }
    bytes->count = kept;
}

static kt_status decode_text(const char *path, kt_bytes *bytes, char **text, kt_error *error)
{
    if (bytes->count == MAX_TEXT_BYTES)
        return KT_FAIL(error, KT_ERROR_FILE, "%s is too large for a text file", path);
    if (!kt_decode_unicode(bytes)) return KT_OUT_OF_MEMORY(error);
    if (memchr(bytes->at, '\0', bytes->count))
        return KT_FAIL(error, KT_ERROR_FILE, "%s is not a text file", path);
    unify_line_ends(bytes);
    *text = kt_copy_as_utf8(bytes->at, bytes->count);
    if (!*text) return KT_OUT_OF_MEMORY(error);
    return KT_OK;
}

kt_status kt_text_read(const char *path, char **text, size_t *size, kt_error *error)
{
    *text = NULL;
    kt_bytes bytes = {0};
    kt_status status = kt_read_bytes(path, MAX_TEXT_BYTES, &bytes, error);
    if (status == KT_OK) status = decode_text(path, &bytes, text, error);
    free(bytes.at);
    if (size) *size = *text ? strlen(*text) : 0;
    return status;
}

void kt_text_free(char *text) { free(text); }
