/* The growing files reach the disk before the checkpoint that counts on them, and are renamed only
 * after the last checkpoint, so the process may be killed at any moment. */
#include "io/store/run_output.h"

#include "base/system.h"
#include "lattice/hypercubic.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

/* Saving takes at most one part in SAVE_SHARE of the time. */
enum { SAVE_SHARE = 20 };
static const double SAVE_SECONDS = 0.5;

static int save(struct run_output *output, const struct run *run)
{
    struct append_file_mark marks[RUN_FILES];
    double began = system_clock();
    int status = ERGOSAW_OK;
    for (int i = 0; i < RUN_FILES && !status; i++) {
        status = append_file_sync(&output->files[i], output->context);
        marks[i] = output->files[i].mark;
    }
    if (!status)
        status = checkpoint_save(output->context, output->checkpoint, run, marks);
    double now = system_clock();
    output->next_save = now + fmax(SAVE_SECONDS, SAVE_SHARE * (now - began));
    output->saved_time = run->time;
    return status;
}

int run_output_open(struct run_output *output, struct run *run)
{
    struct context *context = output->context;
    struct append_file_mark marks[RUN_FILES] = {{0}};
    struct stat file;
    bool resumes = output->checkpoint && stat(output->checkpoint, &file) == 0;
    int status = ERGOSAW_OK;
    if (resumes)
        status = checkpoint_load(context, output->checkpoint, run, marks);
    for (int i = 0; i < RUN_FILES && !status; i++) {
        if (output->paths[i] && output->checkpoint)
            status = append_file_reopen(&output->files[i], context, output->paths[i], marks[i],
                                        run->time == run->plan.attempts);
        else if (output->paths[i])
            status = append_file_open(&output->files[i], context, output->paths[i]);
    }
    if (!status && output->checkpoint && !resumes)
        status = save(output, run);
    for (int i = 0; i < RUN_FILES && !status; i++)
        status = append_file_rewind(&output->files[i], context);
    if (!status && !marks[RUN_FILE_SERIES].length && output->paths[RUN_FILE_SERIES]) {
        text_add(&output->buffer, "attempt\tchain\tre2\trg2\tcontacts\n");
        status = append_file_write(&output->files[RUN_FILE_SERIES], context, &output->buffer);
    }
    output->saved_time = run->time;
    output->next_save = fmax(output->next_save, system_clock() + SAVE_SECONDS);
    if (!status && resumes)
        context_note(context, "resuming from %s, after %s of %s attempts", output->checkpoint,
                     strings_format_count(run->time + run->plan.burn_in).text,
                     strings_format_count(run->plan.attempts + run->plan.burn_in).text);
    return status;
}

/* One XYZ frame. Axes beyond the third are further columns, which XYZ readers skip. */
static void write_frame(const struct walk *walk, const struct space *space, const char *title,
                        struct text *out)
{
    int sites = walk->length + (space->ensemble != ENSEMBLE_RING);
    struct point site = walk->start;
    text_printf(out, "%d\n%s\n", sites, title);
    for (int i = 0; i < sites; i++) {
        text_printf(out, "C %d %d %d", site.x[0], site.x[1], site.x[2]);
        for (int axis = 3; axis < space->geometry.dim; axis++)
            text_printf(out, " %d", site.x[axis]);
        text_add_char(out, '\n');
        if (i < walk->length)
            point_step(&site, walk->steps[i]);
    }
}

/* The time of the record `index`, of the `count` that the last round took. */
static int64_t time_of(const struct run *run, int64_t interval, size_t index, size_t count)
{
    return (run->time / interval - (int64_t)(count - 1 - index)) * interval;
}

static int write_rows(struct run_output *output, const struct run *run)
{
    size_t count = run->runners[0]->row_count;
    for (size_t i = 0; i < count; i++) {
        for (int chain = 0; chain < run->plan.chains; chain++) {
            const double *row = run->runners[chain]->rows[i];
            text_printf(&output->buffer, "%" PRId64 "\t%d\t%" PRId64 "\t%.12g\t%" PRId64 "\n",
                        time_of(run, run->plan.interval, i, count), chain,
                        (int64_t)row[OBSERVE_RE2], row[OBSERVE_RG2],
                        (int64_t)row[OBSERVE_CONTACTS]);
        }
    }
    return append_file_write(&output->files[RUN_FILE_SERIES], output->context, &output->buffer);
}

static int write_frames(struct run_output *output, const struct run *run)
{
    size_t count = run->runners[0]->frame_count;
    int status = ERGOSAW_OK;
    for (size_t i = 0; i < count; i++) {
        for (int chain = 0; chain < run->plan.chains && !status; chain++) {
            struct phrase title;
            snprintf(title.text, sizeof title.text, "attempt=%" PRId64 " chain=%d",
                     time_of(run, run->plan.frame_interval, i, count), chain);
            write_frame(&run->runners[chain]->frames[i], &run->plan.space, title.text,
                        &output->buffer);
            status = append_file_write(&output->files[RUN_FILE_TRAJECTORY], output->context,
                                       &output->buffer);
        }
    }
    return status;
}

int run_output_record(void *data, const struct run *run)
{
    struct run_output *output = data;
    int status = write_rows(output, run);
    if (!status)
        status = write_frames(output, run);
    if (!status && output->checkpoint && system_clock() >= output->next_save)
        status = save(output, run);
    return status;
}

int run_output_finish(struct run_output *output, const struct run *run, int status)
{
    struct context *context = output->context;

    bool stopped = status == ERGOSAW_EINTERRUPTED || status == ERGOSAW_ELIMIT;
    if (output->checkpoint && (!status || stopped)) {
        int saved = output->saved_time == run->time ? ERGOSAW_OK : save(output, run);
        if (stopped && !saved)
            context_explain(context, "%s; the same command resumes from %s", context->message,
                            output->checkpoint);
        status = saved ? saved : status;
    }
    for (int i = 0; i < RUN_FILES && !status; i++)
        status = append_file_commit(&output->files[i], context);
    return status;
}

void run_output_close(struct run_output *output)
{
    for (int i = 0; i < RUN_FILES; i++)
        append_file_close(&output->files[i]);
    text_free(&output->buffer);
}
