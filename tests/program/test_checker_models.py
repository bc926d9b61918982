"""The checker and the program state every model apart, and must agree on all of them."""
import os
import random
from itertools import product

from support import DATA
from test_walks import Certified, checker, name

LATTICES = [("hypercubic", dim) for dim in (2, 2, 3, 3, 4, 5, 6)] + [
    ("triangular", 2), ("fcc", 3), ("bcc", 3), ("moore", 2), ("moore", 3), ("knight", 2),
    ("knight", 3), ("1,0;-1,0;1,1;-1,-1", 2), ("1,0;-1,0;2,0;-2,0;0,1;0,-1", 2),
    ("1,0,0;-1,0,0;0,1,0;0,-1,0;-1,1,0;1,-1,0;0,0,2;0,0,-2", 3)]
# The checker tries every way to place K sites, and every symmetry.
MOST_PLACINGS, MOST_PIVOT_DIM = 1300, 4


def is_quick(move, lattice, dim):
    sites = int(move.partition(":")[2] or 1)
    return (len(checker["read_bonds"](lattice, dim)) ** sites <= MOST_PLACINGS
            and ("pivot" not in move or dim <= MOST_PIVOT_DIM))


def random_model(rng, move, lattice, dim, periodic):
    """The checker's model and the program's options, or None if the checker refuses the draw."""
    ensemble = rng.choice(checker["MOVES"][move][1])
    choices = ["1", "2", "3", "4"] + ["inf"] * (ensemble != "free")
    widths = [rng.choice(choices) for _ in range(rng.randint(periodic, dim))]
    for i in range(len(widths) * periodic):
        if i == 0 or rng.random() < 0.7:
            widths[i] = f"p{rng.randint(3, 6)}"
    rng.shuffle(widths)
    origin = [0] * (dim - len(widths)) + [rng.randint(0, ensemble != "free") for _ in widths]
    steps = rng.randint(3, 12) if ensemble == "ring" else rng.choice([1, 2, 3, 5, 8, 11, 14])
    words = (str(dim), "cylinder:" + ",".join(widths) if widths else "free", ensemble,
             ",".join(map(str, origin)), str(steps), move, lattice)
    options = "-d {0} -g {1} -e {2} -m {5}".format(*words)
    options += f" --bonds '{lattice}'" if ";" in lattice else f" --lattice {lattice}"
    options += f" --origin {words[3]}" * (ensemble != "free")
    try:
        return checker["Model"](*words), options
    except checker["Rejected"]:
        return None


def grow(rng, model):
    """The name of a random walk of the checker's model, or None if the attempt fails."""
    sites = [model.origin]
    if model.ensemble == "free":
        layers = (range(model.walls.get(axis, 0) + 1) for axis in range(model.dim))
        sites = [rng.choice(list(filter(model.is_start, product(*layers))))]
    letters = ""
    for left in reversed(range(model.steps)):
        taken = set(map(model.wrap, sites))
        options = [(letter, site) for letter, site in zip(model.letters, model.around(sites[-1]))
                   if all(0 <= site[axis] <= width for axis, width in model.walls.items())]
        if model.ensemble == "ring" and not left:
            options = [x for x in options if x[1] == sites[0]]
        else:
            options = [x for x in options if model.wrap(x[1]) not in taken]
        if model.ensemble == "ring" and left == 1:
            options = [x for x in options if model.touch(x[1], sites[0])]
        if not options:
            return None
        # Staying near the start makes contacts, which is where moves differ.
        letter, site = min(rng.choices(options, k=rng.randint(1, 3)),
                           key=lambda x: sum((a - b) ** 2 for a, b in zip(x[1], sites[0])))
        letters += letter
        sites.append(site)
    placed = model.ensemble == "free" and model.walls
    return name({"walk": letters, "start": sites[0] if placed else None})


def random_case(rng, move, lattice, dim, periodic):
    """A model, its options and a few of its walks; or None if the lattice lacks the move."""
    plain = checker["Model"](str(dim), "free", "fixed", ",".join("0" * dim), "1", "L0", lattice)
    for _ in range(40 if plain.kind in checker["MOVES"][move][2] else 0):
        if drawn := random_model(rng, move, lattice, dim, periodic):
            if walks := [x for x in (grow(rng, drawn[0]) for _ in range(3)) if x]:
                return (*drawn, walks)
    return None


