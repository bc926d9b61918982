import resource
import subprocess
import time

from support import DATA, Case, command

MODEL = "classes -a verdier-stockmayer -n 16 --engine search"


class Journals(Case):
    def test_a_torn_or_damaged_journal_resumes(self):
        expected = self.result(MODEL + " --journal whole")
        self.assertEqual(expected, self.result(MODEL))
        whole = (self.folder / "whole").read_bytes()
        middle = len(whole) // 2
        for kept in (b"", whole[:9], whole[:whole.index(b"\n")], whole[:middle], whole[:-1], whole,
                     whole[:middle] + b"\0" + whole[middle + 1:]):
            (self.folder / "part").write_bytes(kept)
            self.assertEqual(self.result(MODEL + " --journal part"), expected)
            self.assertEqual(self.result("merge part"), expected)

    def test_finished_units_are_not_done_again(self):
        self.run_program(MODEL + " --journal j")
        before = (self.folder / "j").read_bytes()
        self.run_program(MODEL + " --journal j -j 1")
        self.assertEqual((self.folder / "j").read_bytes(), before)

    def test_kill_9(self):
        words, journal = "classes -d 3 -a kink-kink -n 18 --journal j", self.folder / "j"
        for size in (1, 40000, 120000):
            with subprocess.Popen(command(words + " -j 1"), cwd=self.folder,
                                  stdout=subprocess.DEVNULL) as process:
                while process.poll() is None and not (journal.exists()
                                                      and journal.stat().st_size >= size):
                    time.sleep(0.002)
                process.kill()
        self.assertIn("missing", self.run_program("merge j", status=3).stderr)
        found = self.result(words)
        self.assertEqual((found["classes"], found["outside"], found["frozen"]), (241, 9216, 48))

    def test_other_files_are_refused_and_left_alone(self):
        self.run_program(MODEL + " --journal j")
        journal = self.folder / "j"
        own = journal.read_bytes()[:-5]
        for contents, words, fragment in (
                (own, MODEL.replace("16", "15"), "another model"),
                (own, "classes -a reptation -n 16", "another model"),
                (own, "count -e free -n 16", "another model"),
                (b"my notes\n", MODEL, "not a journal"),
                (own.replace(b"journal 1", b"journal 3"), MODEL, "later release"),
                (own.replace(b"dim=2", b"dim=3"), MODEL, "damaged")):
            journal.write_bytes(contents)
            self.refused(words + " --journal j", fragment)
            self.assertEqual(journal.read_bytes(), contents)

    def test_a_failed_write_is_undecided_and_resumes(self):
        def limit():
            resource.setrlimit(resource.RLIMIT_FSIZE, (5000, 5000))
        done = self.run_program(MODEL + " --journal j", status=3, preexec_fn=limit)
        self.assertIn("cannot write the journal", done.stderr)
        self.assertEqual(self.result(MODEL + " --journal j"), self.result(MODEL))

    def test_version_1_opens(self):
        words = "classes -g strip:3 -a verdier-stockmayer -n 11 --engine search"
        expected = self.result(words)
        self.assertGreater(expected["classes"], 1)
        self.assertEqual(self.result("merge", DATA / "version-1.journal"), expected)
        lines = (DATA / "version-1.journal").read_text().splitlines(keepends=True)
        (self.folder / "j").write_text("".join(lines[::2]))
        self.assertEqual(self.result(words + " --journal j"), expected)


class Shards(Case):
    def shards(self, words, numbers):
        for i in numbers:
            found = self.results(f"{words} --shard {i}/3 --journal {i}.j")[-1]
            self.assertIsNone(found["walks"])
            self.assertIsNone(found.get("ergodic"))

    def test_merge(self):
        self.shards(MODEL, range(4))
        expected = self.result(MODEL)
        for journals in ("0.j 1.j 2.j", "3.j 2.j 1.j", "1.j 1.j 0.j 2.j 3.j"):
            self.assertEqual(self.result("merge " + journals), expected)
        (self.folder / "1.j").write_text("")
        done = self.run_program("merge 1.j 0.j 2.j 3.j --json", status=3)
        self.assertIn('"ergodic": null', done.stdout)
        self.assertIn("missing: 1, 4, 7", done.stderr)

    def test_counts_and_ranges(self):
        words = "count -d 3 -n 9..11 --contacts"
        self.shards(words, range(3))
        self.assertEqual(self.results("merge 0.j 1.j 2.j"), self.results(words))
        self.refused("merge 0.j 1.j 2.j --expect ergodic", "no verdict")

    def test_journals_must_agree(self):
        self.shards(MODEL, [0])
        self.shards(MODEL.replace("16", "15"), [1])
        self.shards(MODEL + " --units 10", [2])
        self.refused("merge 0.j 1.j", "another model")
        self.refused("merge 0.j 2.j", "--units")

    def test_bad_usage(self):
        self.refused(MODEL + " --shard 1/3", "--journal")
        self.refused(MODEL + " --shard 4/3 --journal j", "I/M")
        self.refused("merge", "nothing to merge")
        self.assertEqual(list(self.folder.iterdir()), [])
