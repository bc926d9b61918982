"""Drawings on other lattices, across periods and with a sequence."""
import math
import textwrap
from xml.etree import ElementTree

from support import Case

SVG = "{http://www.w3.org/2000/svg}"
ORANGE, RED, GREY, VIOLET = "#d55e00", "#c2187a", "#7a7f87", "#8a5fbf"


def lines(text):
    return textwrap.dedent(text).lstrip("\n")


def strokes(picture, colour):
    """The places of each path of that colour."""
    return [[tuple(map(float, place.split())) for place in path.get("d").strip("MZ").split("L")]
            for path in picture.iter(SVG + "path") if path.get("stroke") == colour]


def labels(element):
    return [text.text for text in element.iter(SVG + "text")]


class Terminal(Case):
    def drawing(self, words):
        return self.result("draw " + words)["drawing"]

    def test_triangular_axes_slant(self):
        self.assertEqual(self.drawing("--lattice triangular -g strip:1 abA"), lines("""
                #####
               *---o
              . . /
             @---o
            #####
        """))

    def test_diagonals_cross(self):
        self.assertEqual(self.drawing("--lattice moore -d 2 cBd"), lines(r"""
            * . . o
            : \ / |
            : / \ |
            @ . . o
        """))

    def test_a_bond_and_a_contact_cross_the_seam(self):
        result = self.result("draw -g torus:3,3 EENE")
        self.assertEqual(result["drawing"], lines("""
            ~~~~~~~~~~~~~
            ~           ~
            ~           ~
            --*       o--
            ~ :       | ~
            . @---o---o .
            ~~~~~~~~~~~~~
        """))
        self.assertIn("~ periodic seam", result["legend"])

    def test_a_walk_stays_whole_in_a_long_period(self):
        self.assertEqual(self.drawing("-g strip:p50 ESW"), lines("""
            @---o
            :~~~|
            *---o
        """))

    def test_letters_and_the_contacts_that_count(self):
        result = self.result("draw --sequence HHPPHP EENWW")
        self.assertEqual(result["drawing"], lines("""
            *P---H---P
             :   =   |
            @H---H---P
        """))
        self.assertIn("= H-H contact", result["legend"])

    def test_a_repulsive_contact(self):
        result = self.result("draw --sequence ACCA --contact-energies AA=2,AC=0,CC=-1 ENW")
        self.assertEqual(result["drawing"], "*A---C\n !   |\n@A---C\n")
        self.assertIn("! repulsive contact", result["legend"])

    def test_the_root_of_a_ring_has_one_letter(self):
        self.assertEqual(self.drawing("--lattice triangular -e ring --sequence HPP acB"),
                         "   P\n  / \\\n@H---P\n")

    def test_fcc_in_numbered_layers(self):
        self.assertEqual(self.drawing("--lattice fcc --sequence HPHP adA"), lines("""
            z = 0
             +    1P
               0H

            z = 1
               2H
            3P     +

            H-H contacts: 0-2
            other contacts: 0-3
        """))


class Figures(Case):
    def sheet(self, words):
        return ElementTree.fromstring(self.run_program("draw --svg - " + words).stdout)

    def picture(self, words):
        return self.sheet(words).find(SVG + "g")

    def test_triangular_bonds_have_one_length(self):
        bonds = strokes(self.picture("--lattice triangular aabcA"), "#1a2a44")
        self.assertEqual([round(math.dist(*bond)) for bond in bonds[1:]], [32] * 4)

    def test_a_triangular_wall_slants_by_60_degrees(self):
        walls = strokes(self.picture("--lattice triangular -g box:2,2 ab"), GREY)
        angles = [round(math.degrees(math.atan2(a[1] - b[1], b[0] - a[0]))) for a, b in walls]
        self.assertCountEqual(angles, [0, 0, 60, 60])

    def test_what_crosses_a_seam_is_in_two_halves(self):
        sheet = self.sheet("-g torus:3,3 EENE")
        picture = sheet.find(SVG + "g")
        seams = strokes(picture, VIOLET)
        left, right = sorted(a[0] for a, b in seams if a[0] == b[0])
        self.assertEqual((len(seams), right - left), (4, 3 * 32))
        beyond = [(min(a[0], b[0]) < left, max(a[0], b[0]) > right)
                  for a, b in strokes(picture, ORANGE)]
        self.assertCountEqual(beyond, [(True, False), (False, True), (False, False)])
        self.assertEqual(labels(picture), ["1", "1"])
        self.assertIn("periodic seam", labels(sheet))

    def test_a_bond_bends_round_a_site_in_its_way(self):
        picture = self.picture("--bonds '1,0 -1,0 2,0 -2,0 0,1 0,-1' bA")
        arc, straight = strokes(picture, "#1a2a44")
        self.assertGreater(max(abs(y - straight[0][1]) for _, y in arc), 6)

    def test_h_is_filled_and_p_open(self):
        sheet = self.sheet("--sequence HHPPHP EENWW")
        picture = sheet.find(SVG + "g")
        beads = [bead.get("fill") for bead in picture.iter(SVG + "circle") if bead.get("r") == "9"]
        self.assertEqual("".join(labels(picture)), "HHPPHP")
        self.assertEqual("".join("P" if fill == "#fff" else "H" for fill in beads), "HHPPHP")
        self.assertEqual((len(strokes(picture, ORANGE)), len(strokes(picture, GREY))), (1, 1))
        self.assertLessEqual({"H-H contact", "other contact"}, set(labels(sheet)))

    def test_each_picture_of_a_class_has_its_letters(self):
        sheet = self.sheet("-m L1 --class --sequence HPH EE")
        self.assertEqual([labels(picture)[:3] for picture in sheet.iter(SVG + "g")],
                         [list("HPH")] * 3)


class Reports(Case):
    MODEL = "classes -m L0 --sequence ACCAA --contact-energies AA=2,AC=0,CC=-1"

    def test_the_text_has_the_letters(self):
        text = self.run_program(self.MODEL).stdout
        self.assertIn("@A---C", text)
        self.assertIn("! repulsive contact", text)

    def test_the_page_has_the_letters_and_their_energies(self):
        self.run_program(self.MODEL, "--html", "page.html")
        page = (self.folder / "page.html").read_text()
        self.assertIn(">C</text>", page)
        self.assertIn(f'stroke="{RED}"', page)
        self.assertIn("red bars repulsive ones", page)
