"""Other lattices and energies, and what they cost the plain model."""
from benchmarks.timing import against_release, agree, ergosaw, report

# Two decimals, as in the matrices of protein physics.
WIDE_TABLE = "AA=-2.72,AC=-3.57,AD=-1.7,CC=-5.44,CD=-2.41,DD=-1.21"


def plain() -> None:
    print("The hypercubic lattice with plain contacts, against the release")
    for words in ("count -n 27", "count -d 3 -n 16 --contacts",
                  "classes -a kink-kink -n 18 --engine graph",
                  "classes -g slab:1 -a reptation -n 14 --engine graph",
                  "classes -d 3 -a pivot -n 10 --engine graph",
                  "classes -a kink-kink -n 12 --engine reference",
                  "classes -d 3 -a kink-end -n 20 --engine search --no-totals",
                  "classes -d 3 -a extended-reptation -n 22 --engine search --no-totals",
                  "classes -d 3 -e ring -a kink-kink -n 18 --engine search --no-totals"):
        old, new = against_release(f"{words} -j 2", 5)
        agree(words, *([run.result.get(key) for key in ("walks", "classes")] for run in (old, new)))
        ratio = new.seconds / old.seconds
        report(words.replace("--engine ", "").replace(" --no-totals", ""),
               f"{new.seconds:.3f} s / {old.seconds:.3f} s = {ratio:.2f}", "<= 1.05", ratio <= 1.05)


def energies() -> None:
    print("The density of states of a 3D 16-mer, against count --contacts")
    contacts = ergosaw("count -d 3 -n 15 --contacts -j 2", 5)
    for case, words in (("H and P", "--sequence HPHHPPHHHPHPHHPH"),
                        ("H and P with a bend", "--sequence HPHHPPHHHPHPHHPH --bend 1"),
                        ("a table with two decimals",
                         f"--sequence ACDDCAACDCADACCD --contact-energies {WIDE_TABLE}")):
        run = ergosaw(f"count -d 3 {words} -j 2", 5)
        agree(case, contacts.result["walks"], run.result["walks"])
        ratio = run.seconds / contacts.seconds
        report(case, f"{run.seconds:.3f} s / {contacts.seconds:.3f} s = {ratio:.1f} times", "<= 3",
               ratio <= 3)


def lattices() -> None:
    print("The triangular and FCC lattices on 2 threads")
    for lattice, order, compared, settled, counted in (("triangular", 12, 10, 15, 17),
                                                       ("fcc", 48, 6, 10, 11)):
        model = f"classes --lattice {lattice} -m L0,L1"
        slow = ergosaw(f"{model} -n {compared} --engine reference")
        fast = ergosaw(f"{model} -n {compared} --engine graph -j 2", 5)
        agree(lattice, {**slow.result, "engine": "graph"}, fast.result)
        ratio = slow.seconds / fast.seconds
        report(f"{lattice}, graph against reference, N={compared}",
               f"{slow.seconds:.2f} s / {fast.seconds:.4f} s = {ratio:.0f} times", ">= 100",
               ratio >= 100)
        large = ergosaw(f"{model} -n {settled} --engine graph -j 2")
        each = large.peak_bytes / (large.result["walks"] / order)
        report(f"{lattice}, graph, N={settled}",
               f"{large.seconds:.1f} s, {each:.2f} bytes an orbit, {large.result['walks']} walks",
               "120 s, <= 10", large.seconds <= 120 and each <= 10)
        count = ergosaw(f"count --lattice {lattice} -n {counted} -j 2")
        report(f"{lattice}, count, N={counted}",
               f"{count.seconds:.2f} s, {count.result['walks']} walks", "20 s", count.seconds <= 20)


PARTS = [plain, energies, lattices]
