"""Programs written for an earlier release still work: things may be added, and none lost.

`record.py` made each release's folder by running that release.
"""

import dataclasses
import json
import pickle
import zipfile

import pytest

import exact
from tests.released.questions import QUESTIONS
from tests.released.snapshots import (
    HERE,
    among_the_files_of,
    evaluate,
    flags,
    objects_in,
    output,
    public,
    signature,
    snapshot,
)


def entries(release, part):
    return json.loads((HERE / release / f"{part}.json").read_text("utf-8"))


def recorded(part):
    cases = [
        pytest.param(release, name, released, id=f"{release}: {name}")
        for release in QUESTIONS
        for name, released in entries(release, part).items()
    ]
    return pytest.mark.parametrize(("release", "name", "released"), cases)


def pickles(release):
    """Each pickle, with the expression that it was made of and that value's snapshot."""
    values = entries(release, "values")
    with zipfile.ZipFile(HERE / release / "pickles.zip") as archive:
        for entry in archive.infolist():
            name = entry.comment.decode()
            yield pytest.param(archive.read(entry), values[name], id=f"{release}: {name}")


def assert_calls_still_fit(now, released):
    """A field that starts with an underscore was never a user's to give."""
    now, released = (
        {kind: [each for each in names if not each.startswith("_")] for kind, names in call.items()}
        for call in (now, released)
    )
    assert now["positional"][: len(released["positional"])] == released["positional"]
    assert "**" in now["keywords"] or set(released["keywords"]) <= set(now["keywords"])
    assert set(now["required"]) <= set(released["required"])


@recorded("signatures")
def test_every_call_still_fits(release, name, released):
    assert_calls_still_fit(signature(public(name)), released)


@recorded("members")
def test_classes_keep_their_members(release, name, released):
    kind = public(name)
    fields = getattr(kind, "__dataclass_fields__", ())
    assert [each for each in released if each not in fields and not hasattr(kind, each)] == []


@recorded("interfaces")
def test_results_of_classes_with_no_public_name_keep_their_members(release, name, released):
    with among_the_files_of(release):
        value = evaluate(name)
    for member, call in released.items():
        assert hasattr(value, member)
        if call:
            assert_calls_still_fit(signature(getattr(value, member)), call)


@recorded("flags")
def test_commands_keep_their_flags(release, name, released):
    assert released.items() <= flags(name).items()


@recorded("outputs")
def test_json_keeps_its_keys_and_values(release, name, released):
    with among_the_files_of(release):
        assert snapshot(output(name), like=released) == released


@recorded("values")
def test_results_keep_their_attributes_and_values(release, name, released):
    with among_the_files_of(release):
        assert snapshot(evaluate(name), like=released) == released


@pytest.mark.parametrize(
    ("stored", "released"), [case for release in QUESTIONS for case in pickles(release)]
)
def test_pickles_open_whole(stored, released):
    """A loaded result has the values that it had, and all that its class offers today."""
    value = pickle.loads(stored)
    assert snapshot(value, like=released) == released
    for path, part in objects_in(value):
        fields = dataclasses.fields(part) if dataclasses.is_dataclass(part) else ()
        assert [each.name for each in fields if not hasattr(part, each.name)] == [], path
        assert repr(part)
    stored_again = pickle.dumps(pickle.loads(stored))
    assert snapshot(pickle.loads(stored_again), like=released) == released
    if isinstance(value, exact.Theorem) and value:
        assert exact.derive_proof(value).latex()


@pytest.mark.parametrize(
    "name",
    [
        "exact.solve('gDisc', 'image-scoring', eps=0.02, alpha=Fraction(1, 3))",
        "exact.solve_model('L3', ep='1/100')",
        "exact.solve_symbolic('gDisc', 'image-scoring')",
        "exact.limit('gDisc', 'image-scoring', quantity='lower')",
        "exact.regions('gDisc', 'image-scoring')",
        "exact.verify(source='mistaken.py')",
    ],
)
def test_fields_that_the_first_release_lacked_get_their_true_values(name):
    (stored,) = (case.values[0] for case in pickles("b8b65a6") if case.id.endswith(name))
    with among_the_files_of("b8b65a6"):
        old, new = pickle.loads(stored), evaluate(name)
    if isinstance(new, list):  # The first release returned plain lists.
        new = list(new)
    if "regions" in name:  # Its regions do not hold their model, from which formulas would follow.
        new = [dataclasses.replace(region, ranges=()) for region in new]
    assert snapshot(old) == snapshot(new)


def test_a_derivation_of_the_first_release_keeps_its_text():
    name = "exact.derive('gDisc', 'image-scoring')"
    (stored,) = (case.values[0] for case in pickles("b8b65a6") if case.id.endswith(name))
    derivation = pickle.loads(stored)
    assert derivation.markdown().encode() in stored
    assert "is stable for $8.230182759 < b/c < 12.53099954$" in derivation.latex()


def test_stored_json_vectors_are_what_their_seed_gives():
    stored = json.loads((HERE.parent / "tables/vectors-version-1.json").read_text("utf-8"))
    released = snapshot(stored)
    assert snapshot(output("vectors --count 2 --json")["json"], like=released) == released


@pytest.mark.parametrize(
    ("now", "is_kept"),
    [
        ({"rows": [{"phi": "0.5", "new": 1}], "reason": "reworded", "more": 2}, True),
        ({"rows": [{"phi": "0.6"}], "reason": ""}, False),
        ({"rows": [{}], "reason": ""}, False),
        ({"rows": [{"phi": "0.5"}] * 2, "reason": ""}, False),
        ({"rows": [{"phi": "0.5"}]}, False),
    ],
)
def test_only_additions_and_new_wording_pass(now, is_kept):
    released = snapshot({"rows": [{"phi": "0.5"}], "reason": "first wording"})
    assert (snapshot(now, like=released) == released) is is_kept
