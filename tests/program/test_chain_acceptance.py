"""chain on the user's moves: who applies the acceptance test, orbits, expectations and digits."""
import csv
import math

from support import Case
from user_support import UserCase

# Turning the last step, with the probability 1/4 for each direction, under a given test.
END_TURNS = """
import math
STEPS = (1, 0), (-1, 0), (0, 1), (0, -1)
def level(walk):
    return sum(abs(a[0] - b[0]) + abs(a[1] - b[1]) == 1
               for i, a in enumerate(walk) for b in walk[i + 2:])
def turns(walk):
    return [walk[:-1] + shift(walk[-2:-1], *step) for step in STEPS]
def priced(walk, price):
    return "; ".join(f"{show(new)} @ {price(level(new) - level(walk))}"
                     for new in turns(walk) if len(set(new)) == len(new))
"""

# With the probability 2/9, walk number i goes to one of the walks from base * i on. The eigenvalue
# 7/9 is then defective.
DE_BRUIJN = """
walks = [[(0, 0)]]
for _ in range({steps}):
    walks = [walk + [site] for walk in walks for step in ((1, 0), (-1, 0), (0, 1), (0, -1))
             for site in shift(walk[-1:], *step) if site not in walk]
def shifts(walk, base={base}):
    first = base * walks.index(walk) % len(walks)
    return "; ".join(f"{{show(new)}} @ 2/{{9 * base}}" for new in walks[first:first + base])
"""


class OwnAcceptance(UserCase):
    def chain(self, price, words, **options):
        own = self.answering(f"priced(walk, lambda gain: {price})", END_TURNS)
        return self.result(f"chain -n 4 {words}", *own, **options)

    def test_a_correct_test_passes_only_as_the_users_own(self):
        for price in ("min(1, math.exp(0.7 * gain)) / 4", "0.25 / (1 + math.exp(-0.7 * gain))",
                      "round(min(1, math.exp(0.7 * gain)) / 4, 8)"):
            found = self.chain(price, "--epsilon 0.7 --own-acceptance --expect balanced")
            self.assertEqual((found["accepted_by"], found["acceptance_test"]), ("user", "own"))
            self.assertEqual((found["exact"], found["tolerance"]), (False, 1e-6))
        found = self.chain(price, "--epsilon 0.7 --expect balanced", status=1)
        self.assertEqual((found["accepted_by"], found["detailed_balance"]), ("ergosaw", False))

    def test_a_wrong_test_fails(self):
        for price in "'1/4'", "min(1, math.exp(0.7001 * gain)) / 4":
            found = self.chain(price, "--epsilon 0.7 --own-acceptance --expect stationary",
                               status=1)
            self.assertEqual((found["detailed_balance"], found["stationary"]), (False, False))

    def test_fractions_without_attraction_stay_exact(self):
        found = self.chain("'1/4'", "--own-acceptance")
        self.assertTrue(found["detailed_balance"] and found["exact"])

    def test_the_hastings_factor_mends_lopsided_probabilities_on_request(self):
        price = "'1/8' if gain > 0 else '1/4'"
        self.assertFalse(self.chain(price, "--epsilon 0.3")["detailed_balance"])
        found = self.chain(price, "--epsilon 0.3 --hastings --expect balanced")
        self.assertEqual((found["sampler"], found["acceptance_test"], found["exact"]),
                         ("general", "metropolis-hastings", True))

    def test_the_text_says_who_applied_the_test(self):
        own = self.answering("priced(walk, lambda gain: '1/4')", END_TURNS)
        for words, said in (("", "Metropolis, added by ergosaw"), ("--own-acceptance", "your own"),
                            ("--hastings", "Metropolis-Hastings, applied by ergosaw")):
            self.assertIn(f"Acceptance test: {said}",
                          self.run_program(f"chain -n 2 {words}", *own).stdout)

    def test_refusals(self):
        self.refused("chain -a pivot -n 3 --own-acceptance", "your own moves")
        self.refused("chain -a pivot -n 3 --expect ergodic", "balanced")
        self.refused("chain -n 3 --moves-command cat --own-acceptance --hastings", "--hastings")
        self.refused("chain -n 3 --moves-command cat --own-acceptance", "EEE", "probability")


class Digits(UserCase):
    def test_a_defective_eigenvalue_gets_only_its_right_digits(self):
        for steps, base in (1, 2), (4, 10):
            own = self.answering("shifts(walk)", DE_BRUIJN.format(steps=steps, base=base))
            found = self.result(f"chain -n {steps}", *own)
            self.assertLessEqual(abs(found["lambda2"] - 7 / 9), found["lambda2_error"])
            for key, truth in ("lambda2", 7 / 9), ("tau_exp", -1 / math.log(7 / 9)):
                decimals = len(str(found[key])) - 2
                self.assertGreaterEqual(decimals, 3)
                self.assertEqual(found[key], round(truth, decimals))
            self.assertRegex(self.run_program(f"chain -n {steps}", *own).stdout,
                             r"lambda2 = 0\.777+8,")


class Orbits(UserCase):
    def test_a_program_that_fixes_its_first_bond_is_irreducible_on_orbits(self):
        own = self.answering("priced(walk, lambda gain: '1/4')", END_TURNS)
        self.assertEqual(self.result("chain -n 2", *own)["classes"], 4)
        for modulo, states in ("rotations", 3), ("symmetries", 2):
            found = self.result(f"chain -n 2 --modulo {modulo} --distribution pi.tsv", *own)
            self.assertEqual((found["walks"], found["states"], found["classes"]), (12, states, 1))
            self.assertTrue(found["detailed_balance"] and found["exact"])
        with open(self.folder / "pi.tsv") as lines:
            rows = [(x["walk"], x["walks"], x["intended"])
                    for x in csv.DictReader(lines, delimiter="\t")]
        self.assertEqual(rows, [("EE", "4", "0.333333333333"), ("EN", "8", "0.666666666667")])

    def test_orbits_keep_the_means_and_the_faults(self):
        for name in "reptation-persistent", "kink-end-2-printed":
            words = f"chain -a {name} -n 5 --epsilon 0.5"
            whole, merged = self.result(words), self.result(words, "--modulo", "symmetries")
            self.assertEqual(merged["stationary"], whole["stationary"])
            for key, figure in whole["observables"]["rg2"].items():
                self.assertAlmostEqual(merged["observables"]["rg2"][key], figure)


class Expectations(Case):
    def test_the_status_follows_the_verdict(self):
        for name, balanced, stationary in (("pivot", 0, 0), ("reptation-persistent", 1, 0),
                                           ("kink-end-1-printed", 1, 1)):
            for word, status in ("balanced", balanced), ("stationary", stationary):
                found = self.results(f"chain -a {name} -n 4..5 --expect {word}", status=status)
                self.assertEqual(len(found), 2)
