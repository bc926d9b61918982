#include "moves/user/callback.h"

void callback_free(struct callback *callback)
{
    laid_walk_free(&callback->given);
    text_free(&callback->line);
}

static void propose(void *sink, const int *sites, double probability)
{
    protocol_write_proposal(sink, sites, (struct rational){.value = probability});
}

int callback_ask(struct callback *callback, struct context *context, const struct user_code *code,
                 const struct bond_table *bonds, const struct walk *walk)
{
    struct laid_walk *given = &callback->given;
    int dim = bonds->geometry.dim;
    if (!laid_walk_reserve(given, walk->length, dim))
        return context_no_memory(context);
    walk_copy(&given->walk, walk);
    laid_walk_fill(given, bonds);
    text_clear(&callback->line);

    struct proposal_writer writer = {bonds, given, &callback->line};
    locale_t own = uselocale(context->caller_locale);
    int returned = code->function(code->data, dim, walk->length, given->sites, propose, &writer);
    uselocale(own);
    if (returned)
        return context_fail(context, ERGOSAW_EINPUT,
                            "it returned %d; return 0 unless the run should fail", returned);
    return text_check(&callback->line, context);
}
