/* Reductions over the processes that share a flow. All of them make each call, in the same order,
 * and get the same bits. `ranks` is NULL in a serial run, where the calls change nothing. */
#ifndef KT_CORE_RANKS_H
#define KT_CORE_RANKS_H

#include "kinetide.h"

typedef struct kt_ranks kt_ranks;

void kt_ranks_sum(const kt_ranks *ranks, double *values, int count);
void kt_ranks_least(const kt_ranks *ranks, double *values, int count);
bool kt_ranks_all(const kt_ranks *ranks, bool condition);

#endif
