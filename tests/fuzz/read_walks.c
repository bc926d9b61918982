/* A libFuzzer harness for every reader of walks; scripts/fuzz runs it. The last byte chooses the
 * notation. Whatever is accepted must come back unchanged through the paper's notation. */
#include "io/walks/walk_reader.h"

#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t count);

static void require(bool condition)
{
    if (!condition)
        abort();
}

static void check_round_trip(struct context *context, const struct walk *walk)
{
    struct text text = {0};
    struct walk again;
    require(walk->length > 0 && walk->length <= BOARD_MAX_STEPS);
    require(notation_write(context, walk, NOTATION_PAPER, &text) == ERGOSAW_OK);
    require(walk_reader_parse(context, text.bytes, NOTATION_PAPER, &again) == ERGOSAW_OK);
    again.start = walk->start;
    require(again.length == walk->length && walk_compare(&again, walk) == 0);
    walk_free(&again);
    text_free(&text);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t count)
{
    static struct context context;
    if (!context.threads)
        context_init(&context);
    enum notation notation = NOTATION_AUTO;
    if (count > 0 && bytes[count - 1] >= 0x80)
        notation = (enum notation)(bytes[--count] % NOTATION_AUTO);
    struct walk_reader reader;
    context.message[0] = '\0';
    int status = walk_reader_open(&reader, &context, bytes, count, notation, 0);
    require(!status || (status == ERGOSAW_EINPUT && context.message[0]));
    for (size_t i = 0; !status && i < reader.count && i < 4; i++) {
        require(walk_reader_next(&reader, &context) == ERGOSAW_OK);
        check_round_trip(&context, &reader.written.walk);
    }
    walk_reader_close(&reader);
    return 0;
}
