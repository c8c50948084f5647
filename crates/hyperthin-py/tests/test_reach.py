"""The functions that mirror a command, checked against that command or against brute force."""

import importlib.util
import itertools
import json
import os
import pydoc
import subprocess
from xml.etree import ElementTree

import hyperthin
import hyperthin.dask
import numpy as np
import pytest


def command(*words):
    words = [os.environ["HYPERTHIN_BINARY"], *map(str, words)]
    return subprocess.run(words, check=True, capture_output=True, text=True).stdout


@pytest.mark.parametrize("seed", range(5))
def test_mincut_is_the_least_of_all_cuts(seed):
    rng = np.random.default_rng(seed)
    edges = [rng.choice(8, 3, replace=False).tolist() for _ in range(14)] + [[0, 1], [6, 7]]
    weights = rng.uniform(1, 5, len(edges))

    def crossing(side):
        return [e for e, edge in enumerate(edges) if 0 < len(side & set(edge)) < len(edge)]

    others = (itertools.combinations(range(1, 7), size) for size in range(7))
    least = min(weights[crossing({0, *rest})].sum() for rest in itertools.chain(*others))
    found = hyperthin.mincut(edges, 0, 7, weights=weights)
    assert found.value == pytest.approx(least) and found.indices == crossing(found.source_side)
    assert weights[found.indices].sum() == pytest.approx(least) and 0 in found.source_side


def test_decompose_parts_the_groups(baskets, side):
    found = hyperthin.decompose(baskets, lp_limit=0)
    assert len(found.parts) == 2 and found.inside_share == pytest.approx(3000 / 3001)
    part = found.parts[found.labels["p0"]]
    assert set(part.vertices) == set(side) and part.weight == len(part.indices)
    assert part.indices == [e for e, basket in enumerate(baskets) if set(basket) <= set(side)]


def test_generate_and_curve_agree_with_the_command(tmp_path):
    graph, file = hyperthin.generate("planted", vertices=24, edges=600, seed=3), tmp_path / "g.hgr"
    command("generate", "planted", "--vertices", 24, "--edges", 600, "--seed", 3, "-o", file)
    assert [[v + 1 for v in edge] for edge in graph.edges] == hyperthin.read(file).edges
    assert hyperthin.generate("hadamard").splitting == "additive:3"
    with pytest.raises(ValueError, match="no use for size"):
        hyperthin.generate("planted", size=3)
    with pytest.raises(ValueError, match="choose uniform"):
        hyperthin.generate("nothing")

    curve, chart = hyperthin.curve(file, method="uniform", points=3), tmp_path / "c.svg"
    report = command("curve", file, "--method", "uniform", "--points", 3, "-o", chart, "--json")
    theirs = [tuple(point.values()) for point in json.loads(report)["curves"][0]["points"]]
    assert [point[1:4] for point in curve.points] == theirs and len(theirs) == 3
    assert curve._repr_svg_() == chart.read_text() and "uniform" in repr(curve)
    assert ElementTree.fromstring(curve.svg).tag.endswith("svg")
    small = hyperthin.sparsify(graph, size=curve.points[1].size, method="uniform").hypergraph
    assert isinstance(small, hyperthin.Hypergraph) and len(small) == curve.points[1].edges


def test_write_takes_any_input(tmp_path):
    hyperthin.write([["a", "b"], ["b", "c"]], tmp_path / "x", weights=[2, 3], format="hif")
    hyperthin.write(tmp_path / "x", tmp_path / "y", format="hif", output_format="list")
    assert (tmp_path / "y").read_text() == "a b : 2\nb c : 3\n"
    with pytest.warns(UserWarning, match=r"\(1, 2\) becomes a text"):
        hyperthin.write([[(1, 2), 3]], tmp_path / "z.txt")


def test_the_version_is_that_of_the_command():
    assert command("--version").split()[1] == hyperthin.__version__


def test_help_is_readable():
    public = [getattr(hyperthin, name) for name in hyperthin.__all__ if name != "__version__"]
    for item in (*public, hyperthin.dask.sparsify):
        text = pydoc.plain(pydoc.render_doc(item))
        assert max(map(len, text.splitlines())) < 460 and "numpy._typing" not in text
    assert "edge_column=None" in pydoc.render_doc(hyperthin.cut)


@pytest.mark.parametrize("has_tqdm", [True, False])
def test_progress_uses_tqdm_where_it_is_installed(edges, capsys, monkeypatch, has_tqdm):
    if not has_tqdm:
        monkeypatch.setattr(importlib.util, "find_spec", lambda name: None)
    hyperthin.sparsify(edges, progress=True)
    shown = capsys.readouterr().err
    assert "%" in shown and ("%|" in shown) == has_tqdm
