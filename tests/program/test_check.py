"""`ergosaw check`: its TAP, and the forms that a table may take."""
import math

from support import DATA, table
from user_support import UserCase

# Verdier-Stockmayer at N=11 has 120,292 walks in 9 classes, S1 = 0.00198646 and R = 8/248.
HEAD = ["dim", "origin", "moves", "ensemble", "N", "walks", "ergodic", "S1"]
ROW = ["2", "-", "L0,L1-90", "free", "11", "120292", "false", "0.00198646328"]


def lines(*rows, separator="\t", end="\n"):
    return "".join(separator.join(row) + end for row in rows)


def quoted(row):
    return [f'"{cell}"' for cell in row]


def one_figure(column, cell):
    return lines(["algorithm", "N", column], ["verdier-stockmayer", "11", cell])


class CheckCase(UserCase):
    def write(self, content):
        data = content if isinstance(content, bytes) else content.encode()
        (self.folder / "table").write_bytes(data)

    def check(self, content, *words, status=0):
        self.write(content)
        return self.run_program("check table", *words, status=status).stdout.splitlines()

    def bad(self, content, *fragments):
        self.write(content)
        self.refused("check table", *fragments)


class Verdicts(CheckCase):
    def test_the_reference_table(self):
        count = len(table("classes.tsv"))
        tap = self.run_program("check", DATA / "classes.tsv").stdout.splitlines()
        self.assertEqual(tap[0], f"1..{count}")
        self.assertEqual([line.split()[:2] for line in tap[1:]],
                         [["ok", str(number + 1)] for number in range(count)])

    def test_the_sample_of_version_one(self):
        results = self.results("check", DATA / "table-v1.tsv")
        self.assertEqual([result["verdict"] for result in results], ["ok"] * 13)

    def test_baselines_may_be_appended(self):
        baseline = "".join(self.run_program(f"classes --tsv {words}").stdout for words in (
            "-a kink-kink -g strip:2 --origin 0,1 -n 3..6 --epsilon=-1,0.5,1e-5,inf",
            "-m pull-original -n 4 --lift", "-a kink-kink -e ring -d 3 -n 6",
            "-a pivot -g box:1,1 -n 4", "-a kink-end -n 9 --engine search --no-totals"))
        tap = self.run_program("check -", input=baseline).stdout.splitlines()
        self.assertEqual([line[:2] for line in tap], ["1."] + ["ok"] * 8)

    def test_every_column_is_compared(self):
        head, row = (line.split("\t") for line in self.run_program(
            "classes -m pull-original -n 5 --lift --epsilon 0.5,1 --tsv").stdout.splitlines())
        for index in range(head.index("N") + 1, len(head)):
            if head[index].endswith(("_estimate", "_error")):
                continue
            wrong = "false" if row[index] == "true" else "0.25" if head[index][0] in "RS" else "77"
            tap = self.check(lines(head, row, row[:index] + [wrong] + row[index + 1:]), status=1)
            self.assertEqual([line.split(" - ")[0] for line in tap[:4]], [
                "1..2", "ok 1", "not ok 2",
                f"#   {head[index]}: expected {wrong}, found {row[index]}"])

    def test_json_and_tsv(self):
        self.write(one_figure("classes", "1"))
        result = self.result("check table", status=1)
        self.assertEqual((result["passed"], result["line"], result["differences"]), (
            False, 2, [{"figure": "classes", "expected": 1, "written": "1", "found": 9}]))
        self.assertEqual(result["witness"]["size"], 1)
        self.assertIn("\tdiffers\tclasses\t1\t9\n",
                      self.run_program("check table --tsv", status=1).stdout)

    def test_a_row_that_is_too_large_is_undecided(self):
        rows = [["moves", "N", "classes"], ["pull-original", "25", "1"], ["L1", "1", "1"]]
        tap = self.check(lines(*rows), status=3)
        self.assertRegex("\n".join(tap), r"^1\.\.2\nnot ok 1 .*\n#   undecided: .*\nok 2 ")
        self.check(lines(*rows, ["L1", "1", "2"]), status=1)

    def test_a_row_that_expects_nothing_is_skipped(self):
        tap = self.check("moves N classes\nL1 99 -\nL1 1 1\n")
        self.assertRegex(tap[1], "^ok 1 .* # SKIP")

    def test_the_engine_may_be_chosen(self):
        for engine in ("graph", "search", "reference"):
            self.check(lines(HEAD, ROW), "--engine", engine, "-j", 1, "--memory", "200M")
        self.write("moves N classes\nL1 1 1\npull-original 3 1\n")
        self.refused("check table --engine search", "line 3", "reversible")


