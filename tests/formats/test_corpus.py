"""Each stored file reads as it did in the release that stored it, unless its correction is listed."""

import json
from pathlib import Path

import pytest

from tests.helpers import STORED, corpus

CASES = [json.loads(line) for path in STORED.glob("corpus-*.jsonl") for line in path.open()]
CORRECTIONS = json.loads(Path(__file__).with_name("corrections.json").read_text("utf-8"))
CORRECTED = {name: found for readings in CORRECTIONS.values() for name, found in readings.items()}


@pytest.mark.parametrize("kind", corpus.READERS)
def test_a_stored_file_keeps_its_reading(kind, tmp_path):
    cases = [case for case in CASES if case["kind"] == kind]
    found = {
        case["name"]: corpus.reading(kind, case["name"], case["bytes"].encode("latin-1"), tmp_path)
        for case in cases
    }
    assert cases and found == {case["name"]: CORRECTED.get(case["name"], case["reading"]) for case in cases}


def test_each_correction_changes_a_stored_reading():
    assert {
        case["name"] for case in CASES if CORRECTED.get(case["name"], case["reading"]) != case["reading"]
    } == set(CORRECTED)
