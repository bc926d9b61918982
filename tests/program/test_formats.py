"""Files of walks as other programs and people write them."""
import math

from support import DATA, Case

BEND = [(0, 0, 0), (1, 0, 0), (1, 1, 0)]
SQUARE = BEND + [(0, 1, 0)]


def atom(serial, site, name=" CA ", record="ATOM", residue="ALA", chain="A", location=" ",
         number=None, element="C"):
    x, y, z = (3.8 * value for value in site)
    return (f"{record:6}{serial:5} {name}{location}{residue:>3} {chain}{number or serial:4}    "
            f"{x:8.3f}{y:8.3f}{z:8.3f}  1.00  0.00          {element:>2}\n")


def atoms(sites, first=1, **fields):
    return "".join(atom(first + i, site, **fields) for i, site in enumerate(sites))


def dump(columns, *rows, box="pp pp pp\n0 8\n0 8\n0 8"):
    return (f"ITEM: TIMESTEP\n0\nITEM: NUMBER OF ATOMS\n{len(rows)}\nITEM: BOX BOUNDS {box}\n"
            f"ITEM: ATOMS {columns}\n" + "".join(row + "\n" for row in rows))


class FormatCase(Case):
    def reads(self, text, walks, words=""):
        results = self.results("convert " + words, input=text)
        self.assertEqual(" ".join(result["walk"] for result in results), walks, text)
        return results[0]


class Samples(FormatCase):
    def test_each_sample(self):
        for name, words, walks in (
                ("note-with-semicolon.csv", "", "EN"), ("atomic-numbers.xyz", "", "EN"),
                ("calcium-ion.pdb", "", "EU"), ("ring-models.pdb", "", "EUWD EUWD"),
                ("ring-not-repeated.txt", "-e ring", "ENWS"), ("ring-not-repeated.txt", "", "ENW"),
                ("two-walks.txt", "", "EN NE"), ("strings-with-energies.txt", "", "EEN ENN"),
                ("wrapped.lammpstrj", "", "EE")):
            self.reads((DATA / "walks" / name).read_text(), walks, words)

    def test_a_constant_z_is_noted_where_moves_are_applied(self):
        for text in "0 0 0\n1 0 0\n1 1 0\n", "3\n\nC 0 0 5\nC 1 0 5\nC 1 1 5\n", atoms(BEND):
            for words in "explore -m L0,L1", "path -m L0,L1", "moves -m L1", "draw --class -m L0":
                self.assertIn("-d 2", self.run_program(words, input=text).stderr)
            self.assertEqual(self.result("moves -m L1", input=text)["dim"], 3)
            for words in "moves -m L1 -d 2", "moves -m L1 -d 3", "convert":
                self.assertFalse(self.run_program(words, input=text).stderr)
        self.assertFalse(self.run_program("moves -m L1", input="0 0 0\n0 0 1\n").stderr)


