#include "io/walks/written.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

void reading_init(struct reading *reading, const struct geometry *geometry)
{
    *reading = (struct reading){.lattice_open = !geometry,
                                .dim_open = !geometry,
                                .max_steps = BOARD_MAX_STEPS,
                                .notation = NOTATION_AUTO};
    if (geometry) {
        reading->geometry = *geometry;
    } else {
        reading->geometry = (struct geometry){.dim = MAX_DIM, .lattice = HYPERCUBIC_LATTICE};
        for (int axis = 0; axis < MAX_DIM; axis++)
            reading->geometry.width[axis] = WIDTH_UNBOUNDED;
    }
    reading->lattice = reading->geometry.lattice;
    if (reading->lattice.kind != LATTICE_CUSTOM)
        reading->lattice = statement_widest_lattice(reading->lattice.kind);
}

bool written_init(struct written *written, int max_steps)
{
    *written = (struct written){.spare_steps = malloc((size_t)max_steps)};
    bool made = walk_init(&written->walk, max_steps);
    written->walk.length = 0;
    return made && written->spare_steps;
}

void written_free(struct written *written)
{
    walk_free(&written->walk);
    text_free(&written->letters);
    free(written->atoms.atom);
    free(written->spare_steps);
    *written = (struct written){0};
}

void written_begin(struct written *written, const struct reading *reading, enum notation notation)
{
    bool stated = reading->lattice_open && written->statement.has_lattice;
    written->lattice = stated ? &written->statement.lattice : &reading->lattice;
    written->walk.length = 0;
    written->walk.start = (struct point){{0}};
    written->dim = 0;
    written->prefixed = false;
    written->unit = 1;
    written->notation = notation;
    text_clear(&written->letters);
}

int written_dimension(const struct written *written)
{
    /* The bonds are sorted by their last axes, so the highest direction uses the last of all. */
    int highest = 0, dim = MAX_DIM;
    for (int i = 0; i < written->walk.length; i++)
        if (written->walk.steps[i] > highest)
            highest = written->walk.steps[i];
    while (!written->lattice->bond[highest].x[dim - 1])
        dim--;
    int given = written->dim ? written->dim : written->statement.dim;
    return dim > given ? dim : given;
}

void atom_list_clear(struct atom_list *atoms, int dim, bool typed)
{
    atoms->count = atoms->taken = 0;
    atoms->dim = dim;
    atoms->typed = typed;
    memset(atoms->periodic, 0, sizeof atoms->periodic);
}

struct atom *atom_list_add(struct atom_list *atoms, int64_t line)
{
    if (atoms->count == atoms->capacity &&
        !array_reserve(&atoms->atom, &atoms->capacity, atoms->count + 1, sizeof *atoms->atom))
        return NULL;
    struct atom *atom = &atoms->atom[atoms->count++];
    memset(atom->x, 0, sizeof atom->x);
    atom->line = line;
    atom->serial = atom->chain = 0;
    atom->letter = '\0';
    atom->ring = false;
    return atom;
}

int written_blame(struct context *context, int64_t line, int status)
{
    if (status == ERGOSAW_EINPUT && context && line > 0)
        context_explain(context, "line %" PRId64 ": %s", line, context->message);
    return status;
}
