"""hunt: what it finds is a trap by another route, and what it does not find is undecided."""
import subprocess
import sys

from support import SOURCE
from user_support import UserCase

HUNT = "hunt -j 1 "


def placed(found):
    return (",".join(map(str, found["start"])) + ":" if "start" in found else "") + found["walk"]


class Hunt(UserCase):
    def find(self, model, steps, *moves):
        """Hunts, and has `explore` confirm the class."""
        found = self.result(f"{HUNT} {model} -n {steps} --limit 1e6", *moves)
        explored = self.result(f"explore --all {model}", placed(found), *moves)
        self.assertIs(found["trapped"], True)
        self.assertEqual((explored["size"], explored["reachable"]), (found["size"],) * 2)
        self.assertEqual(len(found["walk"]), found["steps"])
        if found["rival"] is None:
            self.assertIs(explored["reaches_rod"], False)
        return found

    def test_traps_past_exhaustion(self):
        for model, steps in (("-d 3 -a verdier-stockmayer", 18), ("-d 3 -a kink-kink", 17),
                             ("-d 3 -a kink-kink", 60), ("-a extended-reptation -g slab:1", 21),
                             ("-a kink-kink -g half -d 3", 30), ("-a pivot -g strip:2", 10),
                             ("-a reptation --lattice triangular", 30),
                             ("-a verdier-stockmayer -g strip:p6", 30)):
            with self.subTest(model=model, steps=steps):
                self.assertEqual(self.find(model, steps)["steps"], steps)

    def test_long_traps_are_made_from_short_ones(self):
        for model, steps in (("-d 3 -a verdier-stockmayer", 500), ("-d 4 -a reptation", 120)):
            self.assertEqual(self.find(model, steps)["steps"], steps)

    def test_a_range_gives_the_shortest_found(self):
        found = self.result(HUNT + "-a reptation -n 5..40 --limit 1e5")
        self.assertEqual((found["steps"], found["first_steps"], found["last_steps"]), (12, 5, 40))
        text = self.run_program(HUNT + "-a reptation -n 5..40 --limit 1e5").stdout
        self.assertIn("not ergodic at N = 12. No shorter trap was found", text)

    def test_a_range_ends_with_a_trap_of_its_first_length(self):
        found = self.result("hunt -j 3 -a reptation -n 12..40 --limit 1e9")
        self.assertEqual(found["steps"], 12)
        self.assertLess(found["evaluations"], 1e7)

    def test_of_two_equal_classes_the_higher_is_the_trap(self):
        (witness,) = self.result("classes -a kink-kink -e ring -n 10")["witnesses"]
        for seed in range(6):
            found = self.result(f"{HUNT} -a kink-kink -e ring -n 10 --seed {seed}")
            self.assertEqual((found["walk"], found["size"]), (witness["walk"], witness["size"]))
            self.assertEqual(found["rival"]["size"], found["size"])

    def test_a_rival_outranks_a_trap_without_a_rod(self):
        for model, steps in (("-d 3 -e ring -a kink-kink", 40), ("-g box:4,4 -a reptation", 20)):
            found = self.find(model, steps)
            self.assertGreaterEqual(found["rival"]["size"], found["size"])

    def test_a_closed_class_that_is_everything_is_no_trap(self):
        for model in ("-d 3 -e ring -a kink-kink -n 6", "-g box:1,1 -m BEE,backbite -n 3",
                      "-a kink-kink -n 0..3"):
            self.assertEqual({each["classes"] for each in self.results("classes " + model)}, {1})
            self.assertIsNone(self.result(HUNT + model, "--limit", 20000, status=3)["trapped"])

    def test_finding_none_is_undecided(self):
        words = HUNT + "-d 3 -a kink-kink -n 16 --limit 30000"
        found = self.result(words, status=3)
        self.assertEqual([found[key] for key in ("trapped", "walk", "size")], [None] * 3)
        self.assertGreaterEqual(found["evaluations"], 30000)
        nearest = found["nearest"]
        moves = self.result("moves -d 3 -a kink-kink", nearest["walk"])["neighbours"]
        self.assertEqual(len({each["walk"] for each in moves}), nearest["neighbours"])
        done = self.run_program(words, "--certificate", "none.txt", status=3)
        self.assertIn("undecided", done.stdout)
        self.assertIn(nearest["walk"], done.stdout)
        self.assertEqual(list(self.folder.iterdir()), [])

    def test_the_time_limit_stops_every_thread(self):
        done = self.run_program("hunt -j 4 -a pivot -d 3 -n 3000 --time-limit 0.2", status=3)
        self.assertIn("--time-limit", done.stderr)

    def test_expect_no_trap(self):
        self.run_program(HUNT + "-a pivot -n 12 --limit 3000 --expect no-trap")
        done = self.run_program(HUNT + "-a reptation -n 14 --expect no-trap", status=1)
        self.assertIn("N=14 has one", done.stderr)
        self.run_program(HUNT + "-a reptation -n 14 --expect no-trap --time-limit 0", status=3)

    def test_a_seed_repeats_a_run(self):
        first, again, other = (self.result(f"{HUNT} -d 3 -a kink-kink -n 30 --seed {seed}")
                               for seed in (5, 5, 6))
        self.assertEqual(first, again)
        self.assertNotEqual(first["evaluations"], other["evaluations"])

    def test_the_trap_is_drawn_and_certified(self):
        done = self.run_program(HUNT + "-d 3 -a kink-kink -n 10..30 --limit 1e5",
                                "--certificate", "trap.txt")
        self.assertIn("@ first site", done.stdout)
        checked = subprocess.run([sys.executable, SOURCE / "scripts" / "check-certificate",
                                  self.folder / "trap.txt"], capture_output=True, text=True)
        self.assertEqual(checked.returncode, 0, checked.stdout + checked.stderr)

    def test_a_table_has_one_row(self):
        heading, row = self.run_program(HUNT + "-a reptation -n 12 --tsv").stdout.splitlines()
        cells = dict(zip(heading.split("\t"), row.split("\t"), strict=True))
        self.assertEqual((cells["N"], len(cells["walk"])), ("12", 12))

    def test_the_users_moves(self):
        for moves in self.both_examples():
            self.assertEqual(self.find("-d 3", 24, *moves)["guide"], "L0,L1")

    def test_the_users_moves_are_asked_about_the_given_length_only(self):
        moves = self.script(self.example("moves.py", ("answers = []",
                                                      "answers = []; assert len(walk) == 25")))
        self.find("-d 3", 24, *moves)

    def test_each_thread_has_a_copy_of_the_users_code(self):
        for moves in self.both_examples():
            self.find("-d 3 -j 3", 24, *moves)
        _, mover = self.python_example()
        self.run_program("hunt -n 9 -j 3 --limit 9000 --moves-command",
                         f"tee asked$ERGOSAW_COPY | {mover}", status=3)
        asked = [log.read_text().splitlines() for log in sorted(self.folder.glob("asked*"))]
        self.assertEqual(len(asked), 3)
        self.assertTrue(all(len(walks) > 1000 for walks in asked), list(map(len, asked)))

    def test_a_fault_in_one_threads_copy_is_named(self):
        _, mover = self.python_example()
        self.refused(["hunt -n 9 -j 2 --moves-command",
                      f"[ $ERGOSAW_COPY = 0 ] && exec {mover}; sed -u 2000q | {mover}"],
                     "failed on the walk", "without answering")

    def test_the_time_limit_stops_a_thread_that_waits_for_the_users_code(self):
        _, mover = self.python_example()
        done = self.run_program("hunt -n 9 -j 2 --time-limit 3 --moves-timeout 1h --moves-command",
                                f"(sed -u 1500q; exec sleep 3600) | {mover}", status=3)
        self.assertIn("the time ran out", done.stderr)

    def test_one_way_moves(self):
        self.assertEqual(self.find("-d 3", 24, *self.python_example("one way"))["guide"], "L1")

    def test_bad_input(self):
        self.refused("hunt -a reptation -g box:1,1 -n 4..9", "holds no walk of 4 steps")
        self.refused("hunt -a reptation", "length is missing")
        self.refused("hunt -a reptation -n 12 --expect ergodic", "no-trap")
        self.refused("hunt -a reptation -n 12 --certificate no/such/folder", "no/such/folder")
        self.refused(["hunt -n 12", *self.answering("sys.exit(4)")], "status 4")
