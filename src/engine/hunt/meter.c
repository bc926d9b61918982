#include "engine/hunt/meter.h"

enum { CHECK_INTERVAL = 1 << 15 };

void meter_report(struct meter *meter)
{
    atomic_fetch_add(&meter->totals->evaluations, meter->evaluations - meter->reported_evaluations);
    meter->reported_evaluations = meter->evaluations;
}

int meter_check(struct meter *meter)
{
    struct meter_totals *totals = meter->totals;
    meter->next_check = meter->work + CHECK_INTERVAL;
    meter_report(meter);
    if (meter->length > atomic_load(&totals->longest_wanted))
        return VISIT_DONE;
    if (atomic_load(&totals->evaluations) >= totals->evaluation_limit)
        return context_fail(meter->context, ERGOSAW_ELIMIT,
                            "the evaluations ran out; raise --limit");
    if (meter->may_poll)
        return context_poll(meter->context, "hunting", -1);
    return context_stopped(meter->context);
}
