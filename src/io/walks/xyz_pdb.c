#include "io/walks/xyz_pdb.h"

#include "io/walks/sites.h"
#include "lattice/hypercubic.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_ATOMS = BOARD_MAX_STEPS + 1, PDB_FIELD = 8 };

/* How far, in bonds, rounding may have moved an atom. */
static const double TOLERANCE = 0.05;
static const char FLAT_TITLE[] = "2D lattice walk";

struct atom_list {
    struct atom {
        double x[3], serial;
        int line;
    } * atoms;
    int count;
    bool flat, ring;
};

static bool next_word(struct span *rest, struct span *word)
{
    *rest = span_trim(*rest, " \t");
    const char *end = span_find(*rest, " \t");
    *word = (struct span){rest->from, end ? end : rest->to};
    rest->from = word->to;
    return word->from < word->to;
}

/* An element and three numbers; further columns are the extended format's. */
static bool read_xyz_atom(struct span line, struct atom *atom)
{
    struct span word;
    bool read = next_word(&line, &word);
    for (int axis = 0; read && axis < 3; axis++)
        read = next_word(&line, &word) && span_number(word, &atom->x[axis]);
    return read;
}

static bool read_count(struct span line, double *count)
{
    return span_number(span_trim(line, " \t"), count) && *count >= 1 && *count == floor(*count);
}

/* Columns first..last of a PDB record, counted from 1. */
static struct span field(struct span line, int first, int last)
{
    int length = span_length(line);
    return span_trim((struct span){line.from + (first <= length ? first - 1 : length),
                                   line.from + (last <= length ? last : length)},
                     " ");
}

static bool is_pdb_atom(struct span line)
{
    return span_starts(line, "ATOM  ") || span_starts(line, "HETATM");
}

enum notation molecule_detect(struct span text)
{
    struct span rest = span_trim(text, " \t\n"), count, title, line;
    struct atom atom;
    double number;
    if (span_next_line(&rest, &count) && read_count(count, &number) &&
        span_next_line(&rest, &title) && span_next_line(&rest, &line) &&
        read_xyz_atom(line, &atom) && !span_number(span_trim(field(line, 1, 2), " "), &number))
        return NOTATION_XYZ;
    while (span_next_line(&text, &line))
        if (is_pdb_atom(line) && span_number(field(line, 31, 38), &number))
            return NOTATION_PDB;
    return NOTATION_AUTO;
}

static bool says_flat(struct span line)
{
    return memmem(line.from, (size_t)span_length(line), FLAT_TITLE, strlen(FLAT_TITLE)) != NULL;
}

static int refuse_atoms(struct context *context, int number)
{
    return context_fail(context, ERGOSAW_EINPUT,
                        "line %d: the walk goes past the limit of %s steps; take a shorter one",
                        number, strings_format_count(BOARD_MAX_STEPS).text);
}

static int read_xyz(struct context *context, struct span *rest, int *number,
                    struct atom_list *frame)
{
    struct span line = {rest->from, rest->from};
    while (span_length(span_trim(line, " \t")) == 0) {
        if (!span_next_line(rest, &line))
            return ERGOSAW_OK;
        ++*number;
    }
    double count;
    if (!read_count(line, &count))
        return context_fail(context, ERGOSAW_EINPUT,
                            "line %d: an XYZ frame starts with its number of atoms, not '%.*s'; "
                            "check the count of the frame before",
                            *number, SPAN_QUOTE(line));
    if (count > MAX_ATOMS)
        return refuse_atoms(context, *number);
    frame->flat = span_next_line(rest, &line) && says_flat(line);
    for (++*number; frame->count < count; frame->count++) {
        struct atom *atom = &frame->atoms[frame->count];
        atom->line = ++*number;
        if (!span_next_line(rest, &line) || !read_xyz_atom(line, atom))
            return context_fail(context, ERGOSAW_EINPUT,
                                "line %d: atom %d of %.0f is missing; write it like C 0 0 0, or "
                                "correct the count",
                                *number, frame->count + 1, count);
    }
    return ERGOSAW_OK;
}

