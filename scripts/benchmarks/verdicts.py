"""Verdicts, against the release."""
import tempfile

from benchmarks.timing import ROOT, Run, against_release, agree, compile_c, ergosaw, report


def faster(case: str, runs: tuple[Run, Run], target: float) -> None:
    old, new = runs
    agree(case, *([run.result[key] for key in ("classes", "frozen", "outside")] for run in runs))
    ratio = old.seconds / new.seconds
    report(case, f"{old.seconds:.3f} s / {new.seconds:.3f} s = {ratio:.1f} times", f">= {target}",
           ratio >= target)


def verdicts() -> None:
    print("The engines on 2 threads, against the release")
    search = "--engine search --no-totals"
    for case, words, repeats, target in (
            ("search, 3D kink-kink, N=23", f"-d 3 -a kink-kink -n 23 {search}", 1, 3),
            ("search, 3D kink-kink, N=24", f"-d 3 -a kink-kink -n 24 {search}", 1, 3),
            ("search, 3D Verdier-Stockmayer, N=18", f"-d 3 -a verdier-stockmayer -n 18 {search}",
             1, 5),
            ("graph, 2D Verdier-Stockmayer, N=15", "-a verdier-stockmayer -n 15 --engine graph",
             15, 1.5)):
        faster(case, against_release(f"classes {words} -j 2", repeats), target)


def plugin() -> None:
    print("The example plug-in in 3D, against the release")
    with tempfile.TemporaryDirectory() as folder:
        library = compile_c(ROOT / "docs" / "examples" / "moves.c", f"{folder}/moves.so", "-shared",
                            "-fPIC")
        model = f"classes -d 3 --moves-plugin {library}"
        old, new = against_release(f"{model} -n 10")
        faster("N=10", (old, new), 1.5)
        faster("N=10, assumed symmetric", (old, ergosaw(f"{model} -n 10 --assume-symmetric", 3)),
               40)
        run = ergosaw(f"{model} -n 12 --assume-symmetric")
        report("N=12, assumed symmetric", f"{run.seconds:.1f} s, {run.peak_bytes / 1e6:.0f} MB",
               "60 s, 1 GB", run.seconds <= 60 and run.peak_bytes <= 1e9)


PARTS = [verdicts, plugin]
