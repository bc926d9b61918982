/* With a modulo, the step is asked only about the walks that it reaches from the least one, and
 * then from the least of each state that is still untouched. So a program that keeps its first bond
 * fixed is never given a walk that it would not meet. The flow from a state is shared among its
 * walks as the chain itself shares its time, which makes the lumped chain exact even if the step
 * does not respect the symmetries. */
#include "audit/steps/enumerated_flows.h"

#include <math.h>
#include <stdlib.h>

enum { BATCH = 1 << 16 };

static const char REMEDY[] = "take a shorter walk, or raise --memory";

struct branch_run {
    struct step_runner *runner;
    const struct target *target;
    struct flows *flows; /* between walks; a walk has tries once it is queued */
    uint32_t *queue;
    size_t asked, queued;
    uint32_t *members; /* of each state, among the queued */
};

static void enqueue(struct branch_run *run, uint32_t walk)
{
    if (run->flows->tries[walk] > 0)
        return;
    uint32_t state = run->target->state_of[walk];
    run->flows->tries[walk] = run->target->weight[state];
    run->members[state]++;
    run->queue[run->queued++] = walk;
}

static int take(void *data, size_t index, uint32_t to, double probability)
{
    struct branch_run *run = data;
    uint32_t walks[2] = {run->queue[run->asked + index], to};
    if (walks[0] == to)
        return ERGOSAW_OK;
    size_t pairs = run->flows->count;
    struct flow_pair *pair = flows_pair(run->flows, walks, walks);
    if (!pair)
        return context_no_memory(run->runner->context);
    pair->flow[walks[0] > to] += run->flows->tries[walks[0]] * probability;
    enqueue(run, to);
    bool grown = run->flows->count > pairs && pairs % BATCH == 0;
    return grown ? flows_afford(run->flows, run->runner->context, REMEDY) : ERGOSAW_OK;
}

static int ask_queued(struct branch_run *run)
{
    int status = ERGOSAW_OK;
    while (run->asked < run->queued && !status) {
        size_t count = run->queued - run->asked;
        if (count > BATCH)
            count = BATCH;
        double all = run->target->walk_count;
        struct step_batch batch = {run->queue + run->asked,
                                   count,
                                   take,
                                   run,
                                   "following every branch",
                                   {(double)run->asked / all, (double)(run->asked + count) / all}};
        status = step_runner_run(run->runner, &batch);
        run->asked += count;
    }
    return status;
}

static int ask_all(struct branch_run *run)
{
    const struct target *target = run->target;
    int status = ERGOSAW_OK;
    if (target->modulo) {
        enqueue(run, 0);
        status = ask_queued(run);
    }
    for (uint32_t state = 0; state < target->states; state++)
        if (!run->members[state])
            enqueue(run, target->least[state]);
    return status ? status : ask_queued(run);
}

/* The share of each walk in the weight of its state. */
static int share_out(const struct branch_run *run, double *shares)
{
    const struct target *target = run->target;
    struct context *context = run->runner->context;
    struct flow_classes classes = {0};
    double *even = calloc(target->walk_count, sizeof *even);
    double *totals = calloc(target->states, sizeof *totals);
    int status = even && totals ? ERGOSAW_OK : context_no_memory(context);
    for (uint32_t walk = 0; !status && walk < target->walk_count; walk++)
        even[walk] = run->flows->tries[walk] / run->members[target->state_of[walk]];
    if (!status)
        status = flows_classes(run->flows, context, even, &classes);
    if (!status)
        status =
            flow_chain_settle(&(struct flow_chain){run->flows, &classes, classes.heaviest_closed},
                              context, even, shares, 0, NULL, NULL);
    for (uint32_t walk = 0; !status && walk < target->walk_count; walk++) {
        shares[walk] = fmax(shares[walk], 0); /* which a NaN becomes too */
        totals[target->state_of[walk]] += shares[walk];
    }
    /* The solver's error is absolute, so it says nothing of a state that is very rare. */
    const double least_trusted = 1e-7;
    for (uint32_t walk = 0; !status && walk < target->walk_count; walk++) {
        uint32_t state = target->state_of[walk];
        shares[walk] = totals[state] > least_trusted ? shares[walk] / totals[state]
                                                     : even[walk] / target->weight[state];
    }
    flow_classes_free(&classes);
    free(even);
    free(totals);
    return status;
}

static int lump(const struct branch_run *run, struct flows *lumped)
{
    const struct target *target = run->target;
    struct context *context = run->runner->context;
    double *shares = calloc(target->walk_count, sizeof *shares);
    int status = shares && flows_init(lumped, target->states) ? share_out(run, shares)
                                                              : context_no_memory(context);
    for (uint32_t state = 0; !status && state < target->states; state++)
        lumped->tries[state] = target->weight[state];
    for (size_t i = 0; !status && i < run->flows->count; i++) {
        const struct flow_pair *walks = &run->flows->pairs[i];
        uint32_t states[2] = {target->state_of[walks->walk[0]], target->state_of[walks->walk[1]]};
        if (states[0] == states[1])
            continue;
        struct flow_pair *pair = flows_pair(lumped, states, walks->walk);
        if (!pair)
            status = context_no_memory(context);
        for (int end = 0; pair && end < 2; end++)
            pair->flow[states[end] > states[!end]] += shares[walks->walk[end]] * walks->flow[end];
    }
    free(shares);
    return status;
}

int enumerated_flows(struct step_runner *runner, struct flows *flows)
{
    const struct target *target = runner->target;
    struct flows of_walks = {0};
    struct branch_run run = {.runner = runner,
                             .target = target,
                             .flows = target->modulo ? &of_walks : flows,
                             .queue = calloc(target->walk_count, sizeof(uint32_t)),
                             .members = calloc(target->states, sizeof(uint32_t))};
    int status = run.queue && run.members && flows_init(run.flows, target->walk_count)
                     ? ask_all(&run)
                     : context_no_memory(runner->context);
    if (!status && target->modulo)
        status = lump(&run, flows);
    flows_free(&of_walks);
    free(run.queue);
    free(run.members);
    return status;
}
