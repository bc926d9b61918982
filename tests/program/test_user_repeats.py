"""Movers that are not deterministic, plug-ins that do not load, other lattices, and copies."""
from user_support import UserCase

RANDOM = "import random\nrandom.seed(7)"
# The walk with its last step turned back to east, if it allows that: 2 of the 100 walks at N = 4.
RARE_WALKS = "('0,0 0,1 -1,1 -2,1 -2,2', '0,0 0,-1 -1,-1 -1,-2 -1,-3')"
TURNED = "show(walk[:-1] + shift(walk[-2:-1], 1, 0))"


class Determinism(UserCase):
    def assert_no_verdict(self, words, own):
        self.refused([words, *own], "not deterministic", "ergosaw audit")

    def test_one_random_corner_gets_no_verdict_from_any_command(self):
        own = self.answering(
            "show(walk[:(i := random.randrange(1, len(walk) - 1))] + "
            "[tuple(a + c - b for a, b, c in zip(*walk[i - 1:i + 2]))] + walk[i + 1:]) + '@1/2'",
            RANDOM)
        for words in ("classes -m L1 -n 4", "diff -m L0 -n 4", "minimal -m L1 -n 4", "chain -n 4",
                      "explore ENEN", "path ENEN --to NNEE", "moves ENEN", "classes -n 4 -j 3"):
            with self.subTest(words=words):
                self.assert_no_verdict(words, own)
        (self.folder / "table.tsv").write_text(self.run_program("classes -m L0 -n 4 --tsv").stdout)
        done = self.run_program("check table.tsv", *own, status=2)
        self.assertRegex(done.stdout, r"Bail out!.*not deterministic")

    def test_randomness_that_one_walk_in_fifty_shows_one_time_in_five(self):
        own = self.answering(f"{TURNED} if line in {RARE_WALKS} and random.random() < 0.2 else ''",
                             RANDOM)
        self.assert_no_verdict("classes -m L1 -n 4", own)

    def test_a_walk_that_looks_frozen_but_for_one_time_in_fifty(self):
        own = self.answering(f"{TURNED} if random.random() < 0.02 else ''", RANDOM)
        self.assert_no_verdict("explore NNNN", own)

    def test_only_the_probabilities_vary(self):
        own = self.answering(f"{TURNED} + f'@{{0.25 + random.random() / 1e6}}'", RANDOM)
        self.assert_no_verdict("chain -n 4", own)

    def test_a_plugin_that_skips_a_corner_now_and_then_in_a_large_run(self):
        change = ("memcmp(moved, sites, walk_size) != 0",
                  "memcmp(moved, sites, walk_size) != 0 && rand() % 1000")
        self.assert_no_verdict("classes -n 10", self.plugin(self.example("moves.c", change)))

    def test_the_order_of_the_proposals_is_free(self):
        own = self.answering(f"';'.join(random.sample([line + '@0.1', {TURNED} + '@0.3'], 2))",
                             RANDOM)
        self.run_program("classes -n 3", *own)

    def test_a_large_run_repeats_few_of_its_walks(self):
        own = self.plugin("#include <stdio.h>\nstatic long calls;\n" + self.example(
            "moves.c", ("free(moved);", 'free(moved); if (++calls % 1000 == 0) puts("k");')))
        done = self.run_program("classes -n 12", *own)
        self.assertLess(done.stderr.count("k\n") * 1000, 324932 * 1.05)


class Loading(UserCase):
    def test_an_undefined_symbol_is_not_blamed_on_the_path(self):
        for symbol, remedy in (("my_energy", "library that defines"), ("_Znwm9", "g++"),
                               ("_gfortran_absent", "gfortran")):
            text = f"int {symbol}(void);\n" + self.example(
                "moves.c", ("    return 0;", f"    return {symbol}();"))
            message = self.run_program("classes -n 3", *self.plugin(text), status=2).stderr
            self.assertIn(symbol, message)
            self.assertIn(remedy, message)
            self.assertNotIn("check the path", message)

    def test_a_missing_library_and_a_file_of_another_kind(self):
        self.c_example()
        self.compile("-o", "libhelper.so", "moves.c")
        self.compile("-o", "moves.so", "moves.c", "-Wl,--no-as-needed", "-L.", "-lhelper")
        self.refused("classes -n 3 --moves-plugin moves.so", "libhelper.so", "LD_LIBRARY_PATH")
        self.refused("classes -n 3 --moves-plugin moves.c", "no shared object")


