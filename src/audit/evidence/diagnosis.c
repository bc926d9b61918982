/* Each familiar fault makes the log odds of a pair's two flows proportional to some feature of the
 * move. A logistic regression fits that feature together with the change of level, and the fault is
 * named if it accounts for the imbalance. */
#include "audit/evidence/diagnosis.h"

#include "audit/model/groupings.h"
#include "lattice/board.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum { MAX_FITTED_PAIRS = 40000, NEWTON_STEPS = 12, MOVE_SORTS = 8 };

/* Shares of the imbalance: what a fault must explain to be named, and to be the whole cause. */
static const double PARTLY = 0.5, WHOLLY = 0.95;
static const double LEAST_GAIN = 30; /* in chi-square, where the flows are counts */
static const double ROUNDING = 1e-4;
static const double LEAST_MOBILITY = 0.05; /* for the proposals that change nothing */

enum fault_kind { NO_FEATURE, IGNORED_SEQUENCE, RETRY, REGROWTH, SLITHER, END_BIAS };
enum { FIRST_END = 1, LAST_END = 2 };

struct suspect {
    enum fault_kind kind;
    int ends, direction; /* of an END_BIAS; the direction points outwards */
};

struct fitted_pair {
    double flow[2];
    double x[2]; /* the change of level, and the suspect's feature */
    const struct flow_pair *pair;
};

struct fault_fit {
    struct suspect suspect;
    double slope[2], error[2];
    double gain; /* in deviance */
    double share;
};

struct diagnoser {
    const struct target *target;
    bool exact;
    struct fitted_pair *pairs;
    size_t count;
    double *mobility; /* of each state: about the chance that a proposal from it is valid */
    struct walk walks[2];
    struct board board;
};

/* The logarithm of Rosenbluth's weight: of the product of the choices that growing the walk had. */
static double log_growth_weight(struct diagnoser *diagnoser, const struct walk *walk,
                                bool backwards)
{
    struct board *board = &diagnoser->board;
    const struct lattice *lattice = space_lattice(&board->space);
    struct walk root = {0, walk->start, walk->steps};
    for (int i = 0; backwards && i < walk->length; i++)
        lattice_step(lattice, &root.start, walk->steps[i]);
    space_normalize(&board->space, &root.start);
    board_load(board, &root);
    double product = 0;
    for (int i = 0; i < walk->length; i++) {
        product += log(__builtin_popcount(board_exits(board, i)));
        board_push(board, backwards ? direction_opposite(walk->steps[walk->length - 1 - i])
                                    : walk->steps[i]);
    }
    return product;
}

static double regrowth_feature(struct diagnoser *diagnoser)
{
    const struct walk *from = &diagnoser->walks[0], *to = &diagnoser->walks[1];
    enum ensemble ensemble = diagnoser->target->space.ensemble;
    if (ensemble == ENSEMBLE_RING)
        return 0;
    struct changed_steps changed = steps_changed(from, to);
    bool backwards = ensemble == ENSEMBLE_FREE && changed.first < from->length - changed.end;
    return log_growth_weight(diagnoser, from, backwards) -
           log_growth_weight(diagnoser, to, backwards);
}

static double end_feature(const struct diagnoser *diagnoser, const struct suspect *suspect)
{
    const struct walk *from = &diagnoser->walks[0], *to = &diagnoser->walks[1];
    struct changed_steps changed = steps_changed(from, to);
    bool first = changed.first == 0 && suspect->ends & FIRST_END;
    bool last = changed.end == from->length && suspect->ends & LAST_END;
    if (changed.end - changed.first != 1 || (!first && !last))
        return 0;
    int step = last ? suspect->direction : direction_opposite(suspect->direction);
    return (to->steps[changed.first] == step) - (from->steps[changed.first] == step);
}

static double feature(struct diagnoser *diagnoser, const struct suspect *suspect,
                      const struct flow_pair *pair)
{
    const struct target *target = diagnoser->target;
    const double *contacts = target->observed[OBSERVE_CONTACTS];
    for (int end = 0; end < 2; end++)
        walk_set_get(&target->walks, pair->walk[end], &diagnoser->walks[end]);
    switch (suspect->kind) {
    case IGNORED_SEQUENCE:
        return contacts[pair->state[1]] - contacts[pair->state[0]];
    case RETRY:
        return log(diagnoser->mobility[pair->state[1]] / diagnoser->mobility[pair->state[0]]);
    case REGROWTH:
        return regrowth_feature(diagnoser);
    case SLITHER:
        return slither_direction(&diagnoser->walks[0], &diagnoser->walks[1]);
    case END_BIAS:
        return end_feature(diagnoser, suspect);
    case NO_FEATURE:
        break;
    }
    return 0;
}

