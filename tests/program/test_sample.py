import csv
import shutil
import signal
import struct
import subprocess
import time
import zlib

from support import DATA, Case, command

SAVED = ("sample -d 3 -g slab:2 -a extended-reptation-persistent -n 30 --chains 2 --seed 4 "
         "--attempts 4000 --burn-in 0 --interval 10")


class Sample(Case):
    def test_the_result_agrees_with_the_exact_chain(self):
        model = "-a extended-reptation -g strip:2 -n 7 --epsilon 0.4"
        found, exact = self.result(f"sample {model} --attempts 1e6"), self.result(f"chain {model}")
        self.assertEqual((found["attempts"], found["warnings"]), (10**6, []))
        self.assertEqual(list(found["acceptance"]), ["L0", "B22", "BEE"])
        self.assertAlmostEqual(found["proposed"]["BEE"], 500000, delta=2000)
        self.assertAlmostEqual(sum(found["shapes"].values()), 1)
        for name, figures in found["observables"].items():
            truth = exact["observables"][name]
            self.assertAlmostEqual(figures["mean"], truth["mean"], delta=4 * figures["error"])
            self.assertAlmostEqual(figures["tau_int"] / truth["tau_int"], 1, delta=0.12)

    def test_table_1_of_the_paper(self):
        # Caracciolo, Causo, Ferraro, Papinutto and Pelissetto, Bilocal Dynamics for SAWs.
        for dim, row in (2, (0.152, 0.481, 0.108, 0.259)), (3, (0.051, 0.356, 0.102, 0.491)):
            found = self.result(f"sample -d {dim} -a reptation-persistent -n 1000 --attempts 2e7")
            for shape, printed in zip("ILUS", row):
                self.assertAlmostEqual(found["shapes"][shape], printed, delta=0.005)

    def test_the_seed_decides_the_output_and_threads_do_not(self):
        words = "sample -a kink-end -n 30 --chains 3 --attempts 2e5"
        one, three, other = (
            self.run_program(f"{words} {x} --series {i}.tsv --trajectory {i}.xyz").stdout
            for i, x in enumerate(("-j 1 --seed 9", "-j 3 --seed 9", "-j 3 --seed 10")))
        self.assertEqual(one, three)
        self.assertNotEqual(one.splitlines()[3], other.splitlines()[3])
        for kind in "tsv", "xyz":
            self.assertEqual(*((self.folder / f"{i}.{kind}").read_bytes() for i in (0, 1)))

    def test_series_and_trajectory_describe_the_same_walks(self):
        found = self.result("sample -d 3 -a pivot -n 10 --chains 2 --attempts 1000 --interval 5 "
                            "--series s.tsv --trajectory t.xyz --frames 4")
        with open(self.folder / "s.tsv") as lines:
            rows = {(x["attempt"], x["chain"]): x for x in csv.DictReader(lines, delimiter="\t")}
        self.assertEqual(len(rows), 400)
        self.assertAlmostEqual(sum(float(x["rg2"]) for x in rows.values()) / 400,
                               found["observables"]["rg2"]["mean"])
        lines = (self.folder / "t.xyz").read_text().splitlines()
        self.assertEqual(len(lines), 8 * 13)
        for at in range(0, len(lines), 13):
            self.assertEqual((lines[at], lines[at + 2]), ("11", "C 0 0 0"))
            row = rows[tuple(x.split("=")[1] for x in lines[at + 1].split()[:2])]
            self.assertEqual(sum(int(x)**2 for x in lines[at + 12].split()[1:]), int(row["re2"]))

    def test_a_million_steps_fit_in_linear_memory(self):
        found = self.result("sample -d 6 -a extended-reptation -n 1e6 --attempts 1e4 "
                            "--interval 5000 --memory 100M")
        self.assertAlmostEqual(found["observables"]["re2"]["mean"] / 1e12, 1, places=3)
        self.assertFalse(found["long_enough"])

    def test_warnings(self):
        for words, warning in (("-a kink-kink -n 300 --attempts 1e5", "too short"),
                               ("-a pivot -n 5 --attempts 3", "too short"),
                               ("-a reptation -n 9 --burn-in 0 --attempts 1e4", "burn-in"),
                               ("-a kink-end-2-printed -n 8", "detailed balance"),
                               ("-a reptation -n 12", "not ergodic"),
                               ("-a verdier-stockmayer -n 50", "not ergodic"),
                               ("-a kink-kink -d 3 -n 17", "not ergodic"),
                               ("-a kink-kink -e ring -n 40", "orientation"),
                               ("-a kink-kink -g strip:1 -n 4", "one of 4 classes"),
                               ("-a pivot -g tube:1,1 -n 30", "not ergodic"),
                               ("-a extended-reptation --p 0 -n 30", "not ergodic"),
                               ("-a kink-kink -g strip:2 --origin 0,1 --start WSEE", "frozen")):
            with self.subTest(words):
                self.assertIn(warning, self.run_program(f"sample --attempts 1e3 {words}").stderr)
        for words in "-a kink-end -n 12", "-a reptation -n 11", "-a pivot -g half -n 20":
            self.assertEqual(self.run_program(f"sample --attempts 2e5 {words}").stderr, "")

    def test_a_given_start_is_used(self):
        found = self.result("sample -a kink-kink -g strip:2 --origin 0,1 --start WSEE",
                            "--attempts", 1000)
        self.assertEqual((found["steps"], found["accepted_fraction"]), (4, 0))
        self.assertEqual(found["observables"]["re2"]["mean"], 2)
        self.assertIsNone(found["observables"]["re2"]["error"])

    def test_bad_input_harms_no_file(self):
        kept = self.folder / "kept"
        kept.write_text("precious")
        for words, fragment in (("-a extended-reptation -n 9 --p 1.5", "0 to 1"),
                                ("-a extended-reptation -n 9 --p -0.1", "0 to 1"),
                                ("-a extended-reptation -n 9 --p half", "probability"),
                                ("-a kink-kink -d 3 -n 9 --p22 0.2", "1/6"),
                                ("-a pivot -n 9 --p 0.5", "no probability"),
                                ("-a pivot -n 1000001", "at most 1,000,000"),
                                ("-a pivot -n 9 --attempts 0", "--attempts"),
                                ("-a pivot -n 8..9", "one result"),
                                ("-a pivot -n 9 --frames 5", "--trajectory"),
                                ("-a pivot --start ENWSE", "meets itself"),
                                ("-a pivot -g strip:1 --start ENN", "leaves strip:1"),
                                ("-a pivot -n 5 --start ENN", "3 steps"),
                                ("-a kink-kink -e ring --start EENW", "no ring"),
                                ("-a pivot -g box:2,2 -n 9", "no walk"),
                                ("-a pivot -n 9 --trajectory ./kept", "twice"),
                                ("-a pivot -n 9 --trajectory no/where", "cannot create"),
                                ("-a pivot -n 9 --checkpoint no/where", "cannot create")):
            with self.subTest(words):
                self.refused(f"sample --series kept {words}", fragment)
                self.assertEqual(list(self.folder.iterdir()), [kept])
                self.assertEqual(kept.read_text(), "precious")

    def test_a_full_disk_is_undecided(self):
        self.refused("sample -a pivot -n 9 --attempts 1e4 --series /dev/full", "cannot write",
                     status=3)


