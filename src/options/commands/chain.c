#include "options/command_table.h"
#include "options/general_options.h"
#include "options/model_options.h"
#include "options/sampler_options.h"
#include "options/user_options.h"

static const struct option_spec options[] = {
    {"distribution", 0, "FILE",
     "write each walk's intended and stationary probability there, as TSV", .role = ROLE_OUTPUT},
    {0},
};

const struct command command_chain = {
    .name = "chain",
    .summary = "audit a sampler by its exact transition matrix",
    .description = "Builds the transition matrix of the code that 'ergosaw sample' runs, and "
                   "checks detailed balance exactly. Reports the stationary distribution's "
                   "distance from the intended one, the bias in each observable, the second "
                   "largest eigenvalue modulus and the exact autocorrelation times, in attempted "
                   "moves. The exit status is 0 whatever the verdict.",
    .examples = "chain -a kink-end-1-printed -n 6\n"
                "chain -a kink-kink -n 4..10 --epsilon 0.5 --tsv\n"
                "chain -g strip:2 -a extended-reptation-persistent --p 0.9 -n 10\n",
    .task = ergosaw_chain,
    .groups = {space_options, steps_options, sampler_choice_options, user_move_options,
               epsilon_options, options, resource_options, output_options},
};
