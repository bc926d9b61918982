"""The tables of classes by length, and their second route."""
from collections.abc import Callable
from functools import partial

from reproduction.common import (RESULTS, UNTIL, ergosaw, least_witness, model_columns, replace,
                                 results, verbatim, write_table)

WEIGHTS = "--epsilon 0.5,1,2 --totals"
# No table takes more than twenty minutes on two cores.
TABLES = {
    "verdier-stockmayer": f"-a verdier-stockmayer -n 3..27 {WEIGHTS}",
    "reptation": f"-a reptation -n 3..25 {WEIGHTS}",
    "kink-kink-3d": "-d 3 -a kink-kink -n 3..24 --no-totals",
    "kink-kink-4d": "-d 4 -a kink-kink -n 3..24 --no-totals",
    "extended-reptation-3d": "-d 3 -a extended-reptation -n 3..29 --no-totals",
    "extended-reptation-slab-1": f"-g slab:1 -a extended-reptation -n 3..29 {UNTIL}",
    "extended-reptation-slab-2": f"-g slab:2 -a extended-reptation -n 3..26 {UNTIL}",
    "extended-reptation-tube-1-1": f"-g tube:1,1 -a extended-reptation -n 3..34 {UNTIL}",
    "extended-reptation-tube-2-2": f"-g tube:2,2 -a extended-reptation -n 3..26 {UNTIL}",
    "pivot-slab-1": "-g slab:1 -a pivot -n 3..18 --engine search --no-totals",
    "pivot-slab-2": "-g slab:2 -a pivot -n 3..16 --engine search --no-totals",
    "needs-l0": "-m BEE,B22 -n 3..22 --engine search",
    "rings-3d": "-d 3 -e ring -a kink-kink -n 4..26 --no-totals --moving-root",
}

# The same rows by each of the two fast engines, up to these lengths.
SECOND_ROUTE = {"verdier-stockmayer": 21, "reptation": 21, "needs-l0": 20, "pivot-slab-1": 16,
                "pivot-slab-2": 14, "extended-reptation-tube-1-1": 21}


def table(name: str) -> None:
    """A table that `ergosaw check` reads; the note is a walk of the smallest class."""
    rings = "--moving-root" in TABLES[name]
    words = f"classes {TABLES[name]}" + ("" if rings else " --witnesses 1")
    everything = results(words)
    write_table(f"{name}.tsv", f"ergosaw {words}", [
        {**model_columns(found), "N": found["steps"],
         **{key: found[key] for key in ("walks", "classes", "frozen", "outside", "n_max", "R")},
         **{f"S{each['epsilon']:g}": each["value"] for each in found["S"]},
         "note": least_witness(found)} for found in everything])
    if rings:
        write_table(f"{name}-classes.tsv", f"ergosaw {words}", [
            {"N": found["steps"], **{key: witness.get(key) for key in (
                "walk", "size", "copies", "knot_determinant", "freed_by_moving_root")}}
            for found in everything for witness in found["witnesses"]])


def second_route() -> None:
    report = ["# ergosaw check --engine graph, and --engine search, on the rows of each table"]
    for name, longest in SECOND_ROUTE.items():
        heading, *rows = (RESULTS / f"{name}.tsv").read_text().splitlines()[1:]
        column = heading.split("\t").index("N")
        kept = [row for row in rows if int(row.split("\t")[column]) <= longest]
        replace("part.tmp", "\n".join([heading, *kept, ""]))
        for engine in ("graph", "search"):
            ergosaw(f"check --engine {engine} part.tmp")
        (RESULTS / "part.tmp").unlink()
        report.append(f"{name}.tsv: all {len(kept)} rows to N={longest} agree with both")
    replace("second-route.txt", "\n".join(report) + "\n")


JOBS: dict[str, Callable[[], None]] = {
    **{f"{name}.tsv": partial(table, name) for name in TABLES},
    "second-route.txt": second_route,
    "graph-22.txt": partial(verbatim, "graph-22.txt",
                            "classes -a verdier-stockmayer -n 22 --engine graph"),
    "claims.txt": partial(verbatim, "claims.txt", "verify --deep --html claims.html"),
}