/* Whether a CONECT record bonds the first atom and the last. */
static bool closes_ring(struct span line, const struct atom_list *frame)
{
    double first = frame->atoms[0].serial, last = frame->atoms[frame->count - 1].serial, from, to;
    if (!span_number(field(line, 7, 11), &from) || (from != first && from != last))
        return false;
    for (int column = 12; span_number(field(line, column, column + 4), &to); column += 5)
        if (to == first + last - from)
            return true;
    return false;
}

static int read_pdb(struct context *context, struct span *rest, int *number,
                    struct atom_list *frame)
{
    bool others = false;
    for (struct span line; span_next_line(rest, &line);) {
        ++*number;
        if (span_starts(line, "END") && frame->count)
            break;
        frame->flat |= says_flat(line);
        if (span_starts(line, "CONECT") && frame->count >= 4)
            frame->ring |= closes_ring(line, frame);
        if (!is_pdb_atom(line))
            continue;
        others = true;
        if (!span_is(field(line, 13, 16), "CA"))
            continue;
        if (frame->count == MAX_ATOMS)
            return refuse_atoms(context, *number);
        struct atom *atom = &frame->atoms[frame->count++];
        atom->line = *number;
        if (!span_number(field(line, 7, 11), &atom->serial))
            atom->serial = NAN;
        for (int axis = 0; axis < 3; axis++)
            if (!span_number(field(line, 31 + PDB_FIELD * axis, 38 + PDB_FIELD * axis),
                             &atom->x[axis]))
                return context_fail(context, ERGOSAW_EINPUT,
                                    "line %d: the atom has no coordinates in columns 31 to 54; "
                                    "keep the columns of the PDB format",
                                    *number);
    }
    if (others && !frame->count)
        return context_fail(context, ERGOSAW_EINPUT,
                            "the PDB file has no CA atoms; name the atom of each site CA");
    return ERGOSAW_OK;
}

/* The mean length of the shortest bonds: a broken one must not set the unit. */
static double bond_length(const struct atom_list *frame)
{
    double least = INFINITY, sum = 0;
    int count = 0;
    for (int i = 1; i < frame->count; i++) {
        const double *a = frame->atoms[i - 1].x, *b = frame->atoms[i].x;
        double length = hypot(hypot(a[0] - b[0], a[1] - b[1]), a[2] - b[2]);
        if (length > 0 && length < least * (1 - 2 * TOLERANCE)) {
            least = length;
            sum = count = 0;
        }
        if (length > 0 && length < least * (1 + 2 * TOLERANCE)) {
            sum += length;
            count++;
        }
    }
    return count ? sum / count : 1;
}

/* Rounds bond by bond, so that an error in the unit does not add up along the walk. */
static bool place_on_lattice(struct context *context, const struct atom_list *frame,
                             struct written *written)
{
    double unit = bond_length(frame), site[3];
    bool flat = frame->flat;
    for (int i = 0; i < frame->count; i++)
        flat &= frame->atoms[i].x[2] == 0;
    for (int axis = 0; axis < 3; axis++)
        site[axis] = round(frame->atoms[0].x[axis] / unit);
    for (int i = 0; i < frame->count + frame->ring; i++) {
        const struct atom *atom = &frame->atoms[i % frame->count];
        for (int axis = 0; i > 0 && axis < 3; axis++) {
            double move = (atom->x[axis] - frame->atoms[i - 1].x[axis]) / unit;
            if (!(fabs(move - round(move)) <= 2 * TOLERANCE))
                return sites_refuse(context,
                                    "line %d: step %d is no bond of a cubic lattice of spacing "
                                    "%.3g along the axes; fit the chain to such a lattice first",
                                    atom->line, i, unit);
            site[axis] += round(move);
        }
        if (!sites_add(context, site, flat ? 2 : 3, written))
            return sites_blame(context, atom->line);
    }
    return written->walk.length > 0 ||
           sites_refuse(context, "line %d: one atom is no walk; give at least two",
                        frame->atoms[0].line);
}