class Tables(FormatCase):
    def test_no_row_with_coordinates_is_skipped(self):
        for text in (
                'x,y,note\n0,0,"a, b; c"\n1,0,\n1,1,\n', "0,0,start; fixed\n1,0,\n1,1,\n",
                'note,x,y\n"two\nlines",0,0\n,1,0\n"5"" long",1,1\n', "0 0 the start\n1 0\n1 1\n",
                'note,x,y\n5" nail,0,0\nb,1,0\nc,1,1\n', "note,x,y\nsite #1,0,0\nb,1,0\nc,1,1\n",
                "x;y;note\n0,0;0,0;a, b\n1,0;0,0;\n1,0;1,0;c|d\n",
                "x,y,note\n0,0,a\tb\n1,0,\n1,1,\n",
                "name\tx\ty\nfirst site\t0\t0\n\t1\t0\nlast; really\t1\t1\n",
                "x y\n0,0\n1,0\n1,1\n",
                "first site,0,0\nnext,1,0\nlast,1,1\n", "P 0 0\nP 1 0\nP 1 1\n",
                "3\n0 0\n1 0\n1 1\n"):
            self.reads(text, "EN")
        for text in ("two words 0 0\n1 0\n1 1\n", "0,0,a,7\n1,0\n1,1\n",
                     "0 0\n1 0\n\n1 ?\n1 1\n1 2\n"):
            self.refused("convert", "is no site", input=text)
        self.refused("convert", "two sites", input="n,x,y,z\n")
        self.refused("convert", "line 4", input="0 0\n1 0\n\nlost\n")

    def test_where_a_walk_ends(self):
        for text, walks in (
                ("0 0\n1 0\n\n1 1\n1 2\n", "ENN"), ("0 0\n\n1 0\n\n1 1\n", "EN"),
                ("0 0\n1 0\n\n1 1\n\n5 5\n5 6\n", "EN N"), ("x y\n0 0\n1 0\nx y\n1 1\n", "EN"),
                ("H 0 0\nP 1 0\nH 1 1\n\nH 0 0\nP 0 1\nH 0 2\n", "EN NN"),
                # The second frame begins beside the end of the first.
                ("0 0\n1 0\n1 1\n0 1\n\n0 0\n0 1\n0 2\n0 3\n", "ENW NNN"),
                ("0 0\n1 0\n\n1 1\n1 2\n\n7 7\n8 7\n", "E N E"),
                ("frame 1\n0 0\n1 0\nframe 2\n0 0\n0 1\n", "E N"),
                ("# 1\n0 0\n1 0\n# 2\n0 0\n0 1\n", "E N"), ("0 0\n1 0\n\n0 0 0\n0 0 1\n", "E U"),
                ("2\nfirst\n0 0\n1 0\n2\nsecond\n0 0\n0 1\n", "E N"),
                ("frame,x,y\n1,0,0\n1,1,0\n2,1,1\n2,1,2\n", "E N"),
                ("\n\n".join(f"{x} 0" for x in range(300)), "E" * 299)):
            self.reads(text, walks)
        self.refused("convert", "breaks the bond", input="0 0\n1 0\n5 5\n5 6\n")
        self.refused("convert", "line 4", "one site", input="0 0\n1 0\n\n5 5\n")

    def test_rings_need_not_repeat_a_site(self):
        ring = "0 0 0\n1 0 0\n1 1 0\n0 1 0\n"
        self.reads(f"4\n{ring}4\n{ring}", "ENWS ENWS", "-e ring")
        for text in (ring + "0 0 0\n", "0,0 1,0 1,1 0,1", atoms(SQUARE),
                     "4\n\n" + "".join(f"C {row}\n" for row in ring.splitlines())):
            self.reads(text, "ENWS", "-e ring")
        self.refused("convert -e ring", "no ring", input="0 0\n1 0\n1 1\n1 2\n")
        self.refused("convert -e ring -g torus:4,4", "no ring", input="0 0\n1 0\n2 0\n3 0\n")

    def test_numbers_beside_steps(self):
        for text in ("ENN -6\nEEN -4.5\n", "0\tENN\t-6\n10\tEEN\t1e-3\n", "ENN,-6\nEEN,0\n",
                     "E N^2;-6,5\nE^2 N;0\n", "ENN -6 1\nEEN -6 2\n", "ENN (-6)\nEEN\n",
                     "step,structure,energy\n1,ENN,-6\n2,EEN,-4\n", "[1,2,2] -1\n[1,1,2] 0\n"):
            self.reads(text, "ENN EEN", "--notation prospr" if "[" in text else "")
        self.assertIn("absolute", self.run_program("convert", input="FRR -6\n").stderr)
        self.reads("FRR -6\n", "ENW", "--notation latpack-relative")
        for text in "'E 3'", "'(EN) 2'":
            self.refused("convert " + text, "cannot read")