static double forward_share(const struct fitted_pair *pair, const double *slope)
{
    return 1 / (1 + exp(-slope[0] * pair->x[0] - slope[1] * pair->x[1]));
}

/* Newton's method. A slight ridge holds a slope at 0 if its feature never varies. */
static void regress(const struct diagnoser *diagnoser, struct fault_fit *fit)
{
    for (int round = 0; round < NEWTON_STEPS; round++) {
        double gradient[2] = {0}, curvature[2] = {0}, cross = 0, total = 0;
        for (size_t i = 0; i < diagnoser->count; i++) {
            const struct fitted_pair *pair = &diagnoser->pairs[i];
            double both = pair->flow[0] + pair->flow[1];
            total += both;
            if (pair->x[0] == 0 && pair->x[1] == 0)
                continue;
            double share = forward_share(pair, fit->slope), spread = both * share * (1 - share);
            for (int k = 0; k < 2; k++) {
                gradient[k] += (pair->flow[0] - both * share) * pair->x[k];
                curvature[k] += spread * pair->x[k] * pair->x[k];
            }
            cross += spread * pair->x[0] * pair->x[1];
        }
        for (int k = 0; k < 2; k++)
            curvature[k] += 1e-9 * (total + curvature[k]);
        double determinant = curvature[0] * curvature[1] - cross * cross, moved = 0;
        for (int k = 0; k < 2; k++) {
            double change = (curvature[!k] * gradient[k] - cross * gradient[!k]) / determinant;
            fit->slope[k] += change;
            fit->error[k] = diagnoser->exact ? ROUNDING : sqrt(curvature[!k] / determinant);
            moved += fabs(change);
        }
        if (moved < 1e-7)
            break;
    }
}

static double information(double observed, double expected)
{
    return observed > 0 ? 2 * observed * log(observed / expected) : 0;
}

/* How much of the imbalance the fit accounts for. Counts are allowed their noise, by Pearson. */
static void assess(const struct diagnoser *diagnoser, struct fault_fit *fit)
{
    double left = 0;
    for (size_t i = 0; i < diagnoser->count; i++) {
        const struct fitted_pair *pair = &diagnoser->pairs[i];
        double both = pair->flow[0] + pair->flow[1], share = forward_share(pair, fit->slope);
        double deviance = information(pair->flow[0], both * share) +
                          information(pair->flow[1], both * (1 - share));
        fit->gain +=
            information(pair->flow[0], both / 2) + information(pair->flow[1], both / 2) - deviance;
        double miss = pair->flow[0] - both * share;
        left += diagnoser->exact ? deviance : miss * miss / (both * share * (1 - share)) - 1;
    }
    if (!diagnoser->exact)
        left = fmax(0, left - 2 * sqrt(2 * (double)diagnoser->count));
    fit->share = fit->gain / (fit->gain + left);
    if (!(fit->gain > (diagnoser->exact ? 0 : LEAST_GAIN)) || !isfinite(fit->share))
        fit->gain = fit->share = 0;
}

static struct fault_fit fit_suspect(struct diagnoser *diagnoser, struct suspect suspect)
{
    struct fault_fit fit = {suspect};
    for (size_t i = 0; i < diagnoser->count; i++)
        diagnoser->pairs[i].x[1] = feature(diagnoser, &suspect, diagnoser->pairs[i].pair);
    regress(diagnoser, &fit);
    assess(diagnoser, &fit);
    return fit;
}

/* Features of compact walks resemble each other, so a slope must also be near the fault's own. */
static bool is_plausible(const struct fault_fit *fit, double epsilon)
{
    double slope = fit->slope[1];
    if (!(fabs(slope) > sqrt(LEAST_GAIN) * fit->error[1]))
        return false;
    if (fit->suspect.kind == IGNORED_SEQUENCE)
        return fabs(fit->slope[0] + epsilon) <= 0.05 * fabs(epsilon) + 4 * fit->error[0];
    if (fit->suspect.kind == RETRY || fit->suspect.kind == REGROWTH)
        return slope > (fit->suspect.kind == RETRY ? 0.5 : 0.25) && slope < 2;
    return true;
}

static void consider(struct diagnoser *diagnoser, struct suspect suspect, struct fault_fit *best)
{
    struct fault_fit fit = fit_suspect(diagnoser, suspect);
    if (fit.gain > best->gain && is_plausible(&fit, diagnoser->target->epsilon))
        *best = fit;
}

