"""The README's examples run outside the checkout, each from an empty build cache.

`cargo xtask test --install` runs these tests on a clone, so they see only what is committed.
"""

import os
import shutil
import subprocess
import sys
import tarfile

import pytest


def run(command, folder):
    """Runs a shell command that must succeed, and returns its standard output."""
    return subprocess.check_output(command, cwd=folder, shell=True, text=True)


@pytest.fixture
def clone(reader, tmp_path, monkeypatch):
    for name in ("CARGO_TARGET_DIR", "PYO3_BUILD_EXTENSION_MODULE", "PYTHONPATH"):
        monkeypatch.delenv(name, raising=False)
    subprocess.run(["git", "clone", "--quiet", reader.root, tmp_path / "clone"], check=True)
    return tmp_path / "clone"


def install(reader, clone, program):
    """Runs the README's command, and removes the clone, so that nothing can depend on it."""
    blocks = reader.blocks("README.md")
    (command,) = (block.text for block in blocks if block.text.startswith(f"{program} install"))
    run(command, clone)
    shutil.rmtree(clone)


def check_rust_example(reader, dependency, patches=""):
    source, output = reader.program("README.md", "rust")
    run("cargo new --quiet --vcs none example", reader.folder)
    project = reader.folder / "example"
    with (project / "Cargo.toml").open("a") as manifest:
        manifest.write(f"hyperthin = {dependency}\n{patches}")
    (project / "src/main.rs").write_text(source)
    output.check(run("cargo run --release", project))


def test_the_command(reader, clone, tmp_path, monkeypatch):
    monkeypatch.setenv("CARGO_INSTALL_ROOT", str(tmp_path))
    install(reader, clone, "cargo")
    for block in reader.blocks("README.md") + reader.blocks("docs/guide.md"):
        if block.language == "console":
            reader.console(block, [tmp_path / "bin"])


def test_the_wheel(reader, clone, tmp_path, monkeypatch):
    subprocess.run([sys.executable, "-m", "venv", tmp_path / "venv"], check=True)
    monkeypatch.setenv("PATH", str(tmp_path / "venv/bin"), prepend=os.pathsep)
    install(reader, clone, "pip")
    source, output = reader.program("README.md", "python")
    (reader.folder / "example.py").write_text(source)
    output.check(run("python example.py", reader.folder))


def test_a_git_url(reader, clone):
    check_rust_example(reader, f'{{ git = "{clone.as_uri()}" }}')


def test_the_packaged_crates(reader, clone, tmp_path):
    run("cargo package --workspace", clone)
    patches = "[patch.crates-io]\n"
    for package in (clone / "target/package").glob("*.crate"):
        with tarfile.open(package) as archive:
            archive.extractall(tmp_path, filter="data")
        name = package.stem.rpartition("-")[0]
        patches += f'{name} = {{ path = "{tmp_path / package.stem}" }}\n'
    shutil.rmtree(clone)
    check_rust_example(reader, '"*"', patches)
