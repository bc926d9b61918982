"""The transfer matrix, the most compact walks, and what R_N and S_N add to a verdict."""
from benchmarks.timing import agree, ergosaw, report


def narrow_spaces() -> None:
    print("The transfer matrix, with contacts")
    for geometry, steps, target in (("strip:3", 40, 1), ("strip:6", 40, 30), ("tube:1,2", 30, 30)):
        for ensemble in ("fixed", "free"):
            words = f"count -g {geometry} -e {ensemble} -n {steps} -j 2"
            run = ergosaw(words + " --contacts")
            agree(words, sum(run.result["contacts"]), ergosaw(words).result["walks"])
            report(f"{geometry}, {ensemble}, N={steps}",
                   f"{run.seconds:.2f} s, {run.peak_bytes / 1e6:.0f} MB", f"{target} s",
                   run.seconds <= target)


def most_compact() -> None:
    print("The most compact walks on 2 threads")
    for dim, longest in ((2, 40), (3, 27)):
        seconds, steps = max((ergosaw(f"count -d {dim} -n {steps} --most-compact -j 2").seconds,
                              steps) for steps in range(1, longest + 1))
        report(f"{dim}D, any N up to {longest}", f"{seconds:.2f} s, at N={steps}", "30 s",
               seconds <= 30)


def shares() -> None:
    print("R_N and the estimate of S_N on 2 threads: the time added, and the worst error")
    for model in ("-d 3 -a kink-kink -n 18", "-d 3 -a kink-kink -n 22",
                  "-g slab:1 -a extended-reptation -n 24",
                  "-g tube:2,2 -a extended-reptation -n 23"):
        words = f"classes {model} --epsilon 0.5,1,2 --witnesses 0 -j 2"
        run = ergosaw(words)
        added = run.seconds - ergosaw(words + " --no-totals").seconds
        error = max((each["error"] / each["value"] for each in run.result["S_estimate"] or []),
                    default=0)
        # To be within 1%, an estimate needs two standard errors to be.
        report(model, f"{added:.1f} s, {100 * error:.2f}%", "5 s, 0.5%",
               added <= 5 and error <= 0.005 and run.result["R"] is not None)


def counting() -> None:
    narrow_spaces()
    most_compact()
    shares()


PARTS = [counting]
