/* A job's settings as a task reads them. Their names come from the commands' options. */
#ifndef API_JOB_SETTINGS_H
#define API_JOB_SETTINGS_H

#include "api/job/job.h"

/* The value of a setting, or NULL. Every reader marks the setting as used. */
const char *job_text(ergosaw_job *job, const char *name);

/* Whether a switch is on. */
bool job_switch(ergosaw_job *job, const char *name);

/* These leave the output alone if the setting is absent, and refuse a value out of range. */
int job_integer(ergosaw_job *job, const char *name, int64_t least, int64_t most, int64_t *integer);
int job_number(ergosaw_job *job, const char *name, double least, double most, double *number);

/* A length of time: seconds, or with a unit, as 5m. */
int job_seconds(ergosaw_job *job, const char *name, double least, double *seconds);

/* One of the words that the option declares, in any letter case, as its place among them. */
int job_choice(ergosaw_job *job, const char *name, int *index);

enum { MAX_EPSILONS = 256 };

struct epsilons {
    int count;
    double value[MAX_EPSILONS];
};

/* The list "epsilon", or the inverses of the list "temperature"; none if both are absent. */
int job_epsilons(ergosaw_job *job, bool allow_infinite, struct epsilons *epsilons);

#endif