# L0 and L1 on any lattice, given BONDS and PERIODS. It checks the sites that it is sent.
ANY_LATTICE = """
def wrap(site): return tuple(x % p if p else x for x, p in zip(site, PERIODS))
def beside(site): return [shift([site], *bond)[0] for bond in BONDS]
def moved(walk):
    assert all(wrap(site) == site and ON_LATTICE(site) for site in walk), walk
    last = len(walk) - 1
    for i in range(0 if FREE else 1, last + 1):
        anchor, other = (i - 1, i + 1) if i else (1, -1)
        for site in beside(walk[anchor]):
            if not 0 < other <= last or wrap(site) in map(wrap, beside(walk[other])):
                yield walk[:i] + [wrap(site) if WRAPS else site] + walk[i + 1:]
"""
SQUARE = [(1, 0), (-1, 0), (0, 1), (0, -1)]
FCC = [(x, y, z) for x in (-1, 0, 1) for y in (-1, 0, 1) for z in (-1, 0, 1)
       if abs(x) + abs(y) + abs(z) == 2]


class OtherModels(UserCase):
    def test_the_users_local_moves_equal_the_built_in_ones(self):
        for model, bonds, periods in (
                ("--lattice triangular -n 2", SQUARE + [(1, -1), (-1, 1)], (0, 0)),
                ("--lattice fcc -g slab:1 -e free -n 1", FCC, (0, 0, 0)),
                ("-g torus:5,6 -e free -n 3", SQUARE, (5, 6)),
                ("-g strip:p3 --origin 0,2 -n 4", SQUARE, (0, 3))):
            for wraps in (True, False) if any(periods) else (False,):
                terms = (f"BONDS, PERIODS, WRAPS = {bonds}, {periods}, {wraps}\n"
                         f"FREE = {'free' in model}\n"
                         f"ON_LATTICE = lambda site: {'fcc' not in model} or sum(site) % 2 == 0")
                own = self.answering("';'.join(map(show, moved(walk)))", terms + ANY_LATTICE)
                with self.subTest(model=model, wraps=wraps):
                    self.run_program(f"diff -m L0,L1 {model}", *own)

    def test_a_plugin_is_sent_wrapped_sites(self):
        change = ("    for (int i = 1; i < steps; i++) {",
                  "    for (int k = 0; k < dim * (steps + 1); k++)\n"
                  "        if (sites[k] < 0 || sites[k] > 3) return 9;\n"
                  "    for (int i = 1; i < steps; i++) {")
        self.run_program("diff -m L0,L1 -g torus:4,4 -n 1..9",
                         *self.plugin(self.example("moves.c", change)))

    def test_a_ring_may_not_close_around_a_period(self):
        own = self.answering("'0,0 0,1 0,2 0,3 0,0'")
        self.assertEqual(self.result("classes -g strip:p4 -e ring -n 4", *own)["frozen"], 8)


class Copies(UserCase):
    def test_there_is_one_copy_unless_more_are_asked_for(self):
        wanted = self.result("classes -m L0,L1 -g strip:1 -n 9")["classes"]
        _, mover = self.python_example()
        for option, copies in (("", ["0"]), ("-j 3", ["0", "1", "2"])):
            result = self.result(f"classes -g strip:1 -n 9 {option} --moves-command",
                                 f"tee asked$ERGOSAW_COPY | {mover}")
            self.assertEqual(result["classes"], wanted)
            logs = sorted(self.folder.glob("asked*"))
            self.assertEqual([log.name[-1] for log in logs], copies)
            self.assertTrue(all(log.stat().st_size > 1000 for log in logs))

    def test_a_crash_in_one_copy_of_a_plugin_names_its_walk(self):
        here = "int *moved = malloc(walk_size);"
        crash = "if (!memcmp(sites, (int[]){0, 0, 1, 0, 1, 1, 0, 1}, walk_size)) abort();"
        own = self.plugin(self.example("moves.c", (here, f"{crash} {here}")))
        self.refused(["classes -n 3 -j 3", *own], "the walk ENW ", "signal 6")

    def test_a_surplus_line_in_one_copy(self):
        self.refused(["classes -n 5 -j 2 --moves-command", "[ $ERGOSAW_COPY = 0 ] || echo; cat"],
                     "more lines than")
