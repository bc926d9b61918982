#include "audit/model/findings.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

void findings_init(struct findings *findings, const struct target *target, enum audit_method method,
                   double alpha)
{
    *findings = (struct findings){.method = method,
                                  .alpha = alpha,
                                  .p_value = NAN,
                                  .balance_p_value = NAN,
                                  .independent = NAN,
                                  .epsilon_seen = NAN,
                                  .weight_seen = NAN};
    for (int k = 0; k < OBSERVABLES; k++)
        findings->means[k] =
            (struct sampled_mean){target_mean(target, target->weight, k), NAN, NAN};
}

void findings_free(struct findings *findings)
{
    text_free(&findings->obstacle);
    text_free(&findings->reason);
    text_free(&findings->remarks);
    free(findings->level_shares);
    walk_free(&findings->invalid.chain);
    *findings = (struct findings){0};
}

void findings_remark(struct findings *findings, const char *format, ...)
{
    char sentence[SENTENCE_BYTES];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(sentence, sizeof sentence, format, arguments);
    va_end(arguments);
    text_printf(&findings->remarks, "%s\n", sentence);
}

void findings_diagnose(struct findings *findings, const char *fault, double value,
                       const char *format, ...)
{
    if (findings->diagnosis_count == MAX_DIAGNOSES)
        return;
    struct diagnosis *diagnosis = &findings->diagnoses[findings->diagnosis_count++];
    diagnosis->fault = fault;
    diagnosis->value = value;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(diagnosis->text, sizeof diagnosis->text, format, arguments);
    va_end(arguments);
}

bool findings_set_invalid(struct findings *findings, uint32_t from, const struct walk *chain)
{
    struct invalid_outcome *invalid = &findings->invalid;
    if (!walk_init(&invalid->chain, chain->length))
        return false;
    walk_copy(&invalid->chain, chain);
    invalid->found = true;
    invalid->from = from;
    findings->verdict = AUDIT_FAIL;
    findings->stationary = FOUND_FALSE;
    if (findings->method != METHOD_TRAJECTORY)
        findings->balanced = FOUND_FALSE;
    if (findings->method != METHOD_ENUMERATED)
        findings->p_value = 0;
    return true;
}

bool findings_set_distribution(struct findings *findings, const struct target *target,
                               const double *distribution)
{
    for (int k = 0; k < OBSERVABLES; k++)
        findings->means[k].sampled = target_mean(target, distribution, k);
    if (isnan(findings->means[OBSERVE_LEVEL].sampled))
        return true;
    findings->level_shares = calloc(target->level_count, sizeof *findings->level_shares);
    for (uint32_t state = 0; findings->level_shares && state < target->states; state++)
        findings->level_shares[target->level_of[state]] += distribution[state];
    return findings->level_shares != NULL;
}

int findings_outlast_deadline(struct context *context, int status, bool *stopped)
{
    *stopped = status == ERGOSAW_ELIMIT && atomic_load(&context->expired);
    if (!*stopped)
        return status;
    context_set_deadline(context, INFINITY);
    return ERGOSAW_OK;
}

void findings_stop_short(struct findings *findings)
{
    if (findings->verdict == AUDIT_FAIL) {
        findings_remark(findings, "The time limit ended the run early.");
        return;
    }
    findings->verdict = AUDIT_UNDECIDED;
    findings->stationary = NOT_ESTABLISHED;
    if (findings->balanced == FOUND_TRUE)
        findings->balanced = NOT_ESTABLISHED;
    text_clear(&findings->reason);
    text_add(&findings->reason, "the time limit came before the end, and no fault had shown; raise "
                                "--time-limit, or take fewer --attempts");
}
