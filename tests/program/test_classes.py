import html.parser
import json
import os
import pty
import resource
import signal
import subprocess
import unittest

from support import SANITIZED, Case, command, table

COUNTS = ("walks", "classes", "largest", "frozen", "outside", "n_max")


def model(row):
    origin = "" if row["origin"] == "-" else "--origin " + row["origin"]
    return (f"classes -d {row['dim']} -g {row['geometry']} -e {row['ensemble']} {origin} "
            f"-m {row['moves']} -n {row['N']}")


class Table(Case):
    def check(self, engine, least=0, most=float("inf")):
        rows = [row for row in table("classes.tsv") if least < int(row["walks"]) <= most]
        self.assertGreater(len(rows), 10 if least else 40)
        for row in rows:
            with self.subTest(model(row)):
                found = self.result(model(row), "--engine", engine, "--epsilon", "1")
                self.assertEqual(found["engine"], engine)
                self.assertEqual([found[key] for key in COUNTS], [int(row[key]) for key in COUNTS])
                self.assertEqual((found["contacts"][-1], found["outside_contacts"][-1]),
                                 (int(row["c_max"]), int(row["d_max"])))
                self.assertAlmostEqual(found["S"][0]["value"], float(row["S1"]),
                                       delta=1e-8 * float(row["S1"]))
                witnesses = found["witnesses"]
                self.assertEqual(sum(w["copies"] for w in witnesses), found["classes"] - 1)
                self.assertEqual(sum(w["copies"] * w["size"] for w in witnesses), found["outside"])

    def test_reference(self):
        self.check("reference", most=5e4 if SANITIZED else 2e5)

    @unittest.skipIf(SANITIZED, "these rows take no path that the smaller ones miss")
    def test_reference_on_larger_rows(self):
        """Its time goes with the walks, so the four largest rows are left to the fast engines."""
        self.check("reference", least=2e5, most=1e6)

    def test_graph(self):
        self.check("graph")

    def test_search(self):
        self.check("search")


class Results(Case):
    def same(self, words, *variants):
        found = [self.result(words + " " + variant) for variant in variants]
        for each in found:
            del each["engine"]
            self.assertEqual(each, found[0])
        return found[0]

    def test_threads_change_nothing(self):
        found = self.same("classes -m L0 -n 12 --engine graph", "-j 1", "-j 2", "-j 7")
        self.assertGreater(found["classes"], 1000)

    @unittest.skipIf(SANITIZED, "it takes half a minute there")
    def test_codes_of_more_than_one_word(self):
        found = self.result("classes -g strip:1 -a kink-end-l0 -n 34 --engine graph")
        self.assertEqual((found["walks"], found["classes"]), (45623062, 1))

    def test_the_engines_agree_on_codes_of_more_than_one_word(self):
        self.same("classes -g box:1,2,3 -m backbite -n 23",
                  "--engine reference", "--engine graph", "--engine search")

    def test_large_and_infinite_attraction(self):
        found = self.result("classes -a verdier-stockmayer -n 11 --epsilon 1e5,inf,0,-inf")
        self.assertEqual([s["value"] for s in found["S"]], [8 / 248, 8 / 248, 8 / 120292, 0])
        self.assertEqual(found["R"], 8 / 248)

    def test_witnesses_are_drawn(self):
        text = self.run_program("classes -a verdier-stockmayer -n 11").stdout
        for part in ("not ergodic, 9 classes", "ENWWSSSEENW", "o---o---o", "frozen"):
            self.assertIn(part, text)

    def test_the_smallest_witnesses_are_kept(self):
        every = self.result("classes -m L0 -n 10")["witnesses"]
        few = self.result("classes -m L0 -n 10 --witnesses 5")
        self.assertEqual(few["witnesses"], every[:5])
        self.assertEqual(few["witnesses_omitted"], len(every) - 5)

    def test_a_range_is_one_table(self):
        lines = self.run_program("classes -a reptation -n 10..13").stdout.splitlines()
        self.assertEqual([line.split()[0] for line in lines[1:]], ["N", "10", "11", "12", "13"])

    def test_first_failure(self):
        found = self.results("classes -d 3 -a kink-kink -n 3..30 --first-failure --no-totals")
        self.assertEqual([each["classes"] for each in found], [1] * 14 + [49])
        self.assertEqual(found[-1]["witnesses"][0]["walk"], "ENUUWSSDDDNNUUSEE")

    def test_no_walks(self):
        found = self.result("classes -g box:1,1 -m backbite -n 4")
        self.assertEqual((found["walks"], found["classes"], found["ergodic"]), (0, 0, False))
        self.assertIn("no walks", self.run_program("classes -g strip:0 -e ring -m L0 -n 4").stdout)

    def test_expect(self):
        for steps, expected, status in (("11", "ergodic", 0), ("11..12", "ergodic", 1),
                                        ("12", "nonergodic", 0), ("11", "nonergodic", 1)):
            self.run_program(f"classes -a reptation -n {steps} --expect {expected}", status=status)

    def test_auto_takes_the_engine_that_fits(self):
        words = "classes -a verdier-stockmayer -n 14"
        self.assertEqual(self.result(words)["engine"], "graph")
        self.assertEqual(self.result(words + " --memory 100K")["engine"], "search")

    def test_auto_turns_to_the_other_engine(self):
        """The graph of these walks fits some memory in which their many classes do not. The other
        direction takes a large graph from the command line, so tests/unit has it."""
        words = "classes -m L0 -n 12 --witnesses 3 --json"
        expected = json.loads(self.run_program(words).stdout)
        self.assertEqual(expected.pop("engine"), "graph")
        kilobytes = 400
        while True:
            done = self.run_program(f"{words} --memory {kilobytes}K")
            found = json.loads(done.stdout)
            if found.pop("engine") == "search":
                break
            kilobytes = kilobytes * 19 // 20
        self.assertIn("the graph engine met a limit", done.stderr)
        self.assertEqual(found, expected)

    def test_a_large_class_that_does_not_close_is_undecided(self):
        words = "classes -g strip:2 --origin 0,1 -a kink-kink -n 21 --memory 2M"
        self.assertIsNone(self.result(words, "--engine", "search", status=3)["ergodic"])


