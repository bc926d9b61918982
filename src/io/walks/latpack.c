#include "io/walks/latpack.h"

#include "lattice/hypercubic.h"

#include <string.h>

/* A move, and the directions into which it turns the frame's x, y and z. */
struct latpack_move {
    const char *name, *turn;
};

/* In the order of our directions. R is +y on the cubic lattice, but -y on the face-centred one. */
static const struct latpack_move CUBIC[] = {{"F", "ENU"}, {"B", "WSU"}, {"R", "NWU"},
                                            {"L", "SEU"}, {"U", "UNW"}, {"D", "DNE"}};
static const struct latpack_move FACE_CENTRED[] = {
    {"FL", "ENU"}, {"BR", "WSU"}, {"BL", "NWU"}, {"FR", "SEU"}, {"FU", "EUS"}, {"BD", "DWN"},
    {"BU", "UWS"}, {"FD", "EDN"}, {"LU", "UNW"}, {"RD", "SDE"}, {"RU", "SUW"}, {"LD", "DNE"}};

/* A rotation, by the hypercubic direction into which it turns each axis. */
struct rotation {
    int image[3];
};

bool latpack_has_lattice(const struct lattice *lattice)
{
    return lattice_is_hypercubic(lattice) || lattice->kind == LATTICE_FCC;
}

static const struct latpack_move *move_of(const struct lattice *lattice, int direction)
{
    if (lattice->kind == LATTICE_FCC)
        return &FACE_CENTRED[direction];
    bool named = lattice_is_hypercubic(lattice) && (size_t)direction < COUNT_OF(CUBIC);
    return named ? &CUBIC[direction] : NULL;
}

const char *latpack_name(const struct lattice *lattice, int direction)
{
    const struct latpack_move *move = move_of(lattice, direction);
    return move ? move->name : NULL;
}

int latpack_read_move(const struct lattice *lattice, struct span *rest)
{
    for (int direction = 0; direction < lattice->directions; direction++) {
        const char *name = latpack_name(lattice, direction);
        if (name && rest->from < rest->to && (*rest->from & ~' ') == *name &&
            (!name[1] || span_starts(*rest, name))) {
            rest->from += strlen(name);
            return direction;
        }
    }
    return NO_DIRECTION;
}

static int rotate(const struct lattice *lattice, const struct rotation *rotation, int direction)
{
    struct point vector = {{0}};
    for (int axis = 0; axis < 3; axis++) {
        int image = rotation->image[axis];
        vector.x[direction_axis(image)] = direction_sign(image) * lattice->bond[direction].x[axis];
    }
    return lattice_direction(lattice, &vector);
}

/* The frame after a relative move. */
static struct rotation turn(const struct lattice *lattice, struct rotation frame, int move)
{
    const char *letters = move_of(lattice, move)->turn;
    struct rotation turned;
    for (int axis = 0; axis < 3; axis++) {
        int within = (int)(strchr(DIRECTION_LETTERS, letters[axis]) - DIRECTION_LETTERS);
        int image = frame.image[direction_axis(within)];
        turned.image[axis] = direction_sign(within) < 0 ? direction_opposite(image) : image;
    }
    return turned;
}

static struct rotation upright(void)
{
    return (struct rotation){
        {direction_along(0, false), direction_along(1, false), direction_along(2, false)}};
}

void latpack_to_absolute(const struct lattice *lattice, struct walk *walk)
{
    struct rotation frame = upright();
    for (int i = 0; i < walk->length; i++) {
        int move = walk->steps[i];
        walk->steps[i] = (uint8_t)rotate(lattice, &frame, move);
        frame = turn(lattice, frame, move);
    }
}

void latpack_to_relative(const struct lattice *lattice, struct walk *walk)
{
    struct rotation frame = turn(lattice, upright(), walk->steps[0]);
    for (int i = 0; i < walk->length; i++) {
        int move = 0;
        while (rotate(lattice, &frame, move) != walk->steps[i])
            move++;
        walk->steps[i] = (uint8_t)move;
        frame = turn(lattice, frame, move);
    }
}
