/* Files have decimal points, whatever the host program's locale. */
#ifndef KT_IO_C_LOCALE_H
#define KT_IO_C_LOCALE_H

#include <locale.h>

/* Affects the calling thread alone. Returns what kt_restore_locale needs. */
static inline locale_t kt_use_c_locale(void)
{
    const locale_t plain = newlocale(LC_ALL_MASK, "C", (locale_t)0);
    return plain ? uselocale(plain) : plain;
}

static inline void kt_restore_locale(locale_t previous)
{
    if (previous) freelocale(uselocale(previous));
}

#endif
