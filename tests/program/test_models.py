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
