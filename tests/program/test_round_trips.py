"""What ergosaw writes reads back as the same thing, in ergosaw and in other programs."""
import json
import subprocess

from support import Case

# Debian's packages belong to its own Python, which need not be the one that runs the tests.
DEBIAN_PYTHON = "/usr/bin/python3"

MODELS = (
    ("", "-n 3"), ("-d 3", "-n 2"), ("-d 4", "-n 2"), ("-e ring", "-n 6"), ("-d 3 -e ring", "-n 4"),
    ("-g strip:2 -e free", "-n 3"), ("-g half --origin 1,2", "-n 2"), ("-g torus:3,3", "-n 4"),
    ("--lattice triangular", "--sequence HPPH"), ("--lattice triangular -e ring", "--sequence HHH"),
    ("--lattice fcc -g slab:1 -e free", "-n 2"), ("--lattice bcc", "-n 2"),
    ("--lattice moore", "-n 2"), ("--lattice knight -d 3", "-n 1"),
    ("--bonds 1,0 -1,0 1,2 -1,-2 -e fixed", "--sequence GAG --contact-energies AA=-1,AG=0,GG=1"))

PEERS = """
import json, sys, warnings
import ase.io, gemmi
from Bio.PDB import PDBParser
from Bio.SeqUtils import seq1

def rounded(position):
    return [round(float(x), 2) + 0.0 for x in position]

for name in sys.argv[1:]:
    frames = ase.io.read(name, ":")
    seen = {"ase": [[rounded(x) for x in frame.positions] for frame in frames]}
    if name.endswith(".pdb"):
        with warnings.catch_warnings():
            warnings.simplefilter("error")
            models = PDBParser(PERMISSIVE=False).get_structure("walk", name)
        seen["biopython"] = [[rounded(x.coord) for x in model.get_atoms()] for model in models]
        seen["letters"] = "".join(seq1(x.resname) for x in models[0].get_residues())
        seen["gemmi"] = [[rounded(x[0].pos.tolist()) for chain in model for x in chain]
                         for model in gemmi.read_structure(name)]
    else:
        seen["letters"] = "".join(frames[0].arrays.get("letter", frames[0].symbols))
        frames[0].write("ase.pdb")
        frames[0].write("ase.xyz")
    print(json.dumps(seen))
"""


def identity(result):
    keys = "walk", "dim", "lattice", "bonds", "sequence"
    return [result.get(key) for key in keys] + [result["ensemble"] == "ring"]


class Ourselves(Case):
    def test_lists_and_conversions(self):
        for space, length in MODELS:
            listed = self.results(f"list {space} {length}")
            walks = [result["walk"] for result in listed]
            wanted = [identity(result) for result in listed]
            text = self.run_program(f"list {space} {length}").stdout
            convert = f"convert {space} {length}"
            sites = [x["sites"] for x in self.results(convert, input=text)]
            forms = ["--tsv", "--json", "--to paper", "--to sites"]
            for form in forms + ["--to xyz", "--to pdb"] * (listed[0]["dim"] <= 3):
                with self.subTest(space=space, form=form):
                    written = self.run_program(f"{convert} {form}", input=text).stdout
                    read = self.results("convert " + space, input=written)
                    self.assertEqual([x["walk"] for x in read], walks)
                    self.assertEqual([x["sites"] for x in read], sites)
                    if form in ("--to xyz", "--to pdb"):
                        alone = self.results("convert", input=written)
                        self.assertEqual([identity(x) for x in alone], wanted)
            for form in "--tsv", "--json":
                written = self.run_program(f"list {space} {length} {form}").stdout
                # A first site stands for all its translates only on the free ensemble.
                read = self.results("convert " + space * ("-e free" in space), input=written)
                self.assertEqual([identity(x) for x in read], wanted, space + form)

    def test_trajectories(self):
        for space, length in MODELS:
            moves = "-m L0" if "ring" in space or "bonds" in space else "-m L0,L1"
            self.run_program(f"sample {space} {length} {moves} --attempts 200 --frames 5 "
                             "--trajectory frames.xyz")
            listed = [identity(x) for x in self.results(f"list {space} {length}")]
            frames = self.results("convert --file frames.xyz")
            self.assertEqual(len(frames), 5)
            for frame in frames:
                self.assertIn(identity(frame), listed, space)

    def test_a_long_trajectory(self):
        self.run_program("sample -a reptation -n 3e4 --attempts 100 --frames 1 --trajectory t.xyz")
        self.assertRegex(self.run_program("convert --file t.xyz").stdout, "^[EWNS]{30000}\n$")

    def test_every_command_takes_what_convert_writes(self):
        self.run_program("convert --lattice triangular --sequence HPPH abb -o walk.pdb")
        for command in "explore", "path", "moves", "draw --svg sheet.svg --class":
            self.run_program(command + " -m L0,L1 --file walk.pdb")
        path = self.result("path -m L1 --shortest --file walk.pdb aba")
        self.assertEqual((path["lattice"], path["sequence"], path["length"]),
                         ("triangular", "HPPH", 1))

    def test_models_that_differ_in_one_file(self):
        for form in "pdb", "xyz":
            written = self.run_program("convert --to", form, input="ENW\nENWS\nEU\nENW\n").stdout
            read = self.results("convert", input=written)
            self.assertEqual([(x["walk"], x["dim"]) for x in read],
                             [("ENW", 2), ("ENWS", 2), ("EU", 3), ("ENW", 2)])

    def test_a_long_walk(self):
        walk = "EN" * 10000
        for form in "xyz", "paper", "coordinates":
            written = self.run_program("convert --to", form, input=walk).stdout
            self.assertEqual(self.run_program("convert", input=written).stdout, walk + "\n")
        self.refused("convert --to pdb", "10,999", input=walk)
        self.refused("moves -m L0", "10,000", input=written)


class Peers(Case):
    def test_biopython_gemmi_and_ase(self):
        height = round(3**0.5, 2)
        bend = [[0, 0, 0], [2, 0, 0], [2, 2, 0]]
        cases = {
            "one.pdb": ("EN", "--sequence HPW", [bend], "HPW"),
            "models.pdb": ("EN\nUU", "", [bend, [[0, 0, 0], [0, 0, 2], [0, 0, 4]]], "GGG"),
            "rings.pdb": ("ENWS\nENWS", "", [bend + [[0, 2, 0]]] * 2, "GGGG"),
            "long.pdb": ("W^10000", "", [[[-2 * i, 0, 0] for i in range(10001)]], "G" * 10001),
            "oblique.xyz": ("ab", "--lattice triangular --sequence AWD",
                            [bend[:2] + [[3, height, 0]]], "AWD"),
            "frames.xyz": ("EN\nEN", "--sequence HPH", [bend] * 2, "HPH")}
        for name, (walks, words, _, _) in cases.items():
            self.run_program(f"convert --notation paper --spacing 2 {words} -o {name}", input=walks)
        done = subprocess.run([DEBIAN_PYTHON, "-c", PEERS, *cases], cwd=self.folder, text=True,
                              capture_output=True, check=False)
        self.assertEqual(done.returncode, 0, done.stderr)
        for name, line in zip(cases, done.stdout.splitlines(), strict=True):
            seen = json.loads(line)
            self.assertEqual(seen.pop("letters"), cases[name][3])
            for program, frames in seen.items():
                self.assertTrue(frames == cases[name][2], f"{program} misreads {name}")
        for name in "ase.pdb", "ase.xyz":
            result = self.result("convert --file", name)
            self.assertEqual((result["walk"], result["sequence"]), ("EN", "HPH"))
