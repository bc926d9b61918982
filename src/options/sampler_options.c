#include "options/sampler_options.h"

const struct option_spec sampler_choice_options[] = {
    {"algorithm", 'a', "A",
     "kink-kink, reptation, reptation-persistent, extended-reptation, "
     "extended-reptation-persistent, kink-end, kink-end-1, kink-end-2, kink-end-1-printed, "
     "kink-end-2-printed, kink-end-l0, verdier-stockmayer or pivot"},
    {"moves", 'm', "M,...", "the same by its moves, like L0,L1,B22"},
    {"p", 0, "P",
     "the probability of reptation in extended reptation, or of BKE in kink-end-l0, like 0.9 or "
     "2/3 (default: 1/2)"},
    {"p22", 0, "P",
     "p(22) of kink-kink and extended reptation, from 0 to the default 1/(4d-6); L00 takes what "
     "it leaves"},
    {0},
};