class Molecules(FormatCase):
    def test_what_is_no_part_of_a_chain(self):
        ion = dict(record="HETATM", name="CA  ", residue="CA", element="CA")
        for text in (
                atoms(BEND) + atom(4, (1, 1, 1), **ion), atom(9, (0, 0, 1), **ion) + atoms(BEND),
                atoms(BEND) + atom(4, (1, 1, 1), **{**ion, "element": "", "record": "ATOM"}),
                atoms(BEND) + "TER\n" + atoms([(1, 1, 1), (1, 1, 2)], 4, record="HETATM"),
                atoms(BEND, record="HETATM"), atoms(BEND, record="HETATM", name="CA  ", element=""),
                atom(1, BEND[0]) + atom(2, BEND[1], record="HETATM", residue="MSE")
                + atom(3, BEND[2]),
                "".join(atom(i, (9, 9, i), name=" CB ") + atom(i, x)
                        for i, x in enumerate(BEND, 1)),
                atoms(BEND, name="   C", residue="MOL", number=1, chain=" "),
                atoms(BEND, name=" C  ") + atom(4, (1, 1, 1), " O  ", "HETATM", "HOH")
                + atom(5, (1, 1, 1), "ZN  ", "HETATM", "ZN")):
            self.reads(text, "EN")
        self.reads("\x1b[1;31m" + atoms(BEND).replace("\n", "\x1b[0m\n"), "EN")
        self.refused("convert", "line 1", "column 1", input=" " + atoms(BEND))

    def test_alternate_locations(self):
        first = atom(2, BEND[1], location="A"), atom(3, BEND[2], location="A")
        second = atom(2, (0, 1, 0), location="B"), atom(3, (0, 2, 0), location="B")
        for middle in (first[0], second[0], first[1], second[1]), first + second:
            self.reads(atom(1, BEND[0]) + "".join(middle) + atom(4, (1, 2, 0), location="B"), "ENN")

    def test_chains_and_models(self):
        other = [(1, 2, 0), (1, 3, 0)]
        self.reads(atoms(BEND) + "TER\n" + atoms(other, 4), "EN N")
        self.reads(atoms(BEND) + atoms(other, 4, chain="B"), "EN N")
        self.reads(atoms(SQUARE) + "CONECT    1    4\nEND\n" + atoms(SQUARE) + "END\n", "ENWS ENW")
        self.reads(f"MODEL 1\n{atoms(SQUARE)}ENDMDL\nMODEL 2\n{atoms(SQUARE, 5)}ENDMDL\n"
                   "CONECT    4    3    1\nEND\n", "ENWS ENWS")
        self.reads(f"MODEL 1\n{atoms(SQUARE)}CONECT    4    1\nENDMDL\n"
                   f"MODEL 2\n{atoms(SQUARE)}ENDMDL\nEND\n", "ENWS ENW")
        self.reads(atoms(BEND) + "TER\n" + atoms(SQUARE, 5) + "CONECT    5    8\n", "EN ENWS")
        box = "CRYST1   19.000   19.000   19.000  90.00  90.00  90.00 P 1\n"
        self.reads(box + atoms([(3, 0, 0), (4, 0, 0), (0, 0, 0)]), "EE")

    def test_files_of_the_first_release(self):
        for title, dim in ("2D lattice walk of 1 steps", 2), ("attempt=9 chain=0", 3):
            self.assertEqual(self.reads(f"2\n{title}\nC 0 0 0\nC 0 1 0\n", "N")["dim"], dim)
        remark = "REMARK     {}D lattice walk of 2 steps\n"
        text = "".join(f"MODEL {dim}\n{remark.format(dim)}{atoms(sites)}ENDMDL\n"
                       for dim, sites in ((2, BEND), (3, SQUARE)))
        self.assertEqual([x["dim"] for x in self.results("convert", input=text)], [2, 3])

    def test_xyz(self):
        for text in (
                "3\n\n1 0 0 0\n15 1 0 0\n1 1 1 0\n",
                "3\n-6.5\n6 0 0 0 9 9\n6 1 0 0 9 9\n6 1 1 0 9 9\n",
                "3\n10 -6.5 0.3 1\n6 0 0 0\n6 1 0 0\n6 1 1 0\n",
                "3\ndim=2 ensemble=ring\nC 0.2 0 0\nC 1.7D0 0 0\nC 1.7 1.5 0\n",
                "3\nProperties=id:I:1:mass:R:1:pos:R:3\n2 9 1 0 0\n1 9 0 0 0\n3 9 1 1 0\n",
                '3\nLattice="4 0 0 0 4 0 0 0 4"\nC 3 3 0\nC 0 3 0\nC 0 0 0\n',
                '3\npbc="F F F" Lattice="1 0 0 0 1 0 0 0 1"\nC 0 0 0\nC 1 0 0\nC 1 1 0\n'):
            self.reads(text, "EN")
        self.reads("3\n0 0 0 0\n1 0 0 0\n1 0 0 1\n", "EA")

    def test_lammps(self):
        for text in (
                dump("id xu yu zu", "3 8 1 0", "1 7 0 0", "2 8 0 0"),
                dump("type xs ys zs id", "1 0.875 0 0 1", "1 0 0 0 2", "1 0 0.125 0 3"),
                dump("id xsu ysu zsu", "1 0.875 0 0", "2 1 0 0", "3 1 0.125 0"),
                dump("id x y z ix iy iz", "1 7 0 0 0 0 0", "2 0 0 0 1 0 0", "3 0 1 0 1 0 0"),
                dump("id mol x y", "1 1 7 0", "2 1 0 0", "3 1 0 1", "4 0 5 5",
                     "5 0 3 3", "6 2 4 4"),
                "ITEM: UNITS\nlj\nITEM: TIME\n0.5\n" + dump("x y z", "7 0 0", "0 0 0", "0 1 0")):
            self.assertEqual(self.reads(text, "EN")["sites"][-1][:2], [8, 1])
        tilted = "xy xz yz pp pp pp\n0 10 2\n0 8 0\n0 8 0"
        self.reads(dump("id x y z", "1 3 7 0", "2 1 0 0", "3 2 0 0", box=tilted), "NE")
        frame = dump("id mol x y z", "4 2 0 5 7", "1 1 0 0 0", "3 2 0 5 0", "2 1 1 0 0")
        self.reads(frame * 2, "E D E D")
        for text, cause in (
                (dump("id x y z", "1 6 0 0", "2 7 0 0", "3 0 0 0",
                      box="ff pp pp\n0 8\n0 8\n0 8"), "bond"),
                (frame[:-4], "cut short"), (frame + "ITEM: TIMESTEP\n1\n", "last frame"),
                (dump("id vx vy", "1 0 0"), "no positions"),
                (dump("id x y z", "1 0 0 0", "1 1 0 0"), "same atom id")):
            self.refused("convert", cause, input=text)

    def test_letters(self):
        for text in ("H 0 0\nP 1 0\nH 1 1\n", "3\n\nH 0 0 0\nP 1 0 0\nH 1 1 0\n",
                     "".join(atom(i + 1, BEND[i], residue=x)
                             for i, x in enumerate(("HIS", "P", "H")))):
            self.assertEqual(self.reads(text, "EN")["sequence"], "HPH")
            self.assertEqual(self.reads(text, "EN", "--sequence PPP")["sequence"], "PPP")
        self.assertNotIn("sequence", self.reads(atoms(BEND), "EN"))
        protein = atom(1, BEND[0]) + atoms(BEND[1:], 2, residue="TRP")
        self.assertEqual(self.result("moves -m L0", input=protein)["count"], 1)
        self.assertEqual(self.result("moves -m L0 --contact-energies AA=0,AW=-1,WW=0",
                                     input=protein)["sequence"], "AWW")
        self.refused("convert EN --sequence AW", "2 letters", "3 sites")


