"""The README, the guide and the crates' READMEs show what happens, and all links lead somewhere."""

import os
import re
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[4]
CRATES = sorted(path for path in (ROOT / "crates").iterdir() if path.name != "hyperthin-py")
RUN = ["README.md", "docs/guide.md", *(f"crates/{crate.name}/README.md" for crate in CRATES)]
PAGES = sorted({*(ROOT / page for page in RUN), *ROOT.glob("*.md"), *ROOT.glob("*/*.md")})
LINK = re.compile(r"\[([^\]]*)\]\((?!https?:)([^)#]*)#?([^)]*)\)")
# Those that `test_install.py` runs, and that which runs this test.
SETUP = ("cargo install ", "pip install ", "cargo xtask test\n")


@pytest.mark.filterwarnings("error::UserWarning")
@pytest.mark.parametrize("page", RUN)
def test_every_block_prints_what_the_page_shows(reader, page):
    programs = [Path(os.environ["HYPERTHIN_BINARY"]).parent]
    blocks, scope = iter(reader.blocks(page)), {}
    for block in blocks:
        match block.language:
            case "console":
                reader.console(block, programs)
            case "python":
                next(blocks).check(reader.python(block, scope))
            case "rust":
                example = (ROOT / "crates/hyperthin/examples/sparsify.rs").read_text()
                assert example.partition("\n\n")[2] == block.text
                next(blocks).check(reader.run(programs[0] / "examples/sparsify", programs)[0])
            case other:
                assert (page, other) == ("README.md", "sh"), "nothing runs this block"
                assert block.text.startswith(SETUP) and block.text.count("\n") == 1


def test_other_output_is_noticed(reader):
    _, block = reader.program("README.md", "rust")
    block.check("kept 1,100 (measured)", "kept 1,000 (measured)")
    for printed in ("kept 2,000 (measured)", "kept 1,000 (certified)"):
        with pytest.raises(AssertionError):
            block.check(printed, "kept 1,000 (measured)")


def test_the_readme_of_a_crate_shows_all_its_examples():
    for example in ROOT.glob("crates/*/examples/*.rs"):
        assert f"--example {example.stem}\n" in (example.parents[1] / "README.md").read_text()


def test_the_orders_come_from_their_script(reader):
    printed, _ = reader.run("python examples/make_orders.py", [])
    assert printed.splitlines() == (ROOT / "examples/orders.csv").read_text().splitlines()


def prose(page):
    return re.sub(r"^```.*?^```", "", page.read_text(), flags=re.DOTALL | re.MULTILINE)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))
def test_links_lead_somewhere(page):
    for text, path, anchor in LINK.findall(prose(page)):
        target = page.parent / path if path else page
        assert target.exists(), path
        if anchor:
            headings = re.findall(r"^#+ (.*)", prose(target).lower(), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", it).replace(" ", "-") for it in headings]
        elif target.suffix == ".rs" and (item := re.fullmatch(r"`(?:\w+::)*(\w+)`", text)):
            definition = rf"\b(fn|struct|enum|trait|const) {item[1]}\b"
            assert re.search(definition, target.read_text()), f"{path} lacks {text}"