class CheckerModels(Certified):
    def test_every_move_agrees_with_the_checker(self):
        rng = random.Random(int(os.environ.get("ERGOSAW_SEED", "1")))
        for offset, move in enumerate(checker["MOVES"], rng.randrange(2)):
            arcs = 0
            for index, (lattice, dim) in enumerate(LATTICES):
                periodic = (index + offset) % 2 == 1
                if not is_quick(move, lattice, dim):
                    continue
                if not (case := random_case(rng, move, lattice, dim, periodic)):
                    continue
                model, options, walks = case
                results = self.results(f"moves --notation paper {options}", input="\n".join(walks))
                self.assertEqual(len(results), len(walks))
                for walk, result in zip(walks, results):
                    listed = [model.walk(name(x)) for x in result["neighbours"]]
                    expected = set(model.neighbours(model.walk(walk), move))
                    self.assertEqual(sorted(listed), sorted(expected), f"{options} {walk}")
                    arcs += len(listed)
            self.assertGreater(arcs, 5, move)

    def test_both_know_the_same_moves_on_each_lattice(self):
        for lattice, kind in ("square", "hypercubic"), ("fcc", "triangles"), ("bcc", "other"):
            wrong = "B11" if kind == "hypercubic" else "L00"
            message = self.run_program(f"classes -n 3 --lattice {lattice} -m {wrong}", status=2)
            self.assertEqual(message.stderr.partition("its moves are ")[2].strip().split(", "),
                             [move for move, row in checker["MOVES"].items() if kind in row[2]])

    def test_the_checker_finds_the_point_groups(self):
        for lattice, dim, order in (("hypercubic", 4, 384), ("triangular", 2, 12), ("fcc", 3, 48),
                                    ("moore", 2, 8), ("knight", 3, 48), (*LATTICES[-2], 4),
                                    (*LATTICES[-1], 24)):
            self.assertEqual(len(checker["symmetries"](checker["read_bonds"](lattice, dim))), order)

    def test_certificates_on_every_lattice(self):
        rng = random.Random(7)
        for (lattice, dim), periodic in product(LATTICES[6:], (False, True)):
            _, options, walks = random_case(rng, "L1", lattice, dim, periodic)
            self.certified(f"explore --all --notation paper {options}", walks[0])
            plain = lattice == "hypercubic" and not periodic
            self.assertTrue(self.proof.startswith(f"ergosaw-certificate {1 if plain else 2}\n"))
        for words in ("--lattice triangular -a kink-kink abAAB", "--lattice fcc -m pull abcA",
                      "-m local:2 ENWWS", "-g strip:p3 -m backbite NN SS"):
            self.assertTrue(self.certified(f"path {words}")["found"], words)
            self.assertTrue(self.proof.startswith("ergosaw-certificate 2\n"))

    def test_the_samples_of_version_2(self):
        for sample, claim in ("class-2.cert", "without the rod"), ("path-2.cert", "to the rod"):
            self.assertIn(claim, checker["check"]((DATA / sample).read_text()))

    def test_false_models(self):
        text = (DATA / "path-2.cert").read_text()
        for old, new, reason in (("slab:p4", "slab:p5", "no lattice vector"),
                                 ("slab:p4", "slab:p2", "too short"),
                                 ("origin 0,0,0", "origin 1,0,0", "off the lattice"),
                                 ("lattice fcc", "lattice bcc", "has no move 'B11'"),
                                 ("lattice fcc", "lattice triangular", "no lattice of 3"),
                                 ("lattice fcc", "lattice 1,0,0;0,1,0", "no lattice of 3"),
                                 ("2\nkind path\nlattice fcc", "1\nkind path", "has no move")):
            self.assertIn(old, text)
            with self.assertRaisesRegex(checker["Rejected"], reason):
                checker["check"](text.replace(old, new))
