/* The public interface, as a C program sees it. */
#include "support.h"

#include "lattice/hypercubic.h"

#include <locale.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef int task_fn(ergosaw_job *job, ergosaw_result_fn *receive, void *data);

static int keep(void *data, const ergosaw_value *result)
{
    ergosaw_value **kept = data;
    ergosaw_value_free(*kept);
    *kept = ergosaw_value_keep(result);
    return *kept ? ERGOSAW_OK : ERGOSAW_ENOMEM;
}

static void collect_note(void *data, const char *note)
{
    text_printf(data, "%s\n", note);
}

/* `settings` are names and values in turn, and end with NULL. */
static ergosaw_job *job_with(const char *const *settings)
{
    ergosaw_job *job = ergosaw_job_new();
    for (; *settings; settings += 2)
        ck_assert_int_eq(ergosaw_job_set(job, settings[0], settings[1]), ERGOSAW_OK);
    return job;
}

#define JOB(...) job_with((const char *const[]){__VA_ARGS__, NULL})

/* Runs a task, frees its job, and returns the last result. */
static ergosaw_value *last_result(task_fn *task, ergosaw_job *job, int expected)
{
    ergosaw_value *kept = NULL;
    ck_assert_int_eq(task(job, keep, &kept), expected);
    ergosaw_job_free(job);
    return kept;
}

START_TEST(getters_tell_a_missing_key_from_a_null_and_from_zero)
{
    ergosaw_value *result = last_result(
        ergosaw_classes,
        JOB("algorithm", "kink-kink", "steps", "12", "engine", "search", "no-totals", "yes"),
        ERGOSAW_OK);
    int64_t integer = -1;
    int boolean = -1;
    double real = -1;
    const char *string;
    const ergosaw_value *list;
    ck_assert_int_eq(ergosaw_value_read_integer(result, "outsde", &integer), ERGOSAW_EKEY);
    ck_assert_int_eq(ergosaw_value_read_integer(result, "walks", &integer), ERGOSAW_ENULL);
    ck_assert_int_eq(ergosaw_value_read_integer(result, "ergodic", &integer), ERGOSAW_ETYPE);
    ck_assert_int_eq(ergosaw_value_read_integer(NULL, "walks", &integer), ERGOSAW_EKEY);
    ck_assert_int_eq(integer, -1);
    ck_assert(!ergosaw_value_read_integer(result, "outside", &integer) && integer == 0);
    ck_assert(!ergosaw_value_read_boolean(result, "ergodic", &boolean) && boolean == 1);
    ck_assert(!ergosaw_value_read_real(result, "steps", &real) && real == 12);
    ck_assert(!ergosaw_value_read_list(result, "moves", &list));
    ck_assert(!ergosaw_value_read_string(ergosaw_value_at(list, 2), NULL, &string));
    ck_assert_str_eq(string, "B22");
    ergosaw_value_free(result);
}
END_TEST

START_TEST(an_undecided_verdict_is_no_verdict)
{
    ergosaw_value *result =
        last_result(ergosaw_classes, JOB("algorithm", "pivot", "steps", "60"), ERGOSAW_ELIMIT);
    int ergodic;
    ck_assert_int_eq(ergosaw_value_read_boolean(result, "ergodic", &ergodic), ERGOSAW_ENULL);
    ergosaw_value_free(result);
}
END_TEST

START_TEST(a_kept_result_lists_the_keys_of_its_json)
{
    ergosaw_value *result = last_result(ergosaw_count, JOB("steps", "4"), ERGOSAW_OK);
    const char *json = ergosaw_value_format(result, ERGOSAW_JSON);
    size_t count = 0;
    for (const char *key; (key = ergosaw_value_key(result, count)); count++)
        ck_assert_ptr_nonnull(json = strstr(json, key));
    ck_assert_uint_ge(count, 7);
    ck_assert_ptr_nonnull(strstr(ergosaw_value_format(result, ERGOSAW_TSV), "\t100\n"));
    ergosaw_value_free(result);
}
END_TEST

START_TEST(switches_can_be_off)
{
    static const char *const values[] = {"off", "OFF", "no", "false", "0", "on", "yes", "1"};
    ergosaw_value *result =
        last_result(ergosaw_count, JOB("steps", "4", "contacts", values[_i]), ERGOSAW_OK);
    ck_assert_int_eq(ergosaw_value_length(ergosaw_value_get(result, "contacts")) > 0, _i >= 5);
    ergosaw_value_free(result);
    ck_assert_ptr_null(
        last_result(ergosaw_count, JOB("steps", "4", "contacts", "maybe"), ERGOSAW_EINPUT));
}
END_TEST

