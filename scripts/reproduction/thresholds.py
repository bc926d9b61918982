"""The first failure of each algorithm in each geometry."""
from collections.abc import Callable

from reproduction.common import (UNTIL, failure_columns, last_verdict, least_witness,
                                 model_columns, write_table)

ALGORITHMS = ["kink-kink", "extended-reptation", "kink-end", "kink-end-l0", "reptation",
              "verdier-stockmayer", "pivot"]
GEOMETRIES = ["-d 2", "-d 2 -g half", "-g strip:1", "-g strip:2", "-g strip:3", "-d 3",
              "-d 3 -g half", "-g slab:1", "-g slab:2", "-g tube:1,1", "-g tube:2,2", "-d 4"]
FREE_ENSEMBLE = {"extended-reptation", "reptation", "verdier-stockmayer"}
THRESHOLD_SECONDS = 4


def thresholds() -> None:
    words = f"-n 3..60 {UNTIL} --time-limit {THRESHOLD_SECONDS}"
    rows = []
    for algorithm in ALGORITHMS:
        for geometry in GEOMETRIES:
            if "half" in geometry and algorithm in FREE_ENSEMBLE:
                continue  # infinite, and so refused
            last = last_verdict(f"-a {algorithm} {geometry}", THRESHOLD_SECONDS)
            rows.append({"algorithm": algorithm, **model_columns(last), **failure_columns(last),
                         "witness": least_witness(last)})
    write_table("thresholds.tsv", f"ergosaw classes -a ALGORITHM -d DIM -g GEOMETRY {words}", rows)


JOBS: dict[str, Callable[[], None]] = {"thresholds.tsv": thresholds}
