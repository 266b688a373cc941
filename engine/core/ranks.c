#include "core/ranks.h"

void kt_ranks_sum(const kt_ranks *ranks, double *values, int count)
{
    (void)ranks, (void)values, (void)count;
}
void kt_ranks_least(const kt_ranks *ranks, double *values, int count)
{
    (void)ranks, (void)values, (void)count;
}
bool kt_ranks_all(const kt_ranks *ranks, bool condition) { return (void)ranks, condition; }