static struct fault_fit best_fit(struct diagnoser *diagnoser)
{
    const struct space *space = &diagnoser->target->space;
    struct fault_fit best = fit_suspect(diagnoser, (struct suspect){NO_FEATURE});
    if (space->energy)
        consider(diagnoser, (struct suspect){IGNORED_SEQUENCE}, &best);
    for (enum fault_kind kind = RETRY; kind <= SLITHER; kind++)
        consider(diagnoser, (struct suspect){kind}, &best);
    for (int direction = 0; direction < space_directions(space); direction++)
        for (int ends = FIRST_END; ends <= (FIRST_END | LAST_END); ends++)
            consider(diagnoser, (struct suspect){END_BIAS, ends, direction}, &best);
    return best;
}

void diagnose_epsilon(const struct target *target, double epsilon, double error,
                      struct findings *findings)
{
    double wanted = target->epsilon, slack = 4 * error + ROUNDING * fabs(wanted);
    if (wanted != 0 && fabs(epsilon + wanted) <= slack)
        findings_diagnose(findings, "inverted-sign", -wanted,
                          "It behaves as if epsilon were %g: look for an inverted sign in the "
                          "energy or in the acceptance test.",
                          -wanted);
    else if (wanted != 0 && fabs(epsilon) <= slack)
        findings_diagnose(findings, "energy-ignored", 0,
                          "It behaves as if epsilon were 0: the energy has no effect on it.");
    else
        findings_diagnose(findings, "temperature", epsilon,
                          "It behaves as if epsilon were %.3g, a temperature of %.3g: compare its "
                          "temperature and its unit of energy with those that were given.",
                          epsilon, 1 / epsilon);
}

void diagnose_fixed_bond(const struct target *target, struct findings *findings)
{
    if (!target->modulo)
        findings_diagnose(findings, "fixed-first-bond", NAN,
                          "It never turns its first bond. If that is meant, add --modulo "
                          "rotations.");
}

static void name_end_bias(const struct target *target, const struct fault_fit *fit, const char *how,
                          struct findings *findings)
{
    static const char *const ends[] = {NULL, "the first site", "the last site", "either end"};
    const struct suspect *suspect = &fit->suspect;
    findings_diagnose(findings, "end-move-odds", exp(fit->slope[1]),
                      "It behaves %sas if the move of %s took the direction %c %.3g times as often "
                      "as any other: look at how that direction is drawn.",
                      how, ends[suspect->ends],
                      lattice_letters(space_lattice(&target->space))[suspect->direction],
                      exp(fit->slope[1]));
}

static void name_fault(const struct target *target, const struct fault_fit *fit,
                       struct findings *findings)
{
    const char *how = fit->share < WHOLLY ? "partly " : "";
    double slope = fit->slope[1], epsilon = target->epsilon + fit->slope[0];
    switch (fit->suspect.kind) {
    case IGNORED_SEQUENCE:
        findings_diagnose(findings, "plain-contacts", slope,
                          "It behaves %sas if every contact had the weight exp(%.3g), whatever its "
                          "letters: look at how the energy is counted.",
                          how, slope);
        return;
    case RETRY:
        findings_diagnose(findings, "retry", slope,
                          "It behaves %sas if it drew again until a move was valid, which favours "
                          "walks that have many moves: a move that cannot be made must count as a "
                          "step that stays.",
                          how);
        break;
    case REGROWTH:
        findings_diagnose(findings, "regrowth-weights", slope,
                          "It behaves %sas if it regrew the walk without Rosenbluth's weights, "
                          "which favours crowded walks: accept with the ratio of the new weight to "
                          "the old.",
                          how);
        break;
    case SLITHER:
        findings_diagnose(findings, "slither-odds", 1 / (1 + exp(-slope)),
                          "It behaves %sas if it slithered towards its last site %.3g%% of the "
                          "time: the two directions must be equally likely.",
                          how, 100 / (1 + exp(-slope)));
        break;
    case END_BIAS:
        name_end_bias(target, fit, how, findings);
        break;
    case NO_FEATURE:
        break;
    }
    /* A fault that is only part of the cause may leave a false slope on the level. */
    if (fit->share >= WHOLLY && fabs(fit->slope[0]) > sqrt(LEAST_GAIN) * fit->error[0] &&
        (fit->suspect.kind == NO_FEATURE || fabs(fit->slope[0]) > 0.05 * fabs(target->epsilon)))
        diagnose_epsilon(target, epsilon, fit->error[0], findings);
}

