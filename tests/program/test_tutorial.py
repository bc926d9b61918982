"""Runs docs/tutorial.md as written, from top to bottom, in one folder that holds docs/examples.

- In a fenced block, a line that starts with "$ " is a command for bash, and a backslash continues
  it. The lines up to the next command are its standard output and error.
- A line "..." stands for any lines.
- A command must exit with status 0, unless the next one is "echo $?".
- A block whose fence says "file=NAME" is saved under that name.
"""
import os
import re
import shutil
import subprocess
import unittest

from support import PREFIX, SANITIZED, SOURCE, Case

BLOCK = re.compile(r"^```([^\n]*)\n(.*?)^```$", re.MULTILINE | re.DOTALL)
COMMAND = re.compile(r"^\$ ((?:.*\\\n)*.*)\n((?:(?!\$ ).*\n)*)", re.MULTILINE)


def shows(expected, printed):
    pattern = "".join(r"(?:.*\n)*" if line == "..." else re.escape(line.rstrip()) + r" *\n"
                      for line in expected.splitlines())
    return re.fullmatch(pattern, printed) is not None


class Tutorial(Case):
    def shell(self, command, last_status):
        path = f"{PREFIX / 'bin'}{os.pathsep}{os.environ['PATH']}"
        return subprocess.run(["bash", "-c", f"(exit {last_status}); {command}"], cwd=self.folder,
                              env={**os.environ, "PATH": path}, stdin=subprocess.DEVNULL,
                              stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True,
                              timeout=600, check=False)

    def follow(self, page):
        """Returns how many commands were run."""
        count = 0
        for fence, block in BLOCK.findall(page):
            if name := re.search(r"file=(\S+)", fence):
                (self.folder / name[1]).write_text(block)
                continue
            commands, status = COMMAND.findall(block), 0
            for index, (command, expected) in enumerate(commands):
                done = self.shell(command, status)
                status = done.returncode
                self.assertTrue(shows(expected, done.stdout), f"$ {command}\n{done.stdout}")
                if [text for text, _ in commands[index + 1:index + 2]] != ["echo $?"]:
                    self.assertEqual(status, 0, command)
            count += len(commands)
        return count

    @unittest.skipIf(SANITIZED, "other tests run these commands at smaller sizes")
    def test_the_commands_print_what_the_page_says(self):
        shutil.copytree(SOURCE / "docs" / "examples", self.folder / "docs" / "examples")
        shutil.copytree(PREFIX / "include", self.folder / "src")
        page = (SOURCE / "docs" / "tutorial.md").read_text()
        prompts = re.findall(r"^\s*\$ ", page, re.MULTILINE)
        self.assertGreater(len(prompts), 0)
        self.assertEqual(self.follow(page), len(prompts), "a command is outside a fenced block")

    def test_a_wrong_page_fails(self):
        self.assertEqual(self.follow("```\n$ seq 4; false\n1\n...\n4\n$ echo $?\n1\n```"), 2)
        for wrong in ("$ seq 2\n1\n", "$ seq 2\n...\n3\n", "$ false\n", "$ false\n$ echo $?\n0\n"):
            with self.subTest(wrong), self.assertRaises(AssertionError):
                self.follow(f"```\n{wrong}```")
