/* Drawings are read back, and held against the board, on seeded random walks of every model. */
#include "support.h"

#include "io/draw/ascii.h"
#include "io/draw/ascii_lines.h"
#include "io/draw/ascii_numbers.h"
#include "io/draw/svg.h"
#include "lattice/board.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { CASES = 250, MAX_STEPS = 24, TRIES = 100 };

struct drawn_walk {
    struct space space;
    struct energy *energy;
    struct walk walk;
    struct picture picture;
    struct scene scene;
    struct text text;
};

/* Grows a walk until it has `steps` steps or is stuck. */
static void grow(struct random *random, const struct geometry *geometry, int steps,
                 struct walk *walk)
{
    int site, earlier;
    walk->length = 0;
    for (int tries = 0; walk->length < steps && tries < TRIES; tries++) {
        uint32_t directions = (uint32_t)geometry->lattice.directions;
        walk->steps[walk->length++] = (uint8_t)random_below(random, directions);
        if (walk_find_fault(walk, geometry, false, &site, &earlier))
            walk->length--;
    }
}

static void drawn_init(struct random *random, struct drawn_walk *drawn)
{
    bool plain = random_below(random, 4) == 0;
    struct model model = (plain ? test_random_model : test_random_wide_model)(random, 100);
    *drawn = (struct drawn_walk){.space = model.space};
    struct space *space = &drawn->space;
    /* The random periods are short, and long ones are drawn in another way. */
    for (int axis = 0; axis < space->geometry.dim; axis++)
        if (random_below(random, 3) == 0)
            space->geometry.period[axis] *= 4;
    ck_assert(walk_init(&drawn->walk, MAX_STEPS));
    drawn->walk.start = space->origin;
    grow(random, &space->geometry, 1 + (int)random_below(random, MAX_STEPS), &drawn->walk);
    space->ensemble = ENSEMBLE_FIXED;
    space->steps = drawn->walk.length;
    drawn->energy = random_below(random, 2) ? test_random_energy(random, space) : NULL;
    space->energy = drawn->energy;
    drawn->picture = (struct picture){&drawn->walk, &space->geometry, NULL, drawn->energy};
    ck_assert(scene_init(&drawn->scene, &drawn->picture));
}

static void drawn_free(struct drawn_walk *drawn)
{
    scene_free(&drawn->scene);
    walk_free(&drawn->walk);
    free(drawn->energy);
    text_free(&drawn->text);
}

static void for_random_walks(void (*check)(struct drawn_walk *drawn))
{
    struct random random;
    random_seed(&random, test_seed(), 0);
    for (int i = 0; i < CASES; i++) {
        struct drawn_walk drawn;
        drawn_init(&random, &drawn);
        check(&drawn);
        drawn_free(&drawn);
    }
}

static int occurrences(const char *text, const char *part)
{
    int count = 0;
    for (; (text = strstr(text, part)); text++)
        count++;
    return count;
}

static void check_contacts(struct drawn_walk *drawn)
{
    const struct scene *scene = &drawn->scene;
    struct board board;
    ck_assert(board_init(&board, &drawn->space));
    board_load(&board, &drawn->walk);
    ck_assert_int_eq(scene->contact_count, board_contacts(&board));
    for (size_t i = 0; i < scene->edge_count; i++) {
        const struct edge *edge = &scene->edges[i];
        ck_assert_int_eq(board_look(&board, edge->from, edge->direction), edge->to);
        double share = scene_share_before_seam(scene, &scene->sites[edge->from], edge->direction);
        ck_assert_int_eq(edge->wraps, share < 1);
        if (!scene->energy || edge->kind == EDGE_BOND)
            continue;
        int32_t level = energy_contact(drawn->energy, edge->from, edge->to);
        ck_assert_int_eq(edge->kind == EDGE_ATTRACTIVE, level > 0);
        ck_assert_int_eq(edge->kind == EDGE_REPULSIVE, level < 0);
    }
    board_free(&board);
}

START_TEST(a_scene_has_the_contacts_of_the_board)
{
    for_random_walks(check_contacts);
}
END_TEST

/* Reads the places of numbered sites, up to a translation, from a drawing of one cell width. */
static void read_numbers(const char *text, int cell_width, bool side_border, struct point *sites,
                         int count)
{
    struct point place = {{0}};
    int found = 0;
    for (const char *line = text; *line; line = strchr(line, '\n') + 1) {
        if (line[0] == 'z') {
            place.x[1] = 0;
            const char *equals = line;
            for (int axis = 2; (equals = strpbrk(equals + 1, "=\n")) && *equals == '='; axis++)
                place.x[axis] = (int32_t)strtol(equals + 1, NULL, 10);
            continue;
        }
        if (isalpha(line[0]))
            break; /* the lists of contacts */
        /* A lone mark may be the border at the side of a row that has no site. */
        size_t marks = strspn(line, "#~");
        if (line[marks] == '\n' && marks > (side_border ? 1 : 0))
            continue;
        int borders = 0;
        for (const char *at = line; *at != '\n'; at++) {
            borders += *at == '#' || *at == '~';
            if (!isdigit(*at) || (at > line && isdigit(at[-1])))
                continue;
            place.x[0] = ((int)(at - line) - 2 * borders) / (cell_width + 1);
            sites[strtol(at, NULL, 10)] = place;
            found++;
        }
        place.x[1]--;
    }
    ck_assert_int_eq(found, count);
}