class Checkpoint(Case):
    def stop_once_saved(self, words, stop):
        """Signals a run as soon as it has written rows that its checkpoint does not know."""
        partial = self.folder / "s.tsv.partial"
        before = partial.stat().st_size if partial.exists() else 0
        with subprocess.Popen(command(words), cwd=self.folder, stdout=subprocess.DEVNULL,
                              stderr=subprocess.DEVNULL) as child:
            while child.poll() is None and not (partial.exists() and
                                                partial.stat().st_size > before + 30000):
                time.sleep(0.002)
            child.send_signal(stop)
        return child.returncode

    def test_a_killed_run_resumes_to_the_very_same_result(self):
        words = ("sample -a extended-reptation-persistent -g strip:3 -n 40 --epsilon 0.2 "
                 "--chains 2 --attempts 6e6 --burn-in 1000 --interval 200 --json")
        whole = self.run_program(f"{words} --series whole.tsv --trajectory whole.xyz").stdout
        words += " --series s.tsv --trajectory t.xyz --checkpoint state"
        self.assertEqual(self.stop_once_saved(words, signal.SIGINT), 3)
        self.assertEqual(self.stop_once_saved(f"{words} -j 1", signal.SIGKILL), -signal.SIGKILL)
        self.assertFalse((self.folder / "s.tsv").exists())

        partial = self.folder / "s.tsv.partial"
        rows = partial.read_bytes()
        partial.write_bytes(rows.replace(b"200", b"201", 1))
        self.refused(words, "s.tsv.partial", "remove the checkpoint")
        partial.write_bytes(rows)
        for _ in "resumed", "already complete":
            done = self.run_program(words)
            self.assertEqual(done.stdout, whole)
            self.assertRegex(done.stderr, "resuming from state, after [1-9]")
            for ours, theirs in ("s.tsv", "whole.tsv"), ("t.xyz", "whole.xyz"):
                self.assertEqual(*((self.folder / x).read_bytes() for x in (ours, theirs)))
            self.assertFalse(list(self.folder.glob("*.partial")))

    def test_a_checkpoint_of_the_first_format_still_opens(self):
        shutil.copyfile(DATA / "sample-1.checkpoint", self.folder / "state")
        done = self.run_program(SAVED, "--checkpoint", "state")
        self.assertRegex(done.stderr, r"after [1-9]\d\d of 4,000")
        self.assertEqual(done.stdout, self.run_program(SAVED).stdout)

    def test_damaged_and_foreign_checkpoints_are_refused_and_kept(self):
        def sealed(body):
            return body + struct.pack("<I", zlib.crc32(body))

        good = (DATA / "sample-1.checkpoint").read_bytes()
        state = good.index(b"\n\n") + 2
        steps = state + 5 * 8 + 6 * 8 + 3 * 4
        for data, words, fragment in (
                (b"", "", "not a checkpoint"),
                (b"my notes\n" * 9, "", "not a checkpoint"),
                (good[:-9], "", "damaged"),
                (good[:400] + bytes([good[400] ^ 1]) + good[401:], "", "damaged"),
                (sealed(good[:-12]), "", "no possible state"),
                (sealed(good[:state] + b"\x7f" * 8 + good[state + 8:-4]), "", "no possible state"),
                (sealed(good[:steps] + b"\0\1" + good[steps + 2:-4]), "", "no possible state"),
                (sealed(good[:-4].replace(b"checkpoint 1", b"checkpoint 9")), "", "format"),
                (good, "--seed 5", "'seed 4', not 'seed 5'"),
                (good, "-n 22", "another run"),
                (good, "--epsilon 1", "another run"),
                (good, "--series s.tsv", "another run")):
            with self.subTest(fragment=fragment, words=words):
                (self.folder / "state").write_bytes(data)
                self.refused(f"{SAVED} --checkpoint state {words}", fragment)
                self.assertEqual([x.read_bytes() for x in self.folder.iterdir()], [data])
