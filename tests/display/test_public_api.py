"""What holds for every public name, including those that are yet to be added."""

import dataclasses
import doctest
import importlib
import inspect
import pydoc
import re
import subprocess
import sys

import pytest

import exact
from exact.display import Result, Table

MODULES = [importlib.import_module(name) for name in ("exact", "exact.numeric", "exact.testing")]
PUBLIC = {
    f"{module.__name__}.{name}": getattr(module, name)
    for module in MODULES
    for name in module.__all__
    if not inspect.ismodule(getattr(module, name))
}
OURS = {name: getattr(exact, name) for name in exact.__all__}
FUNCTIONS = [name for name, each in OURS.items() if inspect.isfunction(each)]
# What a user passes in, and a document, which shows as Markdown.
MODELS = {"Equations", "Game", "Model", "Observers", "Problem"}
NOT_TABLES = {*MODELS, "ErrorPath", "Parameters", "Derivation"}
LONGEST_REPR = 2500


@pytest.mark.parametrize("name", PUBLIC)
def test_the_docstring_has_an_example_that_runs(name, tmp_path, monkeypatch):
    """An example starts from `import exact`, in an empty folder."""
    monkeypatch.chdir(tmp_path)
    text = inspect.cleandoc(PUBLIC[name].__doc__ or "")
    test = doctest.DocTestParser().get_doctest(text, {"exact": exact}, name, name, 0)
    assert test.examples, f"the docstring of {name} needs an example"
    report = []
    runner = doctest.DocTestRunner(verbose=False, optionflags=doctest.ELLIPSIS)
    assert not runner.run(test, out=report.append, clear_globs=False).failed, "".join(report)
    for variable, value in test.globs.items():
        if type(value).__module__.startswith("exact."):
            assert len(repr(value)) <= LONGEST_REPR, variable


@pytest.mark.parametrize(
    "name", [name for name, each in OURS.items() if dataclasses.is_dataclass(each)]
)
def test_a_result_has_a_short_repr_and_a_display(name):
    is_shown = issubclass(OURS[name], Result | Table) or name in NOT_TABLES
    assert is_shown, f"{name} must inherit Result or Table from exact.display"


@pytest.mark.parametrize("name", FUNCTIONS)
def test_a_list_of_results_is_a_table(name):
    returned = inspect.signature(OURS[name]).return_annotation
    text = returned if isinstance(returned, str) else inspect.formatannotation(returned)
    if re.match(r"(collections\.abc\.)?(list|tuple|Sequence)\[", text):
        assert not set(re.findall(r"\w+", text)) & set(OURS), f"{name} must return Results"


def _callables():
    for name, each in OURS.items():
        if inspect.isfunction(each):
            yield pytest.param(each, id=name)
        else:
            members = {key: getattr(each, key) for key in vars(each) if not key.startswith("_")}
            for key, member in members.items():
                if inspect.isroutine(member) and inspect.isfunction(inspect.unwrap(member)):
                    yield pytest.param(member, id=f"{name}.{key}")


@pytest.mark.parametrize("function", list(_callables()))
def test_no_keyword_is_hidden(function):
    parameters = inspect.signature(function).parameters.values()
    assert not [each for each in parameters if "Unpack" in str(each) or "*<class" in str(each)]


def test_help_names_and_explains_eps():
    page = pydoc.render_doc(exact.solve)
    assert "eps=None" in page
    assert page.count("eps: Both error rates") == 1
    assert "**options" not in page


def test_the_signature_takes_what_the_function_takes():
    signature = inspect.signature(exact.limit)
    assert signature.bind("CCD", "scoring", vary="ea", ei=0).arguments["vary"] == "ea"
    for refusing in (signature.bind, exact.limit):
        with pytest.raises(TypeError, match="epsilon"):
            refusing("CCD", "scoring", epsilon=0)


def test_a_result_is_shown_without_loading_a_large_library():
    program = """
import sys, exact
assert not [name for name in sys.modules if name.startswith("exact.")]
found = exact.solve("gDisc", "image-scoring")
repr(found), found._repr_html_()
assert not {"sympy", "pandas", "IPython", "matplotlib", "numpy"} & set(sys.modules)
"""
    subprocess.run([sys.executable, "-c", program], check=True)