int molecule_read(struct context *context, enum notation format, struct span *rest, int *line,
                  struct written *written)
{
    *written = (struct written){.walk.steps = written->walk.steps, .notation = format};
    struct atom_list frame = {.atoms = malloc(MAX_ATOMS * sizeof *frame.atoms)};
    if (!frame.atoms)
        return context_no_memory(context);
    int status = (format == NOTATION_XYZ ? read_xyz : read_pdb)(context, rest, line, &frame);
    if (!status && frame.count && !place_on_lattice(context, &frame, written))
        status = ERGOSAW_EINPUT;
    free(frame.atoms);
    return status;
}

/* Far coordinates give up decimals to stay within their columns. */
static bool write_pdb_coordinate(double coordinate, double spacing, struct text *out)
{
    char digits[64];
    for (int decimals = 3; decimals >= 1; decimals--) {
        if (snprintf(digits, sizeof digits, "%8.*f", decimals, coordinate) == PDB_FIELD) {
            text_add(out, digits);
            return fabs(strtod(digits, NULL) - coordinate) < spacing * TOLERANCE / 2;
        }
    }
    return false;
}

static bool write_pdb(const struct walk *walk, double spacing, struct text *out)
{
    bool ring = written_closed(walk), fits = true;
    int atoms = walk->length + !ring;
    struct point site = walk->start;
    for (int i = 1; i <= atoms; i++) {
        text_printf(out, "ATOM  %5d  CA  GLY A%4d    ", i, i % 10000);
        for (int axis = 0; axis < 3; axis++)
            fits &= write_pdb_coordinate(site.x[axis] * spacing, spacing, out);
        text_add(out, "  1.00  0.00           C  \n");
        if (i < atoms)
            point_step(&site, walk->steps[i - 1]);
    }
    for (int i = 1; i <= atoms; i++) {
        text_printf(out, "CONECT%5d", i);
        if (i > 1 || ring)
            text_printf(out, "%5d", i > 1 ? i - 1 : atoms);
        if (i < atoms || ring)
            text_printf(out, "%5d", i < atoms ? i + 1 : 1);
        text_add_char(out, '\n');
    }
    return fits;
}

int molecule_write(struct context *context, enum notation format, const struct walk *walk, int dim,
                   double spacing, size_t model, struct text *out)
{
    if (dim > 3)
        return context_fail(context, ERGOSAW_EINPUT,
                            "%s files have three dimensions, and the walk has %d; take "
                            "--to coordinates",
                            notation_name(format), dim);
    const char *title = dim == 2 ? FLAT_TITLE : "3D lattice walk";
    if (format == NOTATION_XYZ) {
        struct point site = walk->start;
        text_printf(out, "%d\n%s of %d steps\n", walk->length + 1, title, walk->length);
        for (int i = 0; i <= walk->length; i++) {
            text_printf(out, "C %.3f %.3f %.3f\n", site.x[0] * spacing, site.x[1] * spacing,
                        site.x[2] * spacing);
            if (i < walk->length)
                point_step(&site, walk->steps[i]);
        }
        return text_check(out, context);
    }
    if (model)
        text_printf(out, "MODEL %8zu\n", model);
    text_printf(out, "REMARK     %s of %d steps\n", title, walk->length);
    if (!write_pdb(walk, spacing, out))
        return context_fail(context, ERGOSAW_EINPUT,
                            "the coordinates do not fit the columns of a PDB file; take --to xyz, "
                            "another --spacing or an --origin nearer zero");
    text_add(out, model ? "ENDMDL\n" : "END\n");
    return text_check(out, context);
}
