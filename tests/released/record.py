"""Records what a release offers, in the folder that has its name, for `test_released.py`.

Add the release to `questions.py`, and run this with a Python in which that release is installed:

    PYTHON tests/released/record.py RELEASE

Edit a record only to correct a wrong result.
"""

import inspect
import json
import pickle
import shlex
import shutil
import sys
import zipfile
from pathlib import Path

import snapshots
from questions import QUESTIONS
from snapshots import HERE, among_the_files_of, members, public, signature, snapshot

import exact.cli


def record(release):
    file_lines, command_lines, expressions = QUESTIONS[release]
    folder = HERE / release
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir()
    if file_lines:
        with among_the_files_of(release):
            Path("stored").mkdir()
            for line in file_lines:
                assert exact.cli.run(shlex.split(line)) == 0, line
            shutil.copytree("stored", folder / "stored")
    outputs, values, interfaces, pickles = {}, {}, {}, {}
    for line in command_lines:
        with among_the_files_of(release):
            outputs[line] = snapshot(snapshots.output(line))
    seen = {public(name) for name in _public_classes()}
    for expression in expressions:
        with among_the_files_of(release):
            value = snapshots.evaluate(expression)
            stored = _pickled(value)  # Before any property is cached in it.
            values[expression] = snapshot(value)
            if stored and next(snapshots.objects_in(value), None):
                pickles[expression] = stored
            for path, part in snapshots.objects_in(value):
                if type(part) not in seen:
                    seen.add(type(part))
                    interfaces[f"({expression}){path}"] = snapshots.interface(part)
    parts = {**_declarations(), "outputs": outputs, "values": values, "interfaces": interfaces}
    for part, entries in parts.items():
        lines = (f"{json.dumps(key)}: {json.dumps(entries[key])}" for key in entries)
        (folder / f"{part}.json").write_text("{\n" + ",\n".join(lines) + "\n}\n")
    with zipfile.ZipFile(folder / "pickles.zip", "w") as archive:
        for number, (expression, stored) in enumerate(pickles.items()):
            entry = zipfile.ZipInfo(f"{number}.pickle")
            entry.comment = expression.encode()
            archive.writestr(entry, stored, zipfile.ZIP_DEFLATED)


def _pickled(value):
    """The value's pickle, or None if the release itself cannot store and load it."""
    try:
        stored = pickle.dumps(value)
        pickle.loads(stored)
    except (TypeError, AttributeError, pickle.PicklingError) as error:
        print(f"No pickle of a {type(value).__name__}: {error}", file=sys.stderr)
        return None
    return stored


def _public_names(module="exact"):
    for name in public(module).__all__:
        yield f"{module}.{name}"
        if hasattr(public(f"{module}.{name}"), "__all__"):
            yield from _public_names(f"{module}.{name}")
    if module == "exact":
        yield from _public_names("exact.numeric")
        yield from _public_names("exact.testing")


def _public_classes():
    return [name for name in _public_names() if inspect.isclass(public(name))]


def _declarations():
    classes = {name: members(public(name)) for name in _public_classes()}
    methods = [
        f"{name}.{member}"
        for name in classes
        for member in classes[name]
        if callable(getattr(public(name), member, None))
    ]
    callables = [name for name in _public_names() if _has_own_signature(public(name))]
    return {
        "members": classes,
        "signatures": {name: signature(public(name)) for name in [*callables, *methods]},
        "flags": {command: snapshots.flags(command) for command in exact.cli.COMMANDS},
    }


def _has_own_signature(value):
    return callable(value) and not (inspect.isclass(value) and issubclass(value, Exception | str))


if __name__ == "__main__":
    record(sys.argv[1])
