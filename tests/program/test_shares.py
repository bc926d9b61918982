"""R_N and S_N where the walks are too many to list, and the counts that give them."""
import csv
import unittest

from support import SANITIZED, Case

SHOWPIECE = "classes -d 3 -a kink-kink -n 18"
# From `classes -d 3 -a kink-kink -n 18 --totals`, which goes through all 2,237,723,684,094 walks.
SHOWPIECE_S = {0: 4.118470956e-09, 0.5: 1.242484163e-07, 1: 8.898019622e-07}


class MostCompact(Case):
    def test_the_cube(self):
        found = self.result("count -d 3 -n 26 --most-compact")
        self.assertEqual((found["n_max"], found["c_max"], found["walks"]), (28, 4960608, None))

    def test_squares(self):
        """The directed Hamiltonian paths of the 5 by 5 and 6 by 6 grids, OEIS A096969."""
        text = self.run_program("count -n 24..35 --most-compact --tsv").stdout
        rows = list(csv.DictReader(text.splitlines(), delimiter="\t"))
        self.assertEqual([(row["n_max"], row["c_max"]) for row in (rows[0], rows[-1])],
                         [("16", "8648"), ("25", "458696")])

    def test_any_model(self):
        for words in ("-n 0", "-n 9 -g half --origin 0,1", "-d 3 -n 10 -e ring",
                      "--lattice fcc -n 5", "-g torus:3,4 -n 9", "-g strip:p3 -n 12 -e free",
                      "--sequence HPHPPHHPH"):
            with self.subTest(words):
                contacts = self.result("count --contacts " + words)["contacts"]
                found = self.result("count --most-compact " + words)
                self.assertEqual((found["n_max"], found["c_max"]),
                                 (len(contacts) - 1, contacts[-1]))

    def test_no_walks(self):
        found = self.result("count -g box:2,2 -n 9 --most-compact")
        self.assertEqual((found["n_max"], found["c_max"]), (None, 0))

    def test_limits(self):
        for limit, fragment in (("--memory 100K", "memory"), ("--time-limit 0.1", "time ran out")):
            done = self.run_program(f"count -d 3 -n 47 --most-compact {limit}", status=3)
            self.assertIn("undecided", done.stdout)
            self.assertIn(fragment, done.stderr)
        self.refused("count -n 9 --most-compact --journal j", "no journal")


class Narrow(Case):
    def test_the_matrix_agrees_with_a_journal_of_backtracking(self):
        words = "count -g tube:1,2 --origin 0,0,1 -n 14 --contacts"
        self.assertEqual(self.result(words), self.result(words + " --journal j"))
        self.assertGreater(len((self.folder / "j").read_text().splitlines()), 100)

    def test_counts_past_63_bits_are_null(self):
        """The ladder has 8 F(N) - N walks for even N, OEIS A038577."""
        fibonacci = [0, 1]
        while len(fibonacci) <= 100:
            fibonacci.append(fibonacci[-1] + fibonacci[-2])
        self.assertEqual(self.result("count -g strip:1 -n 86")["walks"], 8 * fibonacci[86] - 86)
        found = self.result("count -g strip:1 -n 100 --contacts")
        self.assertEqual((found["walks"], found["contacts"], found["walks_decimal"]),
                         (None, None, str(8 * fibonacci[100] - 100)))

    def test_limits(self):
        words = "count -g strip:7 -n 60 --contacts "
        done = self.run_program(words + "--memory 1M", status=3)
        self.assertIn("the transfer matrix needs about", done.stderr)
        done = self.run_program(words + "--time-limit 0.05", status=3)
        self.assertIn("time ran out", done.stderr)


class Defaults(Case):
    def test_the_showpiece(self):
        done = self.run_program(SHOWPIECE + " --epsilon 0.5,1,inf --tsv --html page.html")
        self.assertIn("--totals", done.stderr)
        (row,) = csv.DictReader(done.stdout.splitlines(), delimiter="\t")
        keys = ("walks", "S1", "n_max", "c_max", "d_max", "R", "Sinf")
        self.assertEqual([row[key] for key in keys], ["-", "-", "16", "492672", "0", "0", "0"])
        for epsilon in ("0.5", "1"):
            value, error = float(row[f"S{epsilon}_estimate"]), float(row[f"S{epsilon}_error"])
            self.assertLess(error, 0.004 * value)
            self.assertAlmostEqual(value, SHOWPIECE_S[float(epsilon)], delta=4 * error)
        page = (self.folder / "page.html").read_text()
        for mark in ("<td>~", "N = 18, estimate"):
            self.assertIn(mark, page)

    @unittest.skipIf(SANITIZED, "the showpiece takes the same paths")
    def test_threads_and_journals_change_no_estimate(self):
        words = SHOWPIECE + " --epsilon 0 --witnesses 0"
        plain = self.run_program(words + " -j 3").stdout
        self.assertRegex(plain, r"S_N\(0\) +~4\.1\de-07% \+- .*an estimate")
        self.assertEqual(self.run_program(words + " -j 1 --journal j --units 50").stdout, plain)
        self.assertEqual(self.run_program("merge j --epsilon 0 --witnesses 0").stdout, plain)

    def test_nothing_outside_needs_no_count(self):
        found = self.result("classes -d 3 -a extended-reptation -n 19")
        self.assertEqual((found["walks"], found["R"], found["S"][0]["value"], found["S_estimate"]),
                         (None, 0, 0, None))

    def test_no_totals_skips_it_all(self):
        found = self.result(SHOWPIECE + " --no-totals")
        for key in ("walks", "n_max", "c_max", "d_max", "R", "S_estimate"):
            self.assertIsNone(found[key])

    def test_a_higher_walk_shows_that_no_ground_state_is_trapped(self):
        found = self.result(SHOWPIECE + " --bend 0.1 --epsilon 0")
        self.assertEqual((found["R"], found["ground_state_trapped"], found["ground_level"]),
                         (0, False, None))

    def test_r_stays_null_where_a_ground_state_may_be_trapped(self):
        """Without an H, every walk is a ground state."""
        found = self.result("classes -d 3 -a kink-kink --sequence p19")
        self.assertEqual((found["R"], found["ground_state_trapped"]), (None, None))
        self.assertAlmostEqual(found["S_estimate"][0]["value"] / SHOWPIECE_S[0], 1, delta=0.01)
