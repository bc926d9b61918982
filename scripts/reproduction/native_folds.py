"""The shortest HP sequences whose only native fold the moves can never reach, in 2D.

If a sequence has a trapped walk for its only ground state, so has the sequence that keeps just the
H of that walk's H-H contacts: no other walk gains by the change. So for each trapped walk, the
sequences to try are those of the subsets of its contacts.
"""
import itertools
from collections.abc import Callable, Iterator

from reproduction.common import Result, ergosaw, replace, results, write_table

STEPS = {"E": 1, "W": -1, "N": 1j, "S": -1j}
IMAGES = 8  # of a fold, under the symmetries of the square lattice
ALGORITHMS = ["verdier-stockmayer", "reptation"]


def contacts(walk: str) -> list[tuple[int, int]]:
    sites = list(itertools.accumulate((STEPS[step] for step in walk), initial=0j))
    return [(i, j) for i, j in itertools.combinations(range(len(sites)), 2)
            if j - i > 1 and abs(sites[i] - sites[j]) == 1]


def candidates(walk: str) -> Iterator[tuple[str, int]]:
    """Each such sequence, with the level that it gives the walk."""
    pairs = contacts(walk)
    for size in range(1, len(pairs) + 1):
        for chosen in itertools.combinations(pairs, size):
            sites = set(itertools.chain(*chosen))
            yield ("".join("H" if i in sites else "P" for i in range(len(walk) + 1)),
                   sum(i in sites and j in sites for i, j in pairs))


def trapped_folds(algorithm: str, steps: int) -> dict[str, str]:
    """For each candidate whose only ground state is trapped, that walk."""
    walks = ergosaw(f"list -a {algorithm} -n {steps} --outside").split()
    best: dict[str, list[tuple[int, str]]] = {}
    for walk in walks:
        if walk.startswith("E") and walk.lstrip("E").startswith("N"):
            for sequence, level in set(candidates(walk)):
                best.setdefault(sequence, []).append((level, walk))
    found = {}
    for sequence, folds in best.items():
        ground = results(f"count --sequence {sequence} -j 1")[0]["levels"][-1]
        level, walk = max(folds)
        if (ground["level"], ground["walks"]) == (level, IMAGES):
            found[sequence] = walk
    return found


def shortest(algorithm: str) -> Result:
    for steps in itertools.count(3):
        if folds := trapped_folds(algorithm, steps):
            break
    sequence = min(folds, key=lambda each: (each.count("H"), each))
    words = f"classes -a {algorithm} --sequence {sequence}"
    (found,) = results(words)
    assert found["R"] == 1 and found["best_outside"]["walk"] == folds[sequence]
    replace(f"native-fold-{algorithm}.txt", f"# ergosaw {words}\n{ergosaw(words)}")
    ergosaw(f"draw --sequence {sequence} {folds[sequence]} --no-legend "
            f"--svg pictures/native-fold-{algorithm}.svg")
    return {"algorithm": algorithm, "sequence": sequence, "N": steps, "R": found["R"],
            "note": f"{folds[sequence]} at level {found['ground_level']}"}


def native_folds() -> None:
    write_table("native-folds.tsv", "scripts/reproduce native-folds; ergosaw check reads this",
                [shortest(algorithm) for algorithm in ALGORITHMS])


JOBS: dict[str, Callable[[], None]] = {"native-folds.tsv": native_folds}
