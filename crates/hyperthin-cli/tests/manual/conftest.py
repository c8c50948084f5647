"""Runs the code blocks of a page, and compares what they print with what the page shows.

| Block | Meaning |
|---|---|
| `console` | Commands after `$ `, each above its output. Only an `error:` may fail |
| `python`, `rust` | A program, whose output is the `text` block that follows |
| `sh` | A command that installs or tests the project, which `test_install.py` runs |

Output must be equal. Another processor may draw another sample, so in a block below the comment
`<!-- figures vary -->` each figure may differ by a quarter.
"""

import contextlib
import io
import os
import re
import shutil
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

import pytest

BLOCK = re.compile(r"^(<!-- figures vary -->\n)?```(\w*)\n(.*?)^```$", re.DOTALL | re.MULTILINE)
FIGURE = re.compile(r"(\d+(?:[,.]\d+)*)")


@dataclass
class Block:
    language: str
    text: str
    varies: bool

    def check(self, printed, shown=None):
        shown = self.text if shown is None else shown
        if not self.varies:
            assert printed == shown
            return
        assert FIGURE.sub("#", printed) == FIGURE.sub("#", shown)
        found, expected = (
            [float(figure.replace(",", "")) for figure in FIGURE.findall(text)]
            for text in (printed, shown)
        )
        assert found == pytest.approx(expected, rel=0.25), printed


class Reader:
    """Follows the manual in a folder that holds only the example files."""

    def __init__(self, root, folder):
        self.root, self.folder = root, folder
        shutil.copytree(root / "examples", folder / "examples")

    def blocks(self, page):
        found = BLOCK.findall((self.root / page).read_text())
        return [Block(language, text, bool(varies)) for varies, language, text in found]

    def program(self, page, language):
        """The first program in this language, and the block of its output."""
        blocks = self.blocks(page)
        place = [block.language for block in blocks].index(language)
        return blocks[place].text, blocks[place + 1]

    def run(self, command, programs):
        """The output and the status of a shell command, with `programs` first on the path."""
        path = os.pathsep.join(
            [*map(str, programs), os.path.dirname(sys.executable), os.environ["PATH"]]
        )
        done = subprocess.run(
            ["bash", "-c", f"exec 2>&1; {command}"],
            cwd=self.folder,
            env={**os.environ, "PATH": path},
            stdout=subprocess.PIPE,
            text=True,
            check=False,
        )
        return done.stdout, done.returncode

    def console(self, block, programs):
        before, *steps = re.split(r"^\$ ", block.text, flags=re.MULTILINE)
        assert steps and not before
        for step in steps:
            command, shown = step.split("\n", 1)
            # Cargo has built the examples already.
            if example := re.fullmatch(r"cargo run --release -p (\S+) --example (\w+)", command):
                crate, name = example.groups()
                assert (self.root / "crates" / crate / "examples" / f"{name}.rs").exists()
                command = Path(programs[0], "examples", name)
            printed, status = self.run(command, programs)
            block.check(printed, shown)
            assert (status != 0) == shown.startswith("error:"), command

    def python(self, block, scope):
        with contextlib.chdir(self.folder), contextlib.redirect_stdout(io.StringIO()) as printed:
            exec(block.text, scope)  # noqa: S102
        return printed.getvalue()


@pytest.fixture
def reader(pytestconfig, tmp_path):
    return Reader(pytestconfig.rootpath, tmp_path / "reader")
