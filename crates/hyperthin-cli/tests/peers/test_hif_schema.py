"""Runs with `cargo xtask test --hif FOLDER`, a folder that holds the HIF standard's schema."""

import json
import os
from pathlib import Path

import jsonschema
import pytest

FOLDER = os.environ.get("HYPERTHIN_HIF")
pytestmark = pytest.mark.skipif(FOLDER is None, reason="no --hif folder was given")


def test_our_files_meet_the_schema(hyperthin, clusters, tmp_path):
    schema = json.loads(Path(FOLDER, "hif_schema.json").read_text())
    validator = jsonschema.Draft7Validator(schema)
    assert not validator.is_valid({"incidences": [{"edge": 1}]})

    arcs = tmp_path / "arcs.arcs"
    arcs.write_text("a b -> b c : 2.5\nc ->\n# isolated: d\n")
    given = [*Path(FOLDER).glob("compliant/*.json"), *Path(FOLDER).glob("examples/*.json")]
    for source in [clusters, arcs, *given]:
        for command in ("convert", "sparsify"):
            hyperthin(command, source, "-o", tmp_path / "out.json")
            validator.validate(json.loads((tmp_path / "out.json").read_text()))
