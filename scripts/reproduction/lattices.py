"""The first failure, or the length reached, on the other lattices and for K-bead moves."""
from collections.abc import Callable

from reproduction.common import (UNTIL, Result, failure_columns, last_verdict, least_witness,
                                 write_table)

SECONDS = 3
LATTICES = ["triangular", "fcc", "bcc", "moore -d 2", "moore -d 3", "knight -d 2", "knight -d 3"]
WITH_TRIANGLES = ("triangular", "fcc", "moore")
FAMILIES = {"local moves": "-m L0,L1 -e free", "reptation": "-a reptation",
            "extended reptation": "-a extended-reptation", "pulls": "-m pull", "pivots": "-a pivot"}


def first_failure(family: str, model: str) -> Result:
    last = last_verdict(model, SECONDS)
    return {"family": family, "lattice": last.get("lattice", "hypercubic"),
            **{key: last[key] for key in ("dim", "ensemble", "moves")},
            **failure_columns(last), "classes": last["classes"], "witness": least_witness(last)}


def lattices() -> None:
    rows = [first_failure(family, f"--lattice {lattice} {moves}")
            for lattice in LATTICES for family, moves in FAMILIES.items()
            if family != "pulls" or lattice.startswith(WITH_TRIANGLES)]
    rows += [first_failure("K-bead moves", f"-d {dim} -m local:{beads} -e free")
             for dim in (2, 3) for beads in (1, 2, 3)]
    write_table("lattices.tsv", "ergosaw classes --lattice LATTICE -d DIM -e ENSEMBLE -m MOVES "
                f"-n 3..60 {UNTIL} --time-limit {SECONDS}", rows)


JOBS: dict[str, Callable[[], None]] = {"lattices.tsv": lattices}
