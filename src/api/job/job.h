/* A job from the inside: how a task reads its settings and hands over its results. */
#ifndef API_JOB_JOB_H
#define API_JOB_JOB_H

#include "io/value/value.h"

struct setting {
    const char *name;
    char *value;
};

struct ergosaw_job {
    struct context context;
    struct setting *settings;
    size_t count, capacity;
    ergosaw_result_fn *receive;
    void *data;
    size_t emitted;
    char label[32];
    struct cluster *cluster; /* on rank 0 of an MPI job */
    struct journal *merged;  /* while `merge` runs another task on the journals it has read */
};

/* Runs the body of a public task: applies threads, memory and time-limit, and afterwards forgets
 * an interrupt, so that the job can be used again. */
int job_run(ergosaw_job *job, int (*body)(ergosaw_job *job), ergosaw_result_fn *receive,
            void *data);

/* Hands a result to the caller. job_emit then frees it; job_show lets the task use it again. */
int job_show(ergosaw_job *job, ergosaw_value *result);
int job_emit(ergosaw_job *job, ergosaw_value *result);

/* Puts "N=12: " before the stages in progress reports. */
void job_label_steps(ergosaw_job *job, int steps);

/* The value of a setting, or NULL. */
const char *job_text(const ergosaw_job *job, const char *name);

/* Whether a switch is on. */
bool job_switch(const ergosaw_job *job, const char *name);

/* These leave the output alone if the setting is absent, and refuse a value out of range. */
int job_integer(ergosaw_job *job, const char *name, int64_t least, int64_t most, int64_t *integer);
int job_number(ergosaw_job *job, const char *name, double least, double most, double *number);

/* One of a NULL-terminated list of words, in any letter case, as its index. */
int job_choice(ergosaw_job *job, const char *name, const char *const *words, int *index);

enum { MAX_EPSILONS = 256 };

struct epsilons {
    int count;
    double value[MAX_EPSILONS];
};

/* The list "epsilon"; none if it is absent. */
int job_epsilons(ergosaw_job *job, bool allow_infinite, struct epsilons *epsilons);

#endif
