/* The named samplers, and the integer weights that fix the random choices of one of them. */
#ifndef MC_SAMPLER_SAMPLER_PARAMS_H
#define MC_SAMPLER_SAMPLER_PARAMS_H

#include "moves/algorithm.h"

enum scheme {
    SCHEME_KINK_KINK,
    SCHEME_REPTATION,
    SCHEME_EXTENDED_REPTATION,
    SCHEME_KINK_END,
    SCHEME_KINK_END_L0,
    SCHEME_VERDIER_STOCKMAYER,
    SCHEME_PIVOT,
};

/* The moves that a sampler proposes. */
enum proposal {
    PROPOSE_L0,
    PROPOSE_L00,
    PROPOSE_L1,
    PROPOSE_L1_90,
    PROPOSE_B22,
    PROPOSE_BKE,
    PROPOSE_BEE,
    PROPOSE_PIVOT,
    PROPOSALS
};

struct method {
    const char *name;
    enum scheme scheme;
    bool persistent; /* reptation keeps its direction until it fails */
    bool blind;      /* kink-end, version 1: a new kink may point along a neighbouring bond */
    bool printed;    /* kink-end as the paper prints it, without detailed balance */
};

struct sampler_params {
    struct method method;
    double epsilon;
    struct rational p, p22; /* as they are used; meaningless for a scheme without them */
    unsigned proposals;     /* a bit for each that has a chance */
    /* p(0) and p(22), as parts of `whole`. */
    uint64_t flip, transport, whole;
    uint64_t kink_end_whole; /* each outcome of a kink-end step has one part of this */
    uint64_t group_order;    /* the order of the lattice's point group */
};

/* The table; NULL past its end. */
const struct method *method_row(int row);

/* Finds a name in any letter case, suggesting the nearest for an unknown one. */
int method_find(struct context *context, const char *name, const struct method **method);

/* The method's default ensemble and moves, under its own name. */
int method_algorithm(struct context *context, const struct method *method,
                     struct algorithm *algorithm);

bool method_has_p(const struct method *method);
bool method_has_p22(const struct method *method);

/* The method's moves must suit the ensemble. NULL for `p` or `p22` takes the default; one that is
 * out of range, or that the method lacks, is refused. */
int sampler_params_make(struct context *context, const struct method *method,
                        const struct space *space, const struct rational *p,
                        const struct rational *p22, double epsilon, struct sampler_params *params);

/* The name that the move has in the table of moves. */
const char *proposal_name(enum proposal proposal);

/* The moves that the sampler proposes. */
struct move_set sampler_params_moves(const struct sampler_params *params);

#endif
