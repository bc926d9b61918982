"""The three engines and the count, on the hypercubic lattice."""
import heapq
import shutil
import tempfile
from pathlib import Path

from benchmarks.timing import PROGRAM, Run, agree, baseline, ergosaw, measure, report


def graph() -> None:
    print("The graph engine on 2 threads, against the reference engine")
    for case, words, target in (
            ("2D kink-kink, N=15", "-a kink-kink -n 15", 150),
            ("3D kink-kink, N=10", "-d 3 -a kink-kink -n 10", 400),
            ("strip:3 extended reptation, N=16", "-g strip:3 -a extended-reptation -n 16", 60),
            ("2D Verdier-Stockmayer, N=15", "-a verdier-stockmayer -n 15", 80)):
        slow = ergosaw(f"classes {words} --engine reference")
        fast = ergosaw(f"classes {words} --engine graph -j 2", 7)
        agree(case, {**slow.result, "engine": "graph"}, fast.result)
        ratio = slow.seconds / fast.seconds
        report(case, f"{slow.seconds:.2f} s / {fast.seconds:.4f} s = {ratio:.0f} times",
               f">= {target}", ratio >= target)


def memory() -> None:
    print("The graph engine as it grows")
    for algorithm in ("kink-kink", "verdier-stockmayer"):
        small, large = (ergosaw(f"classes -a {algorithm} -n {steps} --engine graph -j 2", repeats)
                        for steps, repeats in ((17, 3), (20, 1)))
        # Only the four rods have a symmetry of their own.
        few, many = ((run.result["walks"] + 4) / 8 for run in (small, large))
        each = large.peak_bytes / many
        report(f"2D {algorithm}, N=20", f"{each:.2f} bytes an orbit", "<= 8", each <= 8)
        ratio = (large.seconds / many) / (small.seconds / few)
        report("  time an orbit, against N=17",
               f"{1e9 * large.seconds / many:.1f} ns / {1e9 * small.seconds / few:.1f} ns = "
               f"{ratio:.2f} times", "<= 2", ratio <= 2)


def count() -> None:
    print("count on 2 threads, against a plain backtracker")
    slow, fast = baseline("plain_count", "22", repeats=1), ergosaw("count -n 22 -j 2", 5)
    agree("the count", int(slow.output), fast.result["walks"])
    ratio = slow.seconds / fast.seconds
    report("2D, N=22", f"{slow.seconds:.2f} s / {fast.seconds:.3f} s = {ratio:.0f} times", ">= 8",
           ratio >= 8)


def search_case(case: str, words: str, target: float) -> Run:
    run = ergosaw(f"classes {words} --engine search --stats --no-totals -j 2")
    stats = run.result["stats"]
    report(case, f"{run.seconds:.2f} s, {run.peak_bytes / 1e6:.0f} MB, {stats['prefixes']:.2g} "
           f"prefixes, {stats['minima']} minima, {run.result['outside']} outside",
           f"{target} s, 200 MB", run.seconds <= target and run.peak_bytes < 200e6)
    return run


def search() -> None:
    print("The search engine on 2 threads")
    search_case("3D kink-kink, N=20", "-d 3 -a kink-kink -n 20", 5)
    two = search_case("3D kink-kink, N=22", "-d 3 -a kink-kink -n 22", 60)
    search_case("3D extended reptation, N=22", "-d 3 -a extended-reptation -n 22", 15)
    search_case("4D kink-kink, N=18", "-d 4 -a kink-kink -n 18", 8)
    search_case("2D kink-kink, N=30", "-a kink-kink -n 30", 25)
    search_case("3D kink-end, N=22", "-d 3 -a kink-end -n 22", 8)
    one = ergosaw("classes -d 3 -a kink-kink -n 22 --engine search --no-totals -j 1")
    ratio = one.seconds / two.seconds
    report("1 thread against 2, at N=22",
           f"{one.seconds:.2f} s / {two.seconds:.2f} s = {ratio:.2f} times", ">= 1.8", ratio >= 1.8)


def scaling() -> None:
    print("Speed-up projected from the unit times of 3D kink-kink at N=22, dealt out in order")
    for units in (20000, 500000):
        with tempfile.TemporaryDirectory() as folder:
            journal = Path(folder, "journal")
            ergosaw(f"classes -d 3 -a kink-kink -n 22 --no-totals --units {units} "
                    f"--journal {journal}")
            times = [int(line.split()[4]) for line in journal.read_text().splitlines()[1:]]
        speedups = []
        for ranks in (16, 64, 256, 1024):
            busy_until = [0] * ranks
            for microseconds in times:
                heapq.heapreplace(busy_until, busy_until[0] + microseconds)
            speedups.append(f"{sum(times) / max(busy_until):.0f} on {ranks}")
        print(f"  {len(times)} units, the longest {100 * max(times) / sum(times):.3f}%: "
              + ", ".join(speedups))
    launcher = shutil.which("mpiexec.mpich")
    if launcher:
        words = "classes -d 3 -a kink-kink -n 22 --no-totals -j 1"
        one, two = ergosaw(words), measure([launcher, "-n", "2", PROGRAM, *words.split(), "--json"])
        agree("ranks", one.result, two.result)
        print(f"  measured on 2 MPI ranks: {one.seconds:.2f} s / {two.seconds:.2f} s = "
              f"{one.seconds / two.seconds:.2f} times")


def rings() -> None:
    print("The search engine on rings")
    search_case("3D rings, N=24", "-d 3 -e ring -a kink-kink -n 24", 150)


PARTS = [graph, memory, count, search, rings, scaling]
