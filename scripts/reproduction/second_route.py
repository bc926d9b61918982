"""The rows of the tables again, by another engine or with less pruning."""
import csv
import re
import sys
from collections.abc import Callable

from reproduction.common import RESULTS, ergosaw, journal, replace, results, write_table
from reproduction.tables import TABLES

# By each of the two fast engines, up to these lengths.
BOTH_ENGINES = {"verdier-stockmayer": 21, "reptation": 21, "needs-l0": 20, "pivot-slab-1": 16,
                "pivot-slab-2": 14, "extended-reptation-tube-1-1": 21}

# Without the deeper rules of pruning, up to these.
DIRECT_PRUNING = {"kink-kink-3d": 17, "kink-kink-4d": 24, "extended-reptation-3d": 29,
                  "extended-reptation-slab-1": 21, "extended-reptation-slab-2": 26,
                  "extended-reptation-tube-2-2": 23, "rings-3d": 24}
DIRECT_OPTIONS = "--pruning direct --engine search --no-totals"
COMPARED = ("classes", "frozen", "outside")


def table_lines(name: str) -> list[str]:
    """The heading and the rows."""
    return (RESULTS / f"{name}.tsv").read_text().splitlines()[1:]


def both_engines() -> None:
    report = ["# ergosaw check --engine graph, and --engine search, on the rows of each table"]
    for name, longest in BOTH_ENGINES.items():
        heading, *rows = table_lines(name)
        column = heading.split("\t").index("N")
        kept = [row for row in rows if int(row.split("\t")[column]) <= longest]
        replace("part.tmp", "\n".join([heading, *kept, ""]))
        for engine in ("graph", "search"):
            ergosaw(f"check --engine {engine} part.tmp")
        (RESULTS / "part.tmp").unlink()
        report.append(f"{name}.tsv: all {len(kept)} rows to N={longest} agree with both")
    replace("second-route.txt", "\n".join(report) + "\n")


def direct_pruning() -> None:
    report = []
    for name, longest in DIRECT_PRUNING.items():
        rows = {int(row["N"]): row for row in csv.DictReader(table_lines(name), delimiter="\t")}
        model = re.sub(" -n .*", "", TABLES[name])
        words = f"classes {model} -n {min(rows)}..{longest} {DIRECT_OPTIONS}"
        for found in results(words + journal(f"{name}-direct")):
            if any(str(found[key]) != rows[found["steps"]][key] for key in COMPARED):
                sys.exit(f"reproduce: 'ergosaw {words}' differs at N={found['steps']}")
        first_failure = min(steps for steps, row in rows.items() if row["classes"] != "1")
        report.append({"table": f"{name}.tsv", "first_failure": first_failure,
                       "agrees_to": longest})
    write_table("direct-pruning.tsv", f"ergosaw classes {DIRECT_OPTIONS}, on the rows of each "
                f"table; compared: {', '.join(COMPARED)}", report)


JOBS: dict[str, Callable[[], None]] = {"second-route.txt": both_engines,
                                       "direct-pruning.tsv": direct_pruning}
