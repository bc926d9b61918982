"""The tables of classes by length."""
from collections.abc import Callable
from functools import partial

from reproduction.common import (Result, journal, least_witness, model_columns, results, verbatim,
                                 write_table)

WEIGHTS = "--epsilon 0.5,1,2 --totals"
# No table takes more than half an hour on two cores.
TABLES = {
    "verdier-stockmayer": f"-a verdier-stockmayer -n 3..27 {WEIGHTS}",
    "reptation": f"-a reptation -n 3..25 {WEIGHTS}",
    "kink-kink-3d": "-d 3 -a kink-kink -n 3..27",
    "kink-kink-4d": "-d 4 -a kink-kink -n 3..24",
    "extended-reptation-3d": "-d 3 -a extended-reptation -n 3..29",
    "extended-reptation-slab-1": "-g slab:1 -a extended-reptation -n 3..29 --first-failure",
    "extended-reptation-slab-2": "-g slab:2 -a extended-reptation -n 3..26 --first-failure",
    "extended-reptation-tube-1-1": "-g tube:1,1 -a extended-reptation -n 3..34 --first-failure",
    "extended-reptation-tube-2-2": "-g tube:2,2 -a extended-reptation -n 3..26 --first-failure",
    "pivot-slab-1": "-g slab:1 -a pivot -n 3..18 --engine search",
    "pivot-slab-2": "-g slab:2 -a pivot -n 3..16 --engine search",
    "needs-l0": "-m BEE,B22 -n 3..22 --engine search",
    "rings-3d": "-d 3 -e ring -a kink-kink -n 4..26 --moving-root",
}
FIGURES = ("walks", "classes", "frozen", "outside", "n_max", "c_max", "d_max", "R")


def weight_columns(found: Result) -> Result:
    """S_N for each epsilon, and its estimate where it was not counted."""
    columns = {f"S{each['epsilon']:g}": each["value"] for each in found["S"]}
    estimates = {each["epsilon"]: each for each in found.get("S_estimate") or []}
    for epsilon in (each["epsilon"] for each in found["S"]):
        estimate = estimates.get(epsilon, {})
        columns[f"S{epsilon:g}_estimate"] = estimate.get("value")
        columns[f"S{epsilon:g}_error"] = estimate.get("error")
    return columns


def table(name: str) -> None:
    """A table that `ergosaw check` reads; the note is a walk of the smallest class."""
    rings = "--moving-root" in TABLES[name]
    words = f"classes {TABLES[name]}" + ("" if rings else " --witnesses 1")
    everything = results(words + journal(name))
    write_table(f"{name}.tsv", f"ergosaw {words}", [
        {**model_columns(found), "N": found["steps"],
         **{key: found[key] for key in FIGURES}, **weight_columns(found),
         "note": least_witness(found)} for found in everything])
    if rings:
        write_table(f"{name}-classes.tsv", f"ergosaw {words}", [
            {"N": found["steps"], **{key: witness.get(key) for key in (
                "walk", "size", "copies", "knot_determinant", "freed_by_moving_root")}}
            for found in everything for witness in found["witnesses"]])


JOBS: dict[str, Callable[[], None]] = {
    **{f"{name}.tsv": partial(table, name) for name in TABLES},
    "graph-22.txt": partial(verbatim, "graph-22.txt",
                            "classes -a verdier-stockmayer -n 22 --engine graph"),
    "claims.txt": partial(verbatim, "claims.txt", "verify --deep --html claims.html"),
}
