#include "moves/user/callback.h"

#include "lattice/hypercubic.h"

#include <stdlib.h>
#include <string.h>

void callback_free(struct callback *callback)
{
    free(callback->coordinates);
    text_free(&callback->line);
    answer_free(&callback->answer);
}

static void propose(void *sink, const int *sites, double probability)
{
    struct callback *callback = sink;
    locale_t caller = locale_use_c();
    protocol_write_proposal(sites, callback->dim, callback->steps, probability, &callback->line);
    uselocale(caller);
}

static int call(struct callback *callback, const struct walk *walk)
{
    struct context *context = callback->context;
    size_t dim = (size_t)callback->dim, sites = (size_t)walk->length + 1;
    if (!array_reserve(&callback->coordinates, &callback->capacity, sites * dim, sizeof(int)))
        return context_no_memory(context);
    struct point site = walk->start;
    for (size_t i = 0; i < sites; i++) {
        memcpy(callback->coordinates + i * dim, site.x, dim * sizeof(int));
        if (i + 1 < sites)
            point_step(&site, walk->steps[i]);
    }
    text_clear(&callback->line);
    locale_t own = uselocale(context->caller_locale);
    int code = callback->function(callback->data, callback->dim, walk->length,
                                  callback->coordinates, propose, callback);
    uselocale(own);
    if (code)
        return context_fail(context, ERGOSAW_EINPUT,
                            "it returned %d; return 0 unless the run should fail", code);
    return text_check(&callback->line, context);
}

int callback_ask(struct callback *callback, const struct walk *walk, int dim,
                 const struct answer **answer)
{
    struct context *context = callback->context;
    callback->dim = dim;
    callback->steps = walk->length;
    callback->answer.takes_brief = true;
    *answer = &callback->answer;
    int status = call(callback, walk);
    if (!status)
        status = answer_read(&callback->answer, context, text_string(&callback->line),
                             callback->line.length, dim, walk->length);
    if (status == ERGOSAW_EINPUT) {
        struct text letters = {0};
        walk_spell(walk, &HYPERCUBIC_LATTICE, &letters);
        context_explain(context, "the callback for moves failed on the walk %.300s: %s",
                        text_string(&letters), context->message);
        text_free(&letters);
    }
    return status;
}