class Failures(Case):
    def test_bad_input(self):
        for words, fragment in (("-m L0,B2 -n 4", "did you mean 'B22'"),
                                ("-a kinkkink -n 4", "did you mean 'kink-kink'"),
                                ("-m L0 -g strip:2 --origin 0,3 -n 4", "outside strip:2"),
                                ("-m L0 -e ring -n 7", "even"),
                                ("-m L1 -e ring -n 8", "cannot have the move L1"),
                                ("-m BEE -e fixed -n 8", "cannot have the move BEE"),
                                ("-m BEE -g half -n 8", "infinite"),
                                ("-m L0 -d 7 -n 4", "2 to 6"),
                                ("-m L0 -d 3 -g strip:2 -n 4", "2 dimensions"),
                                ("-m L0 -n 9..4", "rising range"),
                                ("-m L0", "length is missing"),
                                ("-m L0 -n 4 --memory lots", "no size"),
                                ("-m L0 -n 4 --epsilom 1", "--epsilon"),
                                ("-m pull-original -n 4 --engine search", "reversible")):
            with self.subTest(words):
                self.refused("classes " + words, fragment)

    def undecided(self, words, *fragments, **options):
        done = self.run_program("classes --json " + words, status=3, **options)
        self.assertIn('"ergodic": null', done.stdout)
        for fragment in ("undecided", *fragments):
            self.assertIn(fragment, done.stderr)

    def test_too_large_for_the_memory(self):
        self.undecided("-a kink-kink -n 22 --engine graph --memory 100M", "needs about", "GiB")
        self.undecided("-a kink-kink -n 18 --engine reference --memory 100M", "needs about")

    @unittest.skipIf(SANITIZED, "AddressSanitizer reserves terabytes of address space")
    def test_too_large_for_the_process(self):
        def limit():
            resource.setrlimit(resource.RLIMIT_AS, (400 << 20, 400 << 20))
        self.undecided("-a kink-kink -n 21 --engine graph", "needs about", preexec_fn=limit)

    def test_hopeless(self):
        for steps in (100, 5000):
            self.undecided(f"-d 3 -a kink-kink -n {steps}")
        for engine in ("auto", "graph", "reference"):
            self.undecided(f"-m backbite -g box:4,4,4 -n 124 --engine {engine}", "years")
        self.undecided("-d 3 -a kink-kink -n 40", "would take about")
        self.undecided("-d 3 -a kink-kink -n 26..40 --time-limit 2", "will stop short")

    def test_time_limit(self):
        self.undecided("-d 3 -a kink-kink -n 25 --time-limit 0.2", "time ran out")

    def test_progress_on_a_terminal_and_ctrl_c(self):
        reader, writer = pty.openpty()
        with subprocess.Popen(command("classes -d 3 -a kink-kink -n 26"), stdout=subprocess.PIPE,
                              stderr=writer, text=True) as process:
            os.close(writer)
            shown = b""
            while b" left" not in shown:
                shown += os.read(reader, 4096)
            process.send_signal(signal.SIGINT)
            self.assertIn("undecided", process.stdout.read())
        os.close(reader)
        self.assertEqual(process.returncode, 3)

    def test_full_disk(self):
        with open("/dev/full", "w") as full:
            done = self.run_program("classes -a reptation -n 5", stdout=full, status=3)
        self.assertIn("No space left", done.stderr)

    def test_closed_pipe(self):
        with subprocess.Popen(command("list -n 30"), stdout=subprocess.PIPE,
                              stderr=subprocess.PIPE) as process:
            self.assertEqual(process.stdout.readline(), b"E" * 30 + b"\n")
            process.stdout.close()
            self.assertEqual(process.stderr.read(), b"")
        self.assertEqual(process.returncode, 3)


class Page(html.parser.HTMLParser):
    def __init__(self, path):
        super().__init__()
        self.tags, self.attributes, self.text = [], set(), ""
        self.feed(path.read_text())

    def handle_starttag(self, tag, attrs):
        self.tags.append(tag)
        self.attributes.update(name for name, _ in attrs)

    def handle_data(self, data):
        self.text += data


class Reports(Case):
    def test_verdict_walks_and_plots(self):
        self.run_program("classes -a verdier-stockmayer -n 11..13 --html page.html")
        page = Page(self.folder / "page.html")
        self.assertEqual(page.tags[page.tags.index("body") + 1], "h1")
        self.assertIn("Not ergodic, first at N = 11: 9 classes", page.text)
        self.assertEqual(page.tags.count("svg"), 4 + 2)
        self.assertFalse(page.attributes & {"src", "href"})

    def test_the_users_text_stays_text(self):
        moves = "while read -r walk; do echo; done # <script>alert('&')</script>"
        self.run_program("classes -n 2 --html page.html --moves-command", moves)
        page = Page(self.folder / "page.html")
        self.assertNotIn("script", page.tags)
        self.assertIn(moves, page.text)

    def test_a_bad_path_is_refused_before_the_work(self):
        self.refused("classes -d 3 -a kink-kink -n 26 --html no/page.html", "cannot create")

    def test_claims(self):
        self.run_program("verify footnote-s walk-13 --html page.html")
        page = Page(self.folder / "page.html")
        self.assertIn("1 confirmed, 1 corrected, 0 open", page.text)
        self.assertIn("svg", page.tags)
