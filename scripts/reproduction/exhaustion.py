"""The verdict at each short length, past the first failure too, in the models that people sample.

A first failure does not settle the lengths after it, and says nothing of other origins, ensembles
and lattices. Each model gets a share of processor time, so a faster machine gets further.
"""
import os
from collections.abc import Callable

from reproduction.common import Result, cell, ergosaw, results, write_table
from reproduction.lengths import Lengths

WORDS = "--no-totals --witnesses 1 --threads 1"
LONGEST = 40
SECONDS = 0.4  # after which no further length is begun
LARGEST_WITNESS = 64  # the size of its class

STRIPS = [f"-g strip:{width}" for width in (1, 2, 3)]
BESIDE_WALL = [f"-g strip:{width} --origin 0,1" for width in (2, 3, 4)]
SOLIDS = ["-g slab:1", "-g slab:2", "-g tube:1,1", "-g tube:1,2", "-g tube:2,2"]
WRAPPED = ["-g strip:p3", "-g strip:p4"]
LATTICES = ["--lattice triangular", "--lattice moore", "--lattice fcc", "--lattice bcc"]
MODELS = {
    "-a kink-kink": [*BESIDE_WALL, "-g strip:1", "-g half --origin 0,1", "-d 3 -g half", *SOLIDS,
                     "-g slab:2 --origin 0,0,1", "-g tube:2,2 --origin 0,1,1", *WRAPPED, *LATTICES],
    "-a kink-kink -e free": ["-d 2", *STRIPS[:2], "-d 3", *SOLIDS],
    "-a kink-kink -e ring": ["-d 2", "-g slab:1", "-g tube:1,1"],
    "-a extended-reptation": ["-g slab:1", "-g tube:1,2", "-g tube:2,2", *WRAPPED, *LATTICES],
    "-m L0,BEE": ["-d 2", *STRIPS, "-d 3", "-g slab:1"],
    "-m B22,BEE": [*STRIPS, "-g slab:1"],
    "-a reptation": [*STRIPS, "-d 3", *SOLIDS, *WRAPPED, *LATTICES],
    "-a verdier-stockmayer": [*STRIPS, "-d 3", *SOLIDS, *WRAPPED],
    "-a verdier-stockmayer -e fixed": ["-d 2", "-g half", *STRIPS, "-d 3", "-g slab:1"],
    "-m L0,L1": ["-d 2", "-d 3", *LATTICES],
    "-m L0,L1 -e free": ["-d 2", "-d 3", *LATTICES],
    "-m L0,L00,L1 -e free": ["-d 2", "-d 3"],
    "-a kink-end": [*STRIPS, *BESIDE_WALL[:2], "-g strip:4"],
    "-a kink-end -e free": STRIPS,
    "-a pivot": [*STRIPS, *BESIDE_WALL[:2], "-g tube:1,1", "-g tube:1,2"],
    "-a pivot -e free": [*STRIPS, "-g tube:1,1"],
}
# These need longer to get past a first failure, or to the lengths that families leave open.
AT_LEAST = {
    "-a kink-kink -g slab:1": 19, "-a kink-kink -e free -d 3": 22,
    "-a extended-reptation -g slab:1": 24, "-a extended-reptation -g tube:1,2": 26,
    "-a extended-reptation -g tube:2,2": 25, "-a verdier-stockmayer -d 3": 17,
    "-m L0,L00,L1 -e free -d 3": 19,
}


def processor_seconds() -> float:
    used = os.times()
    return used.children_user + used.children_system


def model_row(model: str) -> Result:
    found: list[Result] = []
    began = processor_seconds()
    for steps in range(4, LONGEST + 1, 2) if "ring" in model else range(1, LONGEST + 1):
        found += results(f"classes {model} -n {steps} {WORDS}")
        if processor_seconds() - began > SECONDS and steps >= AT_LEAST.get(model, 0):
            break
    failing = [each for each in found if (each["classes"] or 0) > 1]
    witnesses = [f"{witness['size']}*{witness['walk']}" for each in failing
                 for witness in each["witnesses"] if witness["size"] <= LARGEST_WITNESS]
    return {"lattice": found[0].get("lattice", "hypercubic"),
            **{key: found[0][key] for key in ("dim", "geometry", "ensemble", "origin", "moves")},
            "ergodic": Lengths(each["steps"] for each in found if each["classes"] == 1),
            "failing": Lengths(each["steps"] for each in failing),
            "witnesses": cell(witnesses) or None}


def exhaustion() -> None:
    ergosaw("--version")  # builds the program, if need be, before time is measured
    rows = [model_row(f"{moves} {space}") for moves, spaces in MODELS.items() for space in spaces]
    comment = f"ergosaw classes MODEL -n N {WORDS}; a witness is SIZE*WALK"
    write_table("exhaustion.tsv", comment, rows)


JOBS: dict[str, Callable[[], None]] = {"exhaustion.tsv": exhaustion}
