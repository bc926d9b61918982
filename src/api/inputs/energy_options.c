#include "api/inputs/energy_options.h"

#include "io/text/contact_table.h"
#include "io/text/sequence.h"

static int read_decimal(ergosaw_job *job, const char *name, struct decimal *number)
{
    const char *text = job_text(job, name);
    if (text && !decimal_parse(text, number))
        return context_fail(&job->context, ERGOSAW_EINPUT,
                            "--%s cannot be '%s'; give one number of at most %d decimals, like 0.5",
                            name, text, ENERGY_MAX_DECIMALS);
    return ERGOSAW_OK;
}

int energy_options_read(ergosaw_job *job, struct energy **energy)
{
    struct context *context = &job->context;
    const char *sequence = job_text(job, "sequence"), *contacts = job_text(job, "contact-energies");
    struct contact_table table;
    struct energy_terms terms = {.table = contacts ? &table : NULL};
    struct text letters = {0};
    *energy = NULL;
    int status = read_decimal(job, "bend", &terms.bend);
    if (!status)
        status = read_decimal(job, "surface", &terms.surface);
    if (!status && sequence)
        status = sequence_read(context, sequence, &letters);
    if (!status && contacts)
        status = contact_table_read(context, contacts, &table);
    terms.sequence = letters.bytes;
    if (!status)
        status = energy_make(context, &terms, energy);
    text_free(&letters);
    return status;
}
