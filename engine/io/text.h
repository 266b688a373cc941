/* Reading files, and the encodings of text. */
#ifndef KT_IO_TEXT_H
#define KT_IO_TEXT_H

#include "core/list.h"
#include "kinetide.h"

/* The functions below keep a NUL after the last byte. */
typedef KT_LIST(char) kt_bytes;

/* Appends at most `limit` bytes of the file. */
kt_status kt_read_bytes(const char *path, size_t limit, kt_bytes *bytes, kt_error *error);
/* Drops a byte-order mark, and turns UTF-16 and UTF-32 into UTF-8. False if memory has run out. */
bool kt_decode_unicode(kt_bytes *bytes);
/* A copy to be freed, or NULL. Text that is not UTF-8 is taken as Windows-1252. */
char *kt_copy_as_utf8(const char *text, size_t size);
/* Whether the path ends in `extension`, in either letter case. */
bool kt_has_extension(const char *path, const char *extension);
/* Puts "path: " before the message of a failure, and passes the status on. */
kt_status kt_blame_file(kt_status status, const char *path, kt_error *error);

typedef struct {
    char text[128];
} kt_system_message;

kt_system_message kt_describe_errno(int number);

#endif