/* Among counts, a pair is one-way only if chance could hardly have made it look so. */
static void name_one_way_moves(const struct flows *flows, bool exact, struct findings *findings)
{
    double least = exact ? 0 : log2((double)flows->count / findings->alpha);
    int64_t count = 0;
    for (size_t i = 0; i < flows->count; i++) {
        const struct flow_pair *pair = &flows->pairs[i];
        count += flow_pair_leads(pair, 0) != flow_pair_leads(pair, 1) &&
                 pair->flow[0] + pair->flow[1] > least;
    }
    if (count)
        findings_diagnose(findings, "one-way-moves", (double)count,
                          "%s of its moves %s: look for a move whose reverse is never proposed.",
                          strings_format_count(count).text,
                          exact ? "cannot be undone in one step" : "were never seen undone");
}

/* Moves that are likely to be proposed equally often: slithers, and the others by how many steps
 * they change. */
static int move_sort(struct diagnoser *diagnoser, const struct flow_pair *pair)
{
    const struct walk *walks = diagnoser->walks;
    for (int end = 0; end < 2; end++)
        walk_set_get(&diagnoser->target->walks, pair->walk[end], &diagnoser->walks[end]);
    if (slither_direction(&walks[0], &walks[1]))
        return 0;
    struct changed_steps changed = steps_changed(&walks[0], &walks[1]);
    int count = changed.end - changed.first;
    return count < MOVE_SORTS - 1 ? count + 1 : MOVE_SORTS - 1;
}

/* How often a sort of move is proposed shows in its steps that lose no weight, which are accepted.
 */
static void estimate_mobility(struct diagnoser *diagnoser, const struct flows *flows)
{
    const double *weight = diagnoser->target->weight;
    double made[MOVE_SORTS] = {0}, tried[MOVE_SORTS] = {0};
    for (const struct flow_pair *pair = flows->pairs; pair < flows->pairs + flows->count; pair++) {
        int sort = move_sort(diagnoser, pair);
        int lighter = weight[pair->state[1]] < weight[pair->state[0]];
        made[sort] += pair->flow[lighter];
        tried[sort] += flows->tries[pair->state[lighter]];
    }
    for (uint32_t state = 0; state < flows->states; state++)
        diagnoser->mobility[state] = LEAST_MOBILITY;
    for (const struct flow_pair *pair = flows->pairs; pair < flows->pairs + flows->count; pair++) {
        int sort = move_sort(diagnoser, pair);
        for (int end = 0; end < 2 && made[sort] > 0 && tried[sort] > 0; end++)
            diagnoser->mobility[pair->state[end]] += made[sort] / tried[sort];
    }
}

static void gather_pairs(struct diagnoser *diagnoser, const struct flows *flows)
{
    const double *level = diagnoser->target->observed[OBSERVE_LEVEL];
    size_t stride = flows->count / MAX_FITTED_PAIRS + 1;
    for (size_t i = 0; i < flows->count; i++) {
        const struct flow_pair *pair = &flows->pairs[i];
        if (i % stride == 0 && pair->flow[0] + pair->flow[1] > 0)
            diagnoser->pairs[diagnoser->count++] =
                (struct fitted_pair){{pair->flow[0], pair->flow[1]},
                                     {level[pair->state[1]] - level[pair->state[0]]},
                                     pair};
    }
}

bool diagnose_flows(const struct target *target, const struct flows *flows,
                    struct findings *findings)
{
    int steps = target->space.steps;
    struct diagnoser diagnoser = {.target = target,
                                  .exact = findings->method == METHOD_ENUMERATED,
                                  .pairs = calloc(MAX_FITTED_PAIRS + 1, sizeof *diagnoser.pairs),
                                  .mobility = calloc(flows->states, sizeof(double))};
    bool stored = diagnoser.pairs && diagnoser.mobility && walk_init(&diagnoser.walks[0], steps) &&
                  walk_init(&diagnoser.walks[1], steps) &&
                  board_init(&diagnoser.board, &target->space);
    if (stored) {
        gather_pairs(&diagnoser, flows);
        estimate_mobility(&diagnoser, flows);
        struct fault_fit fit = best_fit(&diagnoser);
        if (fit.share >= PARTLY)
            name_fault(target, &fit, findings);
        if (fit.share < WHOLLY)
            name_one_way_moves(flows, diagnoser.exact, findings);
    }
    free(diagnoser.pairs);
    free(diagnoser.mobility);
    walk_free(&diagnoser.walks[0]);
    walk_free(&diagnoser.walks[1]);
    board_free(&diagnoser.board);
    return stored;
}
