"""sample and chain with energies, with any reversible moves, and on any lattice."""
import csv
import math
import shutil

from support import DATA, Case, table
from user_support import UserCase

SAMPLERS = ("kink-kink", "reptation", "reptation-persistent", "extended-reptation",
            "extended-reptation-persistent", "kink-end", "kink-end-1", "kink-end-l0",
            "verdier-stockmayer", "pivot")
ENERGY = "--sequence HPHHPH --bend 0.3 --surface 0.45 -g strip:5 -e free"

# The runs whose checkpoints, taken on the way, are in tests/data.
RELEASED = ("sample -a kink-end -n 30 --epsilon 0.2 --attempts 600 --burn-in 0 --interval 50 "
            "--frames 5 --series s.tsv --trajectory t.xyz")
WIDER = ("sample --lattice triangular -g strip:3 -m L0,pull --sequence (HPH)9 --bend 0.25 "
         "--epsilon 1 --chains 2 --attempts 2000 --burn-in 0 --interval 10")

# Each site but the first goes anywhere within one step on each axis; most of that is no walk.
NUDGES = """
def nudges(walk):
    moved = [walk[:i] + shift(walk[i:i + 1], x, y) + walk[i + 1:] for i in range(1, len(walk))
             for x in range(-2, 3) for y in range(-2, 3) if abs(x) + abs(y) == 2]
    return [new for new in moved
            if all(abs(a[0] - b[0]) + abs(a[1] - b[1]) == 1 for a, b in zip(new, new[1:]))]
"""


class Agreement(UserCase):
    def assert_agree(self, model, attempts, *own, hastings=""):
        exact = self.result(f"chain {model} {hastings} --expect stationary", *own)
        found = self.result(f"sample {model} --attempts {attempts}", *own)
        self.assertTrue(exact["exact"] and exact["irreducible"])
        self.assertEqual(exact["detailed_balance"], "persistent" not in model)
        self.assertEqual(found["acceptance_test"], exact["acceptance_test"])
        self.assertEqual(found["warnings"], [])
        for name, figures in found["observables"].items():
            truth = exact["observables"][name]
            self.assertAlmostEqual(figures["mean"], truth["mean"], delta=4.5 * figures["error"])
        level = found["observables"]["level"]["tau_int"] / exact["observables"]["level"]["tau_int"]
        self.assertAlmostEqual(level, 1, delta=0.4)
        return found

    def test_every_sampler_with_a_sequence_a_bend_and_a_wall(self):
        for name in SAMPLERS:
            with self.subTest(name):
                found = self.assert_agree(f"-a {name} {ENERGY} --epsilon 0.8", 2e5)
                self.assertEqual(found["sampler"], "named")

    def test_any_reversible_moves(self):
        for moves, test in (("pull", "metropolis-hastings"), ("local:2,backbite", "metropolis"),
                            ("L0,L00,L1,BEE,pivot-axis", "metropolis-hastings")):
            with self.subTest(moves):
                found = self.assert_agree(f"-m {moves} {ENERGY} --epsilon 0.8", 1e5)
                self.assertEqual((found["sampler"], found["acceptance_test"], found["algorithm"]),
                                 ("general", test, None))
                self.assertEqual(list(found["acceptance"]), found["moves"])

    def test_named_algorithms_on_other_lattices(self):
        for model in ("--lattice triangular -a extended-reptation-persistent --p 0.8 -n 4",
                      "--lattice fcc -g slab:1 -e free -a pivot -n 3 --surface 1 --bend 1",
                      "-g torus:4,4 -a kink-end -n 6"):
            with self.subTest(model):
                found = self.assert_agree(f"{model} --epsilon 0.4", 5e4)
                self.assertEqual(found["sampler"], "general")

    def test_the_users_proposals_with_and_without_probabilities(self):
        lopsided = " @ 1/{20 + 9 * (new[-1][0] > walk[-1][0])}"
        for price, hastings in ("", ""), (lopsided, "--hastings"):
            answer = f"'; '.join(f'{{show(new)}}{price}' for new in nudges(walk))"
            own = self.answering(answer, NUDGES)
            found = self.assert_agree("-n 3 --epsilon 0.6", 6000, *own, hastings=hastings)
            self.assertEqual(found["acceptance_test"], "metropolis-hastings")

    def test_one_way_moves_are_refused_with_an_arc(self):
        own = self.answering("'0,0 1,0 2,0; 0,0 1,0 1,1' if walk[2] != (1, 1) else ''")
        for task in "sample", "chain":
            self.refused([f"{task} -n 2", *own], "not reversible", "takes EE to EN")
            self.refused(f"{task} -m pull-original -n 5", "not reversible", "pull-original takes")


