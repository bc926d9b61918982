/* Reading walks: what is written reads back, and damaged input is read or refused, nothing else. */
#include "support.h"

#include "io/walks/sites.h"
#include "io/walks/walk_reader.h"
#include "io/walks/xyz_pdb.h"

#include <string.h>

static const int DIMENSIONS[NOTATION_AUTO] = {[NOTATION_PAPER] = 6,
                                              [NOTATION_LATPACK] = 3,
                                              [NOTATION_LATPACK_RELATIVE] = 3,
                                              [NOTATION_LATTICEPROTEINS] = 2,
                                              [NOTATION_HPSANDBOX] = 2,
                                              [NOTATION_PROSPR] = 6,
                                              [NOTATION_SITES] = 6,
                                              [NOTATION_COORDINATES] = 6,
                                              [NOTATION_XYZ] = 3,
                                              [NOTATION_PDB] = 3,
                                              [NOTATION_LETTERS] = 6,
                                              [NOTATION_AXES] = 3};

/* Writes a random sequence of steps that never turns straight back, nor starts westwards. */
static struct walk write_random(struct random *random, enum notation notation, struct text *out)
{
    struct walk walk;
    int dim = 2 + (int)random_below(random, (uint64_t)DIMENSIONS[notation] - 1);
    ck_assert(walk_init(&walk, 1 + (int)random_below(random, 40)));
    for (int i = 0, previous = 0; i < walk.length; previous = walk.steps[i++]) {
        int step = (int)random_below(random, 2 * (uint64_t)dim);
        walk.steps[i] = (uint8_t)(step == direction_opposite(previous) ? previous : step);
    }
    bool placed = notation >= NOTATION_SITES && notation <= NOTATION_PDB;
    for (int axis = 0; placed && axis < dim; axis++)
        walk.start.x[axis] = (int32_t)random_below(random, 21) - 10;
    if (notation == NOTATION_XYZ || notation == NOTATION_PDB)
        assert_ok(molecule_write(test_context(), notation, &walk, dim, 3.8, 0, out));
    else if (placed)
        sites_write(&walk, dim, notation == NOTATION_SITES ? " " : "\n", out);
    else
        assert_ok(notation_write(test_context(), &walk, notation, out));
    return walk;
}

START_TEST(what_is_written_reads_back)
{
    enum notation notation = (enum notation)_i;
    struct random random;
    random_seed(&random, 41, (uint64_t)_i);
    for (int i = 0; i < 300; i++) {
        struct text text = {0};
        struct walk walk = write_random(&random, notation, &text), read;
        /* Left to itself, the reader may refuse, but must never take the text for another walk. */
        for (int named = 0; named < 2; named++) {
            int status = walk_reader_parse(test_context(), text.bytes,
                                           named ? notation : NOTATION_AUTO, &read);
            if (status)
                ck_assert_msg(!named && strstr(test_context()->message, "--notation"), "%s: %s",
                              text.bytes, test_context()->message);
            else
                ck_assert_msg(read.length == walk.length && walk_compare(&read, &walk) == 0, "%s",
                              text.bytes);
            walk_free(&read);
        }
        walk_free(&walk);
        text_free(&text);
    }
}
END_TEST

START_TEST(damaged_text_is_read_or_refused)
{
    static const char alphabet[] = "()[]{}^-+,;:.#\"\t\n 0129ENUFRxye\xc2\xb2\xff";
    struct random random;
    int refused = 0;
    random_seed(&random, 42, 0);
    for (int i = 0; i < 3000; i++) {
        struct text text = {0};
        struct walk walk = write_random(&random, (enum notation)(i % NOTATION_AUTO), &text);
        walk_free(&walk);
        for (int k = 0; k < 2; k++)
            text.bytes[random_below(&random, text.length)] =
                alphabet[random_below(&random, sizeof alphabet - 1)];
        test_context()->message[0] = '\0';
        int status = walk_reader_parse(test_context(), text.bytes, NOTATION_AUTO, &walk);
        ck_assert_msg(status ? status == ERGOSAW_EINPUT && test_context()->message[0]
                             : walk.length > 0 && walk_dimension(&walk) <= MAX_DIM,
                      "%s", text.bytes);
        refused += status != 0;
        walk_free(&walk);
        text_free(&text);
    }
    ck_assert_int_gt(refused, 1000);
}
END_TEST

SUITE(notation)
{
    tcase_add_loop_test(tests, what_is_written_reads_back, 0, NOTATION_AUTO);
    tcase_add_test(tests, damaged_text_is_read_or_refused);
}
