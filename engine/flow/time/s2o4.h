/* The explicit two-stage fourth-order step. */
#ifndef KT_FLOW_TIME_S2O4_H
#define KT_FLOW_TIME_S2O4_H

#include "flow/flow.h"

/* Makes room for the steps, and drops one that is half done. All ranks call this together. */
kt_status kt_s2o4_start(kt_flow *flow, kt_error *error);
/* These three follow it. The stages need an evaluated solution. */
kt_status kt_s2o4_predict(kt_flow *flow, double step, kt_error *error);
bool kt_s2o4_has_predicted(const kt_flow *flow);
kt_status kt_s2o4_complete(kt_flow *flow, kt_error *error);

#endif