class OwnMoves(CheckCase):
    def baseline(self, *words):
        return self.run_program(*words, "--tsv").stdout

    def test_they_replace_the_moves_of_a_row(self):
        baseline = self.baseline("classes -m L0,L1 -g strip:2 -n 3..6")
        baseline += self.baseline("classes -m L0,L1 -d 3 -n 3")
        option, program = self.python_example()
        tap = self.check(baseline, option, f"echo >>starts; {program} # TODO")
        self.assertTrue(all(r"\# TODO" in line and "in place of L0,L1" in line for line in tap[1:]))
        self.assertEqual((len(tap), (self.folder / "starts").read_text()), (6, "\n"))

    def test_planted_faults_fail_with_a_witness(self):
        baseline = self.baseline("classes -m L0,L1 -n 4")
        for fault in ("missing direction", "off by one", "one way"):
            for own in self.both_examples(fault):
                tap = "\n".join(self.check(baseline, *own, status=1))
                self.assertIn("classes: expected 1, found", tap)
                self.assertRegex(tap, "outside the reference class: [EWNS]{4},")
                self.assertEqual("one way: " in tap, fault != "off by one")

    def test_their_own_baseline_needs_them(self):
        own = self.python_example()
        self.check(self.baseline("classes -n 2..4", *own), *own)
        self.refused("check table", "line 2", "--moves-command")
        joined = self.baseline("classes -m B22 -g strip:2 -n 9", *own)
        self.check(joined, "-m", "B22", *own)
        self.check(joined, *own, status=1)

    def test_a_crash_bails_out(self):
        own = self.answering("os._exit(1) if len(walk) > 2 else ''")
        tap = self.check("N classes\n1 4\n2 12\n3 36\n", *own, status=2)
        self.assertRegex("\n".join(tap), r"\nok 1 .*\nnot ok 2 .*\nBail out! .* walk EE .*$")

    def test_a_crash_in_the_first_row_keeps_the_plan(self):
        for own in self.answering("os._exit(1)"), ("--moves-command", "./absent"):
            tap = self.check("N classes\n1 4\n2 12\n", *own, status=2)
            self.assertRegex("\n".join(tap), r"^1\.\.2\nnot ok 1 .*\nBail out! .+$")

    def test_a_table_names_no_code(self):
        for column in ("moves-command", "moves_plugin", "user_moves", "Command"):
            self.bad(lines(["N", "classes", column], ["1", "4", "touch ran"]), "never names code")
        self.bad(lines(["N", "classes", "moves"], ["1", "4", "touch ran"]), "unknown move")
        self.assertFalse((self.folder / "ran").exists())


class Models(CheckCase):
    def verdicts(self, *words, **options):
        return [result["verdict"] for result in self.results("check", *words, **options)]

    def test_the_sample_with_energies(self):
        self.assertEqual(self.verdicts(DATA / "table-v1-models.tsv"), ["ok"] * 7)
        rows = self.run_program("check --tsv", DATA / "table-v1-models.tsv").stdout.splitlines()
        self.assertEqual(len({row.count("\t") for row in rows}), 1)

    def test_each_baseline_reads_back(self):
        letters = "ACDEFGHI"
        energies = ",".join(f"{a}{b}=-{i}.{k}5" for i, a in enumerate(letters)
                            for k, b in enumerate(letters[i:]))
        bonds = "1,0,0 0,1,0 0,0,1 1,1,0 1,0,1 0,1,1 1,1,1 1,-1,0 1,0,-1".split()
        bonds += [",".join(str(-int(x)) for x in bond.split(",")) for bond in bonds]
        for words in (
                "-m L0 -n 5 --epsilon 1,1,0,-0", "-m L1 --sequence HPPHPH --temperature 0.3",
                f"-m L0 --sequence {letters} --contact-energies {energies} --epsilon 0.1",
                "-m L0 -g strip:2 -n 6 --bend 0.25 --surface -1.5 --epsilon 1",
                "-m L0 --lattice fcc -n 3", "-m L0 -n 2 --bonds " + " ".join(bonds),
                "-m L0 -g torus:4,4 -n 5", "-m L0,L1 -n 5 --modulo rotations",
                "-m L0 -g strip:0 --sequence (HP)60"):
            baseline = self.run_program("classes --tsv " + words).stdout
            self.assertEqual(self.verdicts("-", input=baseline), ["ok"], words)

    def test_shares_are_checked_without_counting_all_walks(self):
        baseline = self.run_program("classes -d 3 -a extended-reptation -n 20 --tsv").stdout
        row = dict(zip(*(line.split("\t") for line in baseline.splitlines())))
        self.assertEqual((row["walks"], row["R"]), ("-", "0"))
        self.assertEqual(self.verdicts("-", "--time-limit", 60, input=baseline), ["ok"])

    def test_the_energy_is_used(self):
        head = ["moves", "sequence", "bend", "S1"]
        self.assertEqual(self.check(lines(head, ["L0", "HPPH", "0,5", "0.5"]), status=1)[2][:8],
                         "#   S1: ")
        # Of the 4 straight walks and the 8 bent ones, only the rod is in the reference class.
        weight = math.exp(-0.5)
        share = (3 + 8 * weight) / (4 + 8 * weight)
        self.check(lines(head, ["L0", "HPH", "0,5", f"{share:.9f}"]))

    def test_a_table_names_no_file(self):
        (self.folder / "seq.fasta").write_text(">name\nHPPH\n")
        (self.folder / "matrix").write_text("H H -1\nH P 0\nP P 0\n")
        (self.folder / "ACA").write_text("HPPHPPH\n")
        head = ["moves", "sequence", "contact_energies", "walks"]
        self.bad(lines(head, ["L0", "seq.fasta", "-", "36"]), "never names a file")
        self.bad(lines(head, ["L0", "HPPH", "matrix", "36"]), "never names a file")
        self.check(lines(head, ["L0", "ACA", "AA=-1,AC=0,CC=0", "12"]))


