/* One pass over the orbits of a trie, on all threads. A walk is laid on the board only if the
 * pass wants it, so a pass that wants few costs a few nanoseconds for each of the others. */
#ifndef ENGINE_GRAPH_ORBIT_PASS_H
#define ENGINE_GRAPH_ORBIT_PASS_H

#include "engine/core/tally.h"
#include "engine/graph/lower_siblings.h"
#include "engine/graph/rank_trie.h"
#include "engine/graph/union_find.h"
#include "moves/set.h"

/* One thread's state. */
struct pass_worker {
    _Alignas(128) struct sink sink; /* first, so that a sink leads back to its worker */
    const struct orbit_pass *pass;
    const struct rank_trie *trie;
    struct backtrack backtrack; /* holds the walk being visited */
    uint64_t orbit;             /* its number */
    uint64_t *path;             /* its node in each tier */
    struct walk walk;           /* the steps of the path, which the tree may lag behind */
    int agreed;                 /* the steps on which the two are known to agree */
    struct walk result;         /* of the last edit */
    struct tally tally;         /* for the pass to add to */
    unsigned visits;
};

enum orbit_pass_choice {
    PASS_ALL,
    PASS_ROOTS,
    PASS_INSIDE, /* the component of `member` */
    PASS_OUTSIDE,
};

struct orbit_pass {
    const char *stage;
    struct context *context;
    const struct rank_trie *trie;
    struct union_find *union_find;
    enum orbit_pass_choice choice;
    uint64_t member;
    /* Only with PASS_ALL. If not NULL, a walk that has such a sibling is linked to it, and is not
     * visited. */
    const struct lower_siblings *siblings;
    /* VISIT_DONE ends the whole pass, without failure. */
    int (*visit)(struct pass_worker *worker);
    void *data;
    struct tally *tally; /* if not NULL, the threads' tallies are added to it */
};

int orbit_pass_run(const struct orbit_pass *pass);

/* The steps that an edit leaves alone, if no symmetry fixes them; else 0. Such a prefix stays
 * canonical, whatever follows it. */
static inline int pass_worker_kept(const struct pass_worker *worker, const struct edit *edit)
{
    const struct backtrack *backtrack = &worker->backtrack;
    int kept = edit->reversed || edit->shift ? 0 : edit->splice[0].at;
    return backtrack->orbits[kept].size == backtrack->symmetry->order ? kept : 0;
}

/* The link from the visited walk to the orbit of an edit's result. */
static inline struct link pass_worker_follow(struct pass_worker *worker, const struct edit *edit)
{
    const struct rank_trie *trie = worker->trie;
    const struct symmetry *symmetry = trie->symmetry;
    const struct backtrack *backtrack = &worker->backtrack;
    struct walk *result = &worker->result;
    edit_write(edit, &backtrack->board, result);
    int kept = pass_worker_kept(worker, edit);
    if (kept) {
        int tier = trie->tier_of[kept];
        return (struct link){rank_trie_descend(trie, tier, worker->path[tier], result->steps), 0};
    }
    int element = symmetry_canonicalize(symmetry, result);
    uint64_t root = rank_trie_root(trie, &result->start);
    return (struct link){rank_trie_descend(trie, 0, root, result->steps),
                         symmetry->inverses[element]};
}

#endif