START_TEST(an_unused_setting_gets_a_note)
{
    struct text notes = {0};
    ergosaw_job *job = JOB("steps", "4", "attempts", "100", "threads", "1");
    ergosaw_job_on_note(job, collect_note, &notes);
    ck_assert_int_eq(ergosaw_job_set(job, "json", "yes"), ERGOSAW_EINPUT);
    ergosaw_value_free(last_result(ergosaw_count, job, ERGOSAW_OK));
    ck_assert_str_eq(text_string(&notes), "count does not use the setting 'attempts'; remove it\n");
    text_free(&notes);
}
END_TEST

/* L1 in the plane, which counts its calls. It fails if the count starts below zero. */
static int turn_the_end(void *data, int dim, int steps, const int *sites,
                        ergosaw_propose_fn *propose, void *sink)
{
    int *calls = data, copy[32];
    memcpy(copy, sites, (size_t)(dim * (steps + 1)) * sizeof *copy);
    for (int direction = 0; direction < 4; direction++) {
        for (int axis = 0; axis < 2; axis++)
            copy[2 * steps + axis] =
                sites[2 * steps - 2 + axis] +
                (axis == direction_axis(direction)) * direction_sign(direction);
        propose(sink, copy, 0.25);
    }
    return ++*calls <= 0;
}

START_TEST(a_callback_gives_moves)
{
    int calls = 0, same = 0;
    ergosaw_job *job = JOB("steps", "5", "moves", "L1");
    ergosaw_job_on_moves(job, turn_the_end, &calls);
    ergosaw_value *result = last_result(ergosaw_diff, job, ERGOSAW_OK);
    ck_assert(!ergosaw_value_read_boolean(result, "same", &same) && same);
    ck_assert_int_ge(calls, 284);
    ergosaw_value_free(result);

    calls = -9;
    job = JOB("steps", "5");
    ergosaw_job_on_moves(job, turn_the_end, &calls);
    ck_assert_int_eq(ergosaw_classes(job, NULL, NULL), ERGOSAW_EINPUT);
    ck_assert_ptr_nonnull(strstr(ergosaw_job_message(job), "on the walk EEEEE"));
    ergosaw_job_free(job);
}
END_TEST

static int keep_in_german(void *data, const ergosaw_value *result)
{
    char half[8];
    snprintf(half, sizeof half, "%.1f", 0.5);
    ck_assert_str_eq(half, "0,5");
    return keep(data, result);
}

START_TEST(numbers_have_a_point_in_any_locale)
{
    /* The locale is made by the Makefile, so that none need be installed. */
    setenv("LOCPATH", BUILD_DIR "/tests/locale", 1);
    ck_assert_ptr_nonnull(setlocale(LC_ALL, "de_DE"));
    ergosaw_job *job = JOB("algorithm", "verdier-stockmayer", "steps", "11", "epsilon", "0.5");
    ergosaw_value *result = NULL;
    ck_assert_int_eq(ergosaw_classes(job, keep_in_german, &result), ERGOSAW_OK);
    const char *json = ergosaw_value_format(result, ERGOSAW_JSON);
    ck_assert_ptr_nonnull(strstr(json, "\"R\": 0.0322"));
    ck_assert_ptr_nonnull(strstr(json, "\"epsilon\": 0.5,"));
    ck_assert_str_eq(localeconv()->decimal_point, ",");
    ergosaw_value_free(result);
    ergosaw_job_free(job);
    setlocale(LC_ALL, "C");
}
END_TEST

SUITE(library)
{
    tcase_add_test(tests, getters_tell_a_missing_key_from_a_null_and_from_zero);
    tcase_add_test(tests, an_undecided_verdict_is_no_verdict);
    tcase_add_test(tests, a_kept_result_lists_the_keys_of_its_json);
    tcase_add_loop_test(tests, switches_can_be_off, 0, 8);
    tcase_add_test(tests, an_unused_setting_gets_a_note);
    tcase_add_test(tests, a_callback_gives_moves);
    tcase_add_test(tests, numbers_have_a_point_in_any_locale);
}