static void check_numbers(struct drawn_walk *drawn)
{
    const struct scene *scene = &drawn->scene;
    struct point sites[MAX_STEPS + 1];
    int cell_width = (drawn->walk.length > 9 ? 2 : 1) + (scene->energy != NULL);
    ascii_numbers_draw(scene, &drawn->text);
    const char *text = text_string(&drawn->text);
    const bool *wall = scene->bounds.wall[0], *seam = scene->bounds.seam[0];
    bool side_border = wall[SIDE_LOW] || wall[SIDE_HIGH] || seam[SIDE_LOW] || seam[SIDE_HIGH];
    read_numbers(text, cell_width, side_border, sites, scene->site_count);
    for (int i = 0; i < drawn->walk.length; i++)
        ck_assert_msg(geometry_direction(scene->geometry, &sites[i], &sites[i + 1]) ==
                          drawn->walk.steps[i],
                      "step %d of\n%s", i, text);
    size_t listed = 0;
    for (const char *at = strchr(text, ':'); at && *at; at++)
        listed += strchr("-~", *at) && isdigit(at[1]);
    ck_assert_int_eq(listed, scene->contact_count);
    ck_assert_ptr_null(strstr(text, " \n"));
}

START_TEST(numbered_layers_give_back_the_walk)
{
    for_random_walks(check_numbers);
}
END_TEST

static void check_lines(struct drawn_walk *drawn)
{
    const struct scene *scene = &drawn->scene;
    if (!ascii_lines_suit(scene))
        return;
    ascii_lines_draw(scene, &drawn->text);
    const char *text = text_string(&drawn->text);
    ck_assert_ptr_null(strstr(text, " \n"));
    if (scene->dim > 2)
        return;
    int letters = 0;
    for (const char *at = text; *at; at++)
        letters += isalpha(*at) != 0;
    int unlettered_ends = drawn->walk.length ? 2 : 1;
    ck_assert_msg(letters == scene->site_count - (scene->energy ? 0 : unlettered_ends), "%s", text);
    ck_assert_int_eq(occurrences(text, "@"), 1);
    ck_assert_int_eq(occurrences(text, "*"), drawn->walk.length > 0);
    ck_assert_int_eq(strchr(text, '#') != NULL, scene_has_walls(scene));
    ck_assert_int_eq(strchr(text, '=') != NULL, scene_has_edge(scene, EDGE_ATTRACTIVE));
    ck_assert_int_eq(strchr(text, '!') != NULL, scene_has_edge(scene, EDGE_REPULSIVE));
}

START_TEST(lines_show_every_site)
{
    for_random_walks(check_lines);
}
END_TEST

static double attribute(const char *element, const char *name)
{
    return strtod(strstr(element, name) + strlen(name), NULL);
}

/* In the plane, the dots of the inner sites come in their order, at 32 pixels a unit. */
static void check_dots(const struct drawn_walk *drawn)
{
    const struct scene *scene = &drawn->scene;
    const char *first = strstr(text_string(&drawn->text), "<circle"), *dot = first;
    for (int i = 1; i < drawn->walk.length; i++) {
        dot = strstr(dot + 1, "<circle");
        double x = attribute(dot, "cx=\"") - attribute(first, "cx=\"");
        double y = attribute(dot, "cy=\"") - attribute(first, "cy=\"");
        struct point vector = point_difference(&scene->sites[i], &scene->sites[0]);
        double length = sqrt((double)lattice_norm_squared(scene->lattice, &vector));
        ck_assert_double_eq_tol(hypot(x, y), 32 * length, 0.2);
    }
}

static void check_svg(struct drawn_walk *drawn)
{
    const struct scene *scene = &drawn->scene;
    svg_draw(&drawn->picture, 1, NULL, false, &drawn->text);
    const char *svg = text_string(&drawn->text);
    int wrapping_bonds = 0, contact_strokes = 0, seams = 0;
    for (size_t i = 0; i < scene->edge_count; i++) {
        if (scene->edges[i].kind == EDGE_BOND)
            wrapping_bonds += scene->edges[i].wraps;
        else
            contact_strokes += 1 + scene->edges[i].wraps;
    }
    for (int axis = 0; axis < scene->dim; axis++)
        seams += scene->bounds.seam[axis][SIDE_LOW] + scene->bounds.seam[axis][SIDE_HIGH];
    int letters = scene->energy ? scene->site_count : 0;
    ck_assert_int_eq(occurrences(svg, "<text"), letters + 2 * wrapping_bonds);
    if (scene->dim > 2)
        return;
    ck_assert_int_eq(occurrences(svg, "stroke-dasharray"), contact_strokes + seams);
    if (!scene->energy)
        check_dots(drawn);
}

START_TEST(svg_is_cartesian_and_has_every_mark)
{
    for_random_walks(check_svg);
}
END_TEST

/* Reports show what a user's faulty code made. */
START_TEST(a_faulty_walk_is_drawn_as_it_lies)
{
    struct model model = test_model(2, "strip:1", "fixed", NULL, NULL, 7);
    struct walk walk = test_walk(NULL, "NNESWEE");
    struct text text = {0};
    ascii_picture(&(struct picture){.walk = &walk, .geometry = &model.space.geometry}, &text);
    ck_assert_str_eq(text_string(&text), "o---o\n"
                                         "|   |\n"
                                         "o---o---*\n"
                                         "|\n"
                                         "@\n"
                                         "#########\n");
    text_free(&text);
    walk_free(&walk);
}
END_TEST

SUITE(drawing)
{
    tcase_add_test(tests, a_scene_has_the_contacts_of_the_board);
    tcase_add_test(tests, numbered_layers_give_back_the_walk);
    tcase_add_test(tests, lines_show_every_site);
    tcase_add_test(tests, svg_is_cartesian_and_has_every_mark);
    tcase_add_test(tests, a_faulty_walk_is_drawn_as_it_lies);
}