class Forms(CheckCase):
    def test_what_spreadsheets_save_reads_the_same(self):
        plain = lines(HEAD, ROW)
        wanted = self.check(plain)
        german = ["2,00", "", "L0,L1-90", "free", "11,00", "120.292", "FALSCH", "1,99E-03"]
        for content in (
                plain.encode("utf-8-sig"), plain.encode("utf-16"), plain.encode("utf-16-be"),
                lines(HEAD, ROW, end="\r\n"), lines(HEAD, ROW, end="\r"), plain.rstrip(),
                lines(quoted(HEAD), quoted(ROW), separator=","), lines(HEAD, ROW, separator="   "),
                lines(["sep=;"], HEAD, german, separator=";"), plain.upper(),
                lines(HEAD[::-1], ROW[::-1]), lines(HEAD + ["", ""], [""] * 10, ROW + ["", ""]),
                lines(HEAD + ["Note"], ROW + ["walks, classes"]), plain.replace("-90", "\u201190"),
                "Lattice walks\n" + plain, lines(HEAD + ["note"], ROW + ['"two\nlines, ""2"""']),
                lines(["note"] + HEAD, ['"N\twalks\r\n# more"'] + ROW),
                "Walks, classes and N for the paper, 2024\n\n" + plain,
                lines(['"# ergosaw-table 1"', ""], ['"# walks, N"'], HEAD, ROW, separator=";")):
            with self.subTest(content=content):
                self.assertEqual(self.check(content), wanted)

    def test_counts(self):
        for cell in ("120,292", "120.292", "120 292", "120\u202f292", "120'292", "120292.0",
                     "120,292.00", "120.292,00", "1.20292E+05", '="120292"'):
            self.assertTrue(self.check(one_figure("walks", cell))[1].startswith("ok"), cell)
        for cell, cause in (("1.000", "decimal mark or a thousands mark"), ("1.2E+05", "lost"),
                            ("12,02,92", "no count"), ("1.5", "no count"), ("-3", "no count"),
                            ("9" * 19, "no count"), ("#N/A", "no count")):
            self.bad(one_figure("walks", cell), "line 2", "walks", cell, cause)

    def test_shares_compare_to_the_precision_written(self):
        for cell in ("0.002", "0,00199", "1.99E-03", "0.20%", "0,199 %", ".00198646",
                     "0.00"):
            with self.subTest(cell=cell):
                self.check(one_figure("S1", cell))
        for cell in ("0", "0.00E+00", "0.00198", "0.0019864", "2.00E-03", "0.21%", "1"):
            self.assertIn(f"S1: expected {cell},", self.check(one_figure("S1", cell), status=1)[2])
        self.bad(one_figure("S1", "198646328"), "more than 1")
        self.bad(one_figure("R", "about 0.03"), "no share")

    def test_a_bad_table_runs_no_row(self):
        good = "moves\tN\tclasses\nL1\t1\t1\n"
        for content, *fragments in (
                ("", "checks nothing"), ("# only this\n", "checks nothing"),
                ("moves\tN\tclasses\n", "checks nothing"), ("moves\tN\nL1\t1\n", "checks nothing"),
                ("moves\tN\tclasses\nL1\t1\t-\n", "checks nothing"),
                (good.replace("classes", "clases"), "'clases'; did you mean 'classes'"),
                (good.replace("\tN", "\twalks"), "column N is missing"),
                (good.replace("moves", "classes"), "comes twice"),
                ("N\tclases\n1\t4\n" + good, "line 2", "before any heading"),
                (good + "L1\t1\n", "line 3", "2 cells"), (good + "L1\t1\t1\t1\n", "no heading"),
                (good + "L1\t\t1\n", "N is missing"), (good + 'L1\t"1\t1\n', "quote"),
                (good + "L2\t1\t1\n", "line 3", "unknown move"),
                (good + "#REF!\t1\t1\n", "line 3", "unknown move"),
                (good + "moves N origin classes\nL1 1 0.1 1\n", "line 4", "origin"),
                (good + "moves N translation_index\nL1 1 2\n", "only the free ensemble"),
                (good + "moves N ergodic\nL1 1 maybe\n", "neither true nor false"),
                ("# ergosaw-table 2\n" + good, "version '2'"),
                (b"PK\x03\x04\x14\x00\x00\x00\x08", "not text")):
            with self.subTest(content=content):
                self.bad(content, *fragments)
        self.refused("check", "table is missing")
        self.refused("check absent.tsv", "absent.tsv")