class Energies(Case):
    def test_the_intended_mean_level_is_that_of_the_reference_counts(self):
        rows = [x for x in table("models.tsv") if int(x["walks"]) < 2400 and x["levels"] != "-"]
        self.assertGreater(len(rows), 5)
        for row in rows:
            model = "--lattice {lattice} -d {dim} -g {geometry} -e {ensemble} -m {moves} -n {N}"
            model += " --bend {bend}" + (" --sequence {sequence}" if row["sequence"] != "-" else "")
            with self.subTest(model.format(**row)):
                counts = [tuple(map(float, x.split(":"))) for x in row["levels"].split(",")]
                weights = [(level, walks * math.exp(0.3 * level)) for level, walks in counts]
                found = self.result(f"chain {model.format(**row)} --epsilon 0.3 --expect balanced")
                self.assertAlmostEqual(found["observables"]["level"]["intended_mean"],
                                       sum(x * w for x, w in weights) / sum(w for _, w in weights))

    def test_lengths_are_cartesian(self):
        # Two steps meet at 180, 120 or 60 degrees, in 1, 2 and 2 ways.
        found = self.result("chain --lattice triangular -a pivot -n 2")["observables"]
        self.assertAlmostEqual(found["re2"]["mean"], (4 + 2 * 3 + 2 * 1) / 5)
        self.assertAlmostEqual(found["rg2"]["mean"], (2 + found["re2"]["mean"]) / 9)

    def test_pulls_find_the_ground_state_of_the_benchmark(self):
        sequence = "HPHPPHHPHPPHPHHPPHPH"
        words = f"sample -m pull --sequence {sequence} --temperature 0.35 --attempts 1e5"
        found = self.result(f"{words} --series s.tsv")
        lowest = found["lowest_energy"]
        sites = [0]
        for letter in lowest["walk"]:
            sites.append(sites[-1] + {"E": 1, "W": -1, "N": 1j, "S": -1j}[letter])
        contacts = sum(abs(sites[i] - sites[j]) == 1 and sequence[i] + sequence[j] == "HH"
                       for i in range(20) for j in range(i + 2, 20))
        self.assertEqual((lowest["level"], lowest["energy"], contacts), (9, -9, 9))
        with open(self.folder / "s.tsv") as lines:
            levels = [int(x["level"]) for x in csv.DictReader(lines, delimiter="\t")]
        mean = sum(levels) / len(levels)
        self.assertAlmostEqual(found["observables"]["level"]["mean"], mean)
        self.assertAlmostEqual(found["heat_capacity"]["value"],
                               sum((x - mean)**2 for x in levels) / len(levels) / 0.35**2)

    def test_wide_and_sparse_levels_stay_exact(self):
        found = self.result("chain -a reptation-persistent --sequence ABBAAB --epsilon 1e-3",
                            "--contact-energies", "AA=-1234.56789,AB=987.00001,BB=-0.00002")
        self.assertEqual((found["stationary"], found["exact"]), (True, True))


class Starts(Case):
    def test_a_first_walk_is_found_or_read(self):
        for words in ("--lattice fcc -e ring -n 101 -m local:2", "-g torus:6,6 -n 35 -m backbite",
                      "--lattice bcc -g slab:1 -e ring -n 40 -m L0",
                      "--lattice knight -g box:7,7 -n 40 -m backbite",
                      "--lattice triangular -g box:5,5 -n 35 -m backbite",
                      "--lattice fcc -n 20000 -a kink-kink --interval 50"):
            with self.subTest(words):
                self.result(f"sample {words} --attempts 100")
        found = self.result("sample --lattice triangular -m B11 --start aaa --attempts 10")
        self.assertEqual((found["steps"], found["observables"]["re2"]["mean"]), (3, 9))

    def test_refusals(self):
        self.refused("sample --lattice fcc -a kink-kink --p22 0.1 -n 5", "--p22", "hypercubic")
        self.refused("sample -g strip:p4 -a kink-end-1-printed -n 5", "take kink-end")
        self.refused("sample -m pull -n 20000", "at most 10,000")
        self.refused("sample --lattice fcc -g box:1,1,1 -a pivot -n 4", "no walk")
        self.refused("sample --lattice triangular -a pivot --start abCA", "meets itself")


class Checkpoints(Case):
    def test_a_released_run_resumes_to_its_own_bytes(self):
        stored = DATA / "sample-1-files"
        for name in "state", "s.tsv.partial", "t.xyz.partial":
            shutil.copyfile(stored / name, self.folder / name)
        done = self.run_program(f"{RELEASED} --checkpoint state")
        self.assertRegex(done.stderr, r"after [1-9]\d\d of 600")
        for name in "s.tsv", "t.xyz":
            self.assertEqual((self.folder / name).read_bytes(), (stored / name).read_bytes())
        self.assertTrue((self.folder / "state").read_bytes().startswith(b"ergosaw checkpoint 1\n"))

    def test_the_second_format_opens_and_knows_its_model(self):
        shutil.copyfile(DATA / "sample-2.checkpoint", self.folder / "state")
        for change in "--bend 0.5", "--sequence (HPP)9", "-m pull", "--lattice moore":
            self.refused(f"{WIDER} --checkpoint state {change}", "another run")
        done = self.run_program(f"{WIDER} --checkpoint state")
        self.assertRegex(done.stderr, r"after [1-9]\d* of 2,000")
        self.assertEqual(done.stdout, self.run_program(WIDER).stdout)

    def test_a_stopped_run_resumes_to_the_same_result(self):
        for number, model in enumerate(("-a extended-reptation --sequence (HP)15 --bend 0.1",
                                        "-a kink-kink -e ring --sequence H30 -g half --surface 1",
                                        "-m L1,BEE,B22 -g strip:p5 -n 30")):
            words = f"sample {model} --epsilon 0.5 --attempts 4000 --burn-in 0 --interval 7 --json"
            for _ in range(3):
                self.run_program(f"{words} --checkpoint {number} --time-limit 0", status=3)
            done = self.run_program(f"{words} --checkpoint {number}")
            self.assertIn("resuming", done.stderr)
            self.assertEqual(done.stdout, self.run_program(words).stdout)
