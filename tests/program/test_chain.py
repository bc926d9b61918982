import csv
import math

from support import Case, table


class Chain(Case):
    def test_every_reference_row(self):
        for row in table("chains.tsv"):
            with self.subTest(row=row):
                found = self.result("chain -d {dim} -g {geometry} -a {algorithm} -n {N}"
                                    .format(**row))
                re2 = found["observables"]["re2"]
                self.assertEqual(found["walks"], int(row["walks"]))
                self.assertEqual(found["unbalanced_pairs"], int(row["unbalanced_pairs"]))
                self.assertEqual(found["detailed_balance"], row["unbalanced_pairs"] == "0")
                self.assertAlmostEqual(found["total_variation"], float(row["total_variation"]),
                                       delta=1e-6)
                self.assertAlmostEqual(re2["mean"], float(row["re2_mean"]), delta=1e-6)
                if row["lambda2"] != "-":
                    self.assertAlmostEqual(found["lambda2"], float(row["lambda2"]), delta=1e-10)
                    self.assertAlmostEqual(found["tau_exp"], -1 / math.log(found["lambda2"]))
                    self.assertAlmostEqual(re2["tau_int"], float(row["re2_tau_int"]), delta=1e-6)

    def test_the_least_offending_pair_and_the_bias_are_shown(self):
        found = self.result("chain -a kink-end-1-printed -n 6")
        pair, re2 = found["offending_pair"], found["observables"]["re2"]
        self.assertEqual((pair["from"]["walk"], pair["to"]["walk"]), ("EEEEEE", "EEENES"))
        self.assertEqual((pair["forward_exact"], pair["backward"]), ("1/44", 0))
        self.assertAlmostEqual(re2["bias"], 10.974903 - 12.574359, places=5)
        self.assertFalse(found["stationary"])
        self.assertIn("EEEEEE -> EEENES has probability 1/44",
                      self.run_program("chain -a kink-end-1-printed -n 6").stdout)

    def test_persistent_chains_are_stationary_without_balance(self):
        for name in "reptation-persistent", "extended-reptation-persistent":
            for found in self.results(f"chain -a {name} -n 6 --epsilon 0,0.7"):
                self.assertEqual((found["walks"], found["states"]), (780, 1560))
                self.assertEqual((found["detailed_balance"], found["stationary"]), (False, True))
                self.assertEqual(found["total_variation"], 0)
                self.assertLess(found["lambda2"], 1)

    def test_a_reducible_chain_has_no_gap(self):
        found = self.result("chain -a kink-kink -g strip:2 --origin 0,1 -n 4")
        self.assertEqual((found["irreducible"], found["classes"]), (False, 6))
        self.assertTrue(found["detailed_balance"])
        for key in "lambda2", "tau_exp", "total_variation":
            self.assertIsNone(found[key])
        self.assertIn("REDUCIBLE", self.run_program("chain -a kink-end -n 2").stdout)

    def test_tiny_chains(self):
        none, one = self.results("chain -a kink-kink -n 0..1")
        self.assertEqual((none["walks"], none["lambda2"]), (1, None))
        self.assertAlmostEqual(one["lambda2"], 0.5)  # half of the attempts redraw the step
        self.assertIsNone(one["observables"]["re2"]["tau_int"])
        turning = self.result("chain -a verdier-stockmayer -n 1")
        self.assertEqual((turning["period"], turning["lambda2"], turning["tau_exp"]),
                         (2, 1, "inf"))
        self.assertAlmostEqual(self.result("chain -a pivot -n 1")["lambda2"], 1 / 7)

    def test_probabilities_are_adjustable(self):
        found = self.result("chain -d 3 -a kink-kink --p22 1/10 -n 4 --epsilon 1")
        self.assertEqual(found["moves"], ["L0", "L00", "L1", "B22"])
        self.assertTrue(found["detailed_balance"] and found["exact"])
        self.assertEqual(self.result("chain -a extended-reptation --p 1 -n 5")["observables"],
                         self.result("chain -m bee -n 5")["observables"])
        fine = self.result("chain -a extended-reptation -n 5 --p 0.123456789123456789",
                           "--p22", "0.3333333333333333")
        self.assertTrue(fine["detailed_balance"])

    def test_threads_change_nothing(self):
        words = "chain -a extended-reptation -n 10 --epsilon 0.3 -j"
        self.assertEqual(self.result(words, 1), self.result(words, 3))

    def test_the_distribution_is_written(self):
        found = self.result("chain -a kink-end-2-printed -n 4 --distribution pi.tsv")
        with open(self.folder / "pi.tsv") as lines:
            rows = list(csv.DictReader(lines, delimiter="\t"))
        self.assertEqual((len(rows), rows[0]["walk"]), (100, "EEEE"))
        distance = sum(abs(float(x["stationary"]) - float(x["intended"])) for x in rows) / 2
        self.assertAlmostEqual(distance, found["total_variation"])

    def test_a_table_has_a_row_for_each_result(self):
        lines = self.run_program("chain -a pivot -n 2..3 --epsilon 0,1 --tsv").stdout.splitlines()
        self.assertEqual([(x["N"], x["epsilon"], x["walks"])
                          for x in csv.DictReader(lines, delimiter="\t")],
                         [("2", "0", "12"), ("2", "1", "12"), ("3", "0", "36"), ("3", "1", "36")])

    def test_a_chain_too_slow_to_resolve_is_undecided(self):
        found = self.result("chain -a reptation -n 6 --epsilon 60", status=3)
        self.assertTrue(found["detailed_balance"])
        self.assertIsNone(found["lambda2"])

    def test_refusals(self):
        self.refused("chain -a kink-kink -n 40", "memory", status=3)
        self.refused("chain -a kink-kink -n 12 --memory 10M", "memory", status=3)
        self.refused("chain -a kink-kink -n 12 --time-limit 0", "undecided", status=3)
        self.refused("chain -n 4", "algorithm is missing")
        self.refused("chain -m L0 -n 4 --p 0.5", "no probability")
        self.refused("chain -a kink-end-3-printed -n 4", "did you mean")
        self.refused("chain -a reptation -e fixed -n 4", "BEE")
        self.refused("chain -a pivot -g box:1,1 -n 4", "no walk")
        self.refused("chain -a pivot -n 4 --epsilon inf", "finite")
        self.refused("chain -a pivot -n 4..5 --distribution x", "one result")
