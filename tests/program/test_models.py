"""Other lattices, periods and energies, against figures from elsewhere."""
from support import Case, table

# From the origin, N = 0 up: OEIS A001334, A001336, A001666 and A272763.
PUBLISHED = {
    "triangular": [1, 6, 30, 138, 618, 2730, 11946, 51882, 224130, 964134, 4133166, 17668938,
                   75355206, 320734686, 1362791250],
    "fcc": [1, 12, 132, 1404, 14700, 152532, 1573716, 16172148, 165697044, 1693773924],
    "bcc": [1, 8, 56, 392, 2648, 17960, 120056, 804824, 5351720, 35652680, 236291096],
    "moore": [1, 8, 56, 368, 2336, 14576, 89928, 550504, 3349864, 20290360, 122445504],
}


def options(row):
    sequence = "" if row["sequence"] == "-" else f"--sequence {row['sequence']}"
    return (f"--lattice {row['lattice']} -d {row['dim']} -g {row['geometry']} -e {row['ensemble']} "
            f"-m {row['moves']} -n {row['N']} --bend {row['bend']} {sequence}")


def listed(result, key):
    return ",".join(f"{each['level']}:{each[key]}" for each in result["levels"] if each[key]) or "-"


class Table(Case):
    def agrees(self, engine):
        rows = table("models.tsv")
        self.assertEqual(len(rows), 78)
        for row in rows:
            with self.subTest(options(row)):
                found = self.result(f"classes {options(row)} --engine {engine} --totals -j 1")
                for key in ("walks", "classes", "largest", "frozen"):
                    self.assertEqual(found[key], int(row[key]), key)
                self.assertEqual(listed(found, "walks"), row["levels"])
                if found["walks"] - found["outside"] == found["largest"]:
                    self.assertEqual(listed(found, "outside"), row["outside_levels"])

    def test_models_on_reference(self):
        self.agrees("reference")

    def test_models_on_graph(self):
        self.agrees("graph")

    def test_models_on_search(self):
        self.agrees("search")

    def test_models_counted(self):
        for row in table("models.tsv"):
            with self.subTest(options(row)):
                found = self.result(f"count {options(row)} --contacts")
                self.assertEqual(listed(found, "walks"), row["levels"])

    def test_published_counts(self):
        for lattice, counts in PUBLISHED.items():
            found = self.results(f"count --lattice {lattice} -n 0..{len(counts) - 1}")
            self.assertEqual([each["walks"] for each in found], counts)


class Lattices(Case):
    def test_bonds_give_the_named_lattices(self):
        hexagon = "1,0 -1,0 0,1 0,-1 1,-1 -1,1"
        for words in (hexagon, f"'{hexagon}'", "'(1,0),(-1,0),(0,1),(0,-1),(1,-1),(-1,1)'",
                      "-1,-1 1,1 0,1 0,-1 -1,0 1,0"):
            self.assertEqual(self.result(f"count --bonds {words} -n 7")["walks"], 51882)
        self.assertEqual(self.result("count --bonds 0,1 0,-1 1,0 -1,0 -n 5"),
                         self.result("count --lattice square -n 5"))

    def test_thirty_two_bonds(self):
        bonds = [f"{x},{y}" for x in range(-3, 4) for y in range(-3, 4) if 1 < x * x + y * y < 11]
        self.assertEqual(len(bonds), 32)
        words = f"classes --bonds {' '.join(bonds)} -m L0,L1 -n 3"
        found = [{**self.result(words, "--engine", engine), "engine": None}
                 for engine in ("reference", "graph", "search")]
        self.assertEqual(found[1:], found[:2])
        self.assertEqual(self.result(words.replace("-n 3", "-n 2"))["walks"], 32 * 31)
        self.refused(f"count -n 2 --bonds {' '.join(bonds)} 1,0 -1,0", "too many bonds")

    def test_rings_may_be_odd(self):
        found = self.results("count --lattice triangular -e ring -n 1..6")
        # Twice N times the polygons of OEIS A036418: 2, 3, 6, 15.
        self.assertEqual([(each["steps"], each["walks"]) for each in found],
                         [(3, 12), (4, 24), (5, 60), (6, 180)])

    def test_algorithms_take_b11_where_there_are_triangles(self):
        for lattice, move in (("fcc", "B11"), ("bcc", "B22")):
            found = self.result(f"classes --lattice {lattice} -a kink-kink -n 3")
            self.assertEqual(found["moves"], ["L0", "L1", move])

    def test_local_1_is_l0_with_l1(self):
        for model in ("-e free -n 7", "--lattice fcc -n 3", "-g torus:3,4 -n 7"):
            self.assertTrue(self.result(f"diff {model} -m local:1 --against L0,L1")["same"])

    def test_translations_are_those_of_the_lattice(self):
        found = self.result("classes --lattice fcc -a reptation -n 3 --lift")
        self.assertEqual(found["translation_index"], 1)

    def test_bad_models(self):
        for words, cause in (("--bonds 1,0 -1,0 0,1", "0,1 has no opposite; add 0,-1"),
                             ("--bonds 1,0 -1,0", "do not span"), ("--bonds 0,0", "no length"),
                             ("--bonds 1,0 -1,0,0", "'-1,0,0' is no bond"),
                             ("--bonds 1,0 1,0", "twice"), ("--lattice fc", "did you mean 'fcc'"),
                             ("--lattice fcc --bonds 1,0", "give one of them"),
                             ("--lattice fcc -d 2", "has 3 dimensions"),
                             ("--lattice fcc -g strip:2", "--lattice"),
                             ("--lattice moore -d 4", "at most 3"),
                             ("-g strip:p2", "too short"), ("-g strip:p0", "no width"),
                             ("--lattice knight -g strip:p4", "too short"),
                             ("--lattice fcc -g slab:p5", "p5 is no lattice vector"),
                             ("--lattice fcc --origin 1,0,0", "off the fcc lattice"),
                             ("--lattice bcc -e ring", "even length"),
                             ("--lattice bcc -m pull", "needs triangles"),
                             ("--lattice fcc -a kink-end", "cannot have the move BKE"),
                             ("-m B11", "needs triangles")):
            self.refused(f"count {words} -n 3", cause)
