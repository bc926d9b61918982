#include "api/inputs/engine_options.h"

#include "engine/distribute/journal.h"

#include <stdio.h>
#include <string.h>

enum { USUAL_WITNESSES = 100000, MAX_UNITS = 10000000 };

static int read_shard(ergosaw_job *job, struct sharing *sharing)
{
    const char *text = job_text(job, "shard"), *rest = text;
    struct phrase index;
    if (!text)
        return ERGOSAW_OK;
    if (!strings_next(&rest, '/', &index) || !rest ||
        !strings_parse_integer(index.text, &sharing->shard) ||
        !strings_parse_integer(rest, &sharing->shards) || sharing->shards < 1 ||
        sharing->shard < 0 || sharing->shard > sharing->shards)
        return context_fail(
            &job->context, ERGOSAW_EINPUT,
            "--shard cannot be '%s'; give I/M like 3/8, with I from 1 to M (or from "
            "0 to M-1)",
            text);
    if (!job_text(job, "journal"))
        return context_fail(&job->context, ERGOSAW_EINPUT,
                            "a shard's work would be lost; add --journal FILE, and join the files "
                            "with 'ergosaw merge'");
    sharing->shard %= sharing->shards;
    return ERGOSAW_OK;
}

int engine_options_read(ergosaw_job *job, struct engine_options *engine_options)
{
    int engine = ENGINE_AUTO;
    int64_t witnesses = USUAL_WITNESSES, units = 0;
    *engine_options =
        (struct engine_options){.force = job_switch(job, "force"), .sharing.cluster = job->cluster};
    int status = job_choice(job, "engine", &engine);
    if (!status)
        status = job_integer(job, "witnesses", 0, INT32_MAX, &witnesses);
    if (!status)
        status = job_integer(job, "units", 1, MAX_UNITS, &units);
    if (!status)
        status = read_shard(job, &engine_options->sharing);
    if (!status && job_switch(job, "totals") && job_switch(job, "no-totals"))
        return context_fail(&job->context, ERGOSAW_EINPUT,
                            "--totals and --no-totals contradict each other; give one of them");
    engine_options->engine = (enum engine)engine;
    engine_options->witnesses = (size_t)witnesses;
    engine_options->sharing.wanted = (size_t)units;
    engine_options->totals = job_switch(job, "totals")      ? TOTALS_ALWAYS
                             : job_switch(job, "no-totals") ? TOTALS_NEVER
                                                            : TOTALS_IF_QUICK;
    return status;
}

static void set_field(struct journal_heading *heading, enum journal_field field, const char *value)
{
    snprintf(heading->field[field], sizeof heading->field[field], "%s",
             value && *value ? value : "-");
}

int engine_options_open_journal(ergosaw_job *job, const char *task,
                                const struct model_options *model_options,
                                struct engine_options *engine_options)
{
    const struct space *space = &model_options->model.space;
    const char *path = job_text(job, "journal");
    bool classes = strcmp(task, "classes") == 0;
    engine_options->sharing.journal = job->merged;
    engine_options->sharing.merging = job->merged != NULL;
    if (!path || job->merged)
        return ERGOSAW_OK;
    if (classes &&
        (!moves_reversible(&model_options->model.moves) || engine_options->engine == ENGINE_GRAPH ||
         engine_options->engine == ENGINE_REFERENCE))
        return context_fail(&job->context, ERGOSAW_EINPUT,
                            "only the search engine keeps a journal, and it needs reversible "
                            "built-in moves; drop --journal%s",
                            job_text(job, "engine") ? " or --engine" : "");
    struct journal_heading heading;
    struct text moves = {0};
    if (classes)
        moves_name(&model_options->model.moves, &moves);
    set_field(&heading, JOURNAL_TASK, task);
    set_field(&heading, JOURNAL_DIM, strings_format_count(space->geometry.dim).text);
    set_field(&heading, JOURNAL_GEOMETRY, geometry_name(&space->geometry).text);
    set_field(&heading, JOURNAL_ENSEMBLE, ensemble_name(space->ensemble));
    set_field(&heading, JOURNAL_ORIGIN,
              space->ensemble == ENSEMBLE_FREE
                  ? NULL
                  : point_name(&space->origin, space->geometry.dim).text);
    set_field(&heading, JOURNAL_MOVES, text_string(&moves));
    snprintf(heading.field[JOURNAL_STEPS], sizeof heading.field[0], "%d..%d", model_options->first,
             model_options->last);
    set_field(&heading, JOURNAL_ALGORITHM, classes ? model_options->algorithm : NULL);
    set_field(&heading, JOURNAL_FIRST_FAILURE, job_switch(job, "first-failure") ? "yes" : NULL);
    int status = text_check(&moves, &job->context);
    text_free(&moves);
    return status ? status
                  : journal_open(&job->context, path, &heading, &engine_options->sharing.journal);
}

void engine_options_close(struct engine_options *engine_options)
{
    if (!engine_options->sharing.merging)
        journal_close(engine_options->sharing.journal);
    engine_options->sharing.journal = NULL;
}

void engine_options_note_origin(ergosaw_job *job, const struct model_options *model_options)
{
    if (model_options->model.space.ensemble == ENSEMBLE_FREE && job_text(job, "origin"))
        context_note(&job->context, "the free ensemble has every first site, so --origin plays no "
                                    "part; --ensemble fixed would pin the walks there");
}
