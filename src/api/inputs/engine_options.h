/* The settings that say how an ensemble is to be gone through: engine, journal, shard and so on. */
#ifndef API_INPUTS_ENGINE_OPTIONS_H
#define API_INPUTS_ENGINE_OPTIONS_H

#include "api/inputs/model_options.h"
#include "engine/classes.h"

/* Reads engine, totals, witnesses, force, units and shard, and joins the job's cluster. */
int engine_options_read(ergosaw_job *job, struct engine_options *engine_options);

/* Opens the journal of `task`, if one is set; when merging, takes the journals that were read. */
int engine_options_open_journal(ergosaw_job *job, const char *task,
                                const struct model_options *model_options,
                                struct engine_options *engine_options);
void engine_options_close(struct engine_options *engine_options);

/* Notes that a setting "origin" plays no part in the free ensemble. */
void engine_options_note_origin(ergosaw_job *job, const struct model_options *model_options);

/* The bodies of the two tasks that `merge` can finish. */
int classes_body(ergosaw_job *job);
int count_body(ergosaw_job *job);

#endif
