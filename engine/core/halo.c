#include "core/halo.h"

void kt_halo_reserve(kt_halo *halo, kt_pool *pool, size_t record_bytes)
{
    (void)halo, (void)pool, (void)record_bytes;
}
void kt_halo_begin(const kt_halo *halo, void *records, size_t record_bytes)
{
    (void)halo, (void)records, (void)record_bytes;
}
void kt_halo_end(const kt_halo *halo) { (void)halo; }