class Lattices(FormatCase):
    def test_letters_with_powers_and_a_first_site(self):
        result = self.result("convert --lattice triangular -g strip:3 '0,1:(ab)^2 C2 a^{2}'")
        self.assertEqual((result["walk"], result["sites"][-1]), ("ababCCaa", [6, 1]))
        for walk, dim in ("ad", 2), ("ae", 3):
            self.assertEqual(self.result("convert --lattice moore", walk)["dim"], dim)
        self.refused("convert --lattice triangular ad", "'d'", "aAbBcC")
        self.refused("convert --lattice bcc --notation latpack FF", "bcc")
        self.refused("convert --lattice fcc ac --to prospr", "fcc")

    def test_latpack(self):
        sites = [[0, 0, 0], [1, 1, 0], [2, 1, 1], [2, 0, 2]]
        self.assertEqual(self.result("convert --lattice fcc FLFURU")["sites"], sites)
        self.assertEqual(self.result("convert --lattice fcc acf --to latpack")["text"], "FLFURU\n")
        self.reads("FLFUFL", "acc", "--lattice fcc --notation latpack-relative")
        self.assertIn("--notation latpack", self.run_program("convert --lattice fcc FD").stderr)
        for walk in "WWN", "NNE", "EES":
            self.assertEqual(self.result("convert --to latpack-relative", walk)["text"], "FFL\n")

    def test_any_spacing_and_the_lattice_that_fits(self):
        height = math.sqrt(3) / 2
        for lattice, sites, walk in (
                ("triangular", [(0, 0, 0), (1, 0, 0), (1.5, height, 0), (1, 2 * height, 0)], "abc"),
                ("triangular", [(0, 0, 0), (1, 0, 0), (1, 1, 0), (0, 2, 0)], "abc"),
                ("fcc", [(0, 0, 0), (1, 1, 0), (2, 1, 1)], "ac"),
                ("bcc", [(0, 0, 0), (1, 1, 1), (0, 2, 2)], "ab"),
                ("moore", [(0, 0, 0), (1, 1, 0), (1, 2, 0)], "cb"),
                ("knight", [(0, 0, 0), (2, 1, 0), (3, 3, 0)], "ac")):
            for spacing in 1, 2.687:
                rows = [" ".join(f"{spacing * x:.3f}" for x in site) for site in sites]
                xyz = f"{len(rows)}\n\n" + "".join(f"C {row}\n" for row in rows)
                for text in "\n".join(rows), xyz, atoms(sites):
                    self.reads(text, walk, "--lattice " + lattice)
                self.refused("convert", "--lattice " + lattice, input=xyz)
        self.refused("convert '0,0,0 1,1,0'", "--lattice fcc")
        self.assertIn("spacing of 2", self.run_program("convert '0,0 2,0 2,2'").stderr)
        self.reads("2\n\nC 1 0 0\nC 2 1 0\n", "a", "--lattice fcc")

    def test_wrapped_sites(self):
        self.reads("2,2 0,2 0,0", "EN", "-g torus:3,3")
        self.reads("2,2 3,2 3,3", "EN", "-g torus:3,3")
        self.reads("0 0 3\n0 0 0\n1 0 0\n", "UE", "-g cylinder:p4")
        self.reads(atoms([(3, 3, 0), (0, 0, 0), (1, 0, 3)]), "aD", "--lattice fcc -g torus:4,4,4")
        self.refused("convert '1,0 2,0 0,0'", "torus")
        self.refused("convert -g torus:3,3 EEE", "meets itself")
