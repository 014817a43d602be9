"""Each way in which a class can move needs only a row in the table."""

import importlib
import pickle
import subprocess
import sys

import pytest

from exact.compat.imports import OldPaths
from exact.compat.pickles import MOVED, UPGRADED

MOVES = {
    "shop.gone": "shop.stays",
    "shop.older": "shop.gone",
    "shop.folder.gone": "shop.stays",
    "shop.stays.once_inside": "shop.stays",
    "shop.stays.Old": "shop.stays.New",
    "shop.gone.Older": "shop.stays.Old",
}


def renaming_a_field(state):
    return {"size": state["length"]} if "length" in state else state


@pytest.fixture
def shop(tmp_path, monkeypatch):
    (tmp_path / "shop/gone/__pycache__").mkdir(parents=True)
    (tmp_path / "shop/__init__.py").touch()
    (tmp_path / "shop/stays.py").write_text("class New: pass")
    monkeypatch.syspath_prepend(tmp_path)
    yield lambda upgraded: monkeypatch.setattr(
        sys, "meta_path", [OldPaths(MOVES, upgraded), *sys.meta_path]
    )
    for name in [name for name in sys.modules if name.split(".")[0] == "shop"]:
        del sys.modules[name]


@pytest.mark.parametrize(
    "path",
    [
        "shop.stays.New",
        "shop.stays.Old",
        "shop.gone.New",
        "shop.gone.Older",
        "shop.older.New",
        "shop.folder.gone.New",
        "shop.stays.once_inside.New",
    ],
)
def test_an_old_path_gives_todays_class_and_state(shop, path):
    shop({path: renaming_a_field})
    module, _, name = path.rpartition(".")
    loaded = pickle.loads(f"c{module}\n{name}\n)R(Vlength\nI3\ndb.".encode())
    assert type(loaded) is importlib.import_module("shop.stays").New
    assert vars(loaded) == vars(pickle.loads(pickle.dumps(loaded))) == {"size": 3}


def test_what_never_existed_is_still_missing(shop):
    shop({})
    with pytest.raises(ModuleNotFoundError):
        importlib.import_module("shop.never")
    assert not hasattr(importlib.import_module("shop.gone"), "Never")
    assert not hasattr(importlib.import_module("shop.stays"), "Never")


def resolved(path):
    module, _, name = path.rpartition(".")
    if name[0].islower():
        return importlib.import_module(path)
    return getattr(importlib.import_module(module), name)


@pytest.mark.parametrize("path", sorted({*MOVED, *UPGRADED}))
def test_every_row_leads_where_it_says(path):
    """A name that a module has today would hide the row for its old meaning."""
    old, new = resolved(path), resolved(MOVED.get(path, path))
    assert old is new or not callable(new)


def test_importing_exact_loads_none_of_its_parts():
    program = "import exact, sys; print(*sorted(m for m in sys.modules if m[:6] == 'exact.'))"
    assert subprocess.check_output([sys.executable, "-c", program], text=True).split() == []
