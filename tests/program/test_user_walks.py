"""The user's own moves in explore, path, moves and chain."""
from user_support import UserCase


class Walks(UserCase):
    def test_moves_lists_the_neighbours(self):
        wanted = [x["walk"] for x in self.result("moves -m L0,L1 EENW")["neighbours"]]
        for own in self.both_examples():
            found = self.result("moves EENW", *own)["neighbours"]
            self.assertCountEqual([x["walk"] for x in found], wanted)
            self.assertEqual({x["move"] for x in found}, {"user"})

    def test_explore_closes_a_trap(self):
        witness = self.result("classes -m L0,L1 -n 11")["witnesses"][-1]
        for own in self.both_examples():
            result = self.result("explore", witness["walk"], *own)
            self.assertEqual((result["reaches_rod"], result["closed"], result["size"]),
                             (False, True, witness["size"]))

    def test_each_step_of_a_path_is_a_move(self):
        for own in self.both_examples():
            result = self.result("path NWW", *own)
            self.assertTrue(result["found"])
            walks = ["NWW"] + [x["walk"] for x in result["path"] if x["move"]]
            self.assertEqual(walks[-1], "EEE")
            for walk, after in zip(walks, walks[1:]):
                neighbours = self.result("moves -m L0,L1", walk)["neighbours"]
                self.assertIn(after, [x["walk"] for x in neighbours])

    def test_a_path_follows_one_way_moves_forwards_only(self):
        own = self.python_example("missing direction")
        self.assertTrue(self.result("path ES EE", *own)["found"])
        self.assertFalse(self.result("path EE ES", *own)["found"])
        self.assertNotIn("ES", [x["walk"] for x in self.result("moves EE", *own)["neighbours"]])

    def test_a_failure_names_the_walk(self):
        for words in ("moves ENW", "explore ENW", "path ENW"):
            self.refused([words, "--moves-command", "exit 4"], "ENW (0,0 1,0 1,1 0,1)", "status 4")
            self.refused([words, "--moves-command", "echo; cat"], "more lines than")


class Chain(UserCase):
    def test_the_examples_have_detailed_balance(self):
        for own in self.both_examples():
            for model in ("-n 5", "-d 3 -n 3 --epsilon 0.5"):
                result = self.result(f"chain {model}", *own)
                self.assertTrue(result["detailed_balance"])
                self.assertLess(result["total_variation"], 1e-9)

    def test_a_wrong_probability_is_exposed_with_its_least_pair(self):
        for own in self.both_examples("wrong probability"):
            self.run_program("diff -m L0,L1 -n 4", *own)
            result = self.result("chain -n 4", *own)
            pair = result["offending_pair"]
            self.assertFalse(result["detailed_balance"])
            self.assertEqual((pair["from"]["walk"], pair["to"]["walk"]), ("EEEN", "EENE"))
            self.assertEqual((pair["forward"], pair["backward"]), (1 / 4, 1 / 8))

    def test_chain_needs_probabilities(self):
        self.refused("chain -n 3 --own-acceptance --moves-command cat", "EEE", "probability")
