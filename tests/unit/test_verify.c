/* When a computed answer matches a claim's record. */
#include "support.h"

#include "verify/claim.h"

START_TEST(exact_answers_match_to_the_letter_or_in_range)
{
    ck_assert(check_matches("N=4, 7.3", "N=4, 8 +- 1"));
    ck_assert(check_matches("0", "0"));
    ck_assert(!check_matches("6.01", "5 to 6"));
    ck_assert(!check_matches("905", "904"));
    ck_assert(!check_matches("0.20%", "0.16%"));
    ck_assert(!check_matches("ergodic, N=3", "ergodic"));
    ck_assert(!check_matches("8", "8, 64"));
}
END_TEST

START_TEST(a_sampled_value_may_miss_by_two_errors_and_only_a_little)
{
    ck_assert(check_matches("1.95 +- 0.03", "at least 2"));
    ck_assert(!check_matches("1.95 +- 0.02", "at least 2"));
    ck_assert(!check_matches("1.9 +- 0.09", "at least 2"));
    ck_assert(check_matches("6.1 +- 0.06", "5 to 6"));
    ck_assert(!check_matches("6.1 +- 0.04", "5 to 6"));
    /* No gain at all must not pass for one of 10%. */
    ck_assert(!check_matches("1.000 +- 0.049", "1.10 +- 0.01"));
}
END_TEST

START_TEST(a_value_too_noisy_to_tell_never_matches)
{
    ck_assert(check_matches("5.5 +- 0.27", "5 to 6"));
    ck_assert(!check_matches("5.5 +- 0.28", "5 to 6"));
    ck_assert(!check_matches("1 +- 100", "at least 2"));
    ck_assert(!check_matches("3 +- 1", "at least 2"));
    ck_assert(!check_matches("3 +- inf", "at least 2"));
    ck_assert(!check_matches("3 +- nan", "at least 2"));
    ck_assert(!check_matches("nan +- nan", "at least 2"));
    ck_assert(!check_matches("inf", "at least 2"));
    ck_assert(!check_matches("0.1 to 0.99", "0.5 to 0.9"));
    ck_assert(!check_matches("0.7 to 0.99", "0.9 to 1"));
}
END_TEST

/* From results/claims.txt. */
START_TEST(the_published_estimates_match)
{
    ck_assert(check_matches("1.070 +- 0.025", "1.10 +- 0.01"));
    ck_assert(check_matches("2.132 +- 0.039, 2.077 +- 0.037", "at least 2, at least 2"));
    ck_assert(check_matches("3.103 +- 0.046, 2.856 +- 0.041", "at least 2, at least 2"));
    ck_assert(check_matches("2.811 +- 0.044, 2.677 +- 0.041", "2.5 to 3, 2.5 to 3"));
    ck_assert(check_matches("4.896 +- 0.177", "5 to 6"));
    ck_assert(check_matches("10.151 +- 0.367", "9 to 12"));
    ck_assert(check_matches("0.7 to 0.99", "0.5 to 0.9"));
    ck_assert(check_matches("0.99", "0.9 to 1"));
}
END_TEST

/* Two runs of one sampler have a ratio of 1. Only the exact runs and the long ones can say so. */
START_TEST(a_short_run_confirms_nothing)
{
    static const struct {
        const char *command;
        bool matches;
    } cases[] = {
        {"chain -n 4 -a reptation|reptation", true},
        {"sample -n 8 -a reptation|reptation --seed 1 --chains 2 --attempts 2e6", true},
        {"sample -n 8 -a reptation|reptation --seed 1 --chains 2 --attempts 2000", false},
        {"sample -n 8 -a reptation|reptation --seed 1 --chains 2 --attempts 20", false},
    };
    struct claim_check check = {.key = "re2"};
    struct check_run run = {
        .job = ergosaw_job_new(), .check = &check, .command = cases[_i].command};
    ck_assert_int_eq(measure_tau_ratio(&run), ERGOSAW_OK);
    const char *computed = text_string(&run.computed);
    ck_assert_msg(check_matches(computed, "0.9 to 1.1") == cases[_i].matches, "%s", computed);
    text_free(&run.computed);
    ergosaw_job_free(run.job);
}
END_TEST

SUITE(verify)
{
    tcase_add_test(tests, exact_answers_match_to_the_letter_or_in_range);
    tcase_add_test(tests, a_sampled_value_may_miss_by_two_errors_and_only_a_little);
    tcase_add_test(tests, a_value_too_noisy_to_tell_never_matches);
    tcase_add_test(tests, the_published_estimates_match);
    tcase_add_loop_test(tests, a_short_run_confirms_nothing, 0, 4);
}
