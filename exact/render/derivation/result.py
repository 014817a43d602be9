"""A finished derivation, and the forms in which it can be written."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path

from exact.errors import InputError
from exact.files import PathLike, is_standard_output, write_whole
from exact.render.latex.document import Document, check_label
from exact.render.latex.pdf import write_pdf


@dataclass(frozen=True)
class Derivation:
    """Made by `derive`. A notebook shows it as it is.

    >>> exact.derive(model="L3", title="The third norm").save("appendix.tex")[0].name
    'appendix.tex'
    """

    title: str
    _document: Document = field(repr=False, hash=False)

    def renamed(self, symbols: Mapping[str, str] | None) -> Derivation:
        r"""Return it in your own symbols, as in `{"ei": r"\mu", r"\Phi": "h", "b": "B"}`.

        A key is a name or an old symbol. Two things are never given one symbol.
        """
        return Derivation(self.title, self._document.renamed(symbols)) if symbols else self

    def latex(self, *, fragment: bool = False, label: str | None = None) -> str:
        r"""Return a whole document, or a section for `\input` that needs amsmath and booktabs.

        The section gets the `label`, and its equations `label:1`, `label:2` and so on.
        """
        check_label(label)
        return self._document.latex(self.title, fragment=fragment, label=label)

    def markdown(self) -> str:
        """Return it as Markdown, with formulas between dollar signs for Jupyter and GitHub."""
        return self._document.markdown(self.title)

    def save(
        self, path: PathLike, *, fragment: bool = False, pdf: bool = False, label: str | None = None
    ) -> list[Path]:
        """Write the LaTeX to `path`, and with `pdf` compile it. Returns the files written."""
        if is_standard_output(path) and not pdf:
            write_whole(path, self.latex(fragment=fragment, label=label))
            return []
        target = check_target(path)
        write_whole(target, self.latex(fragment=fragment, label=label))
        return [target, write_pdf(target, self.latex())] if pdf else [target]

    _repr_markdown_ = markdown


def check_target(path: PathLike) -> Path:
    target = Path(path)
    if target.suffix.lower() == ".pdf":
        raise InputError(
            f"{target} would hold LaTeX; name a .tex file, and ask for a PDF beside it"
        )
    return target
