"""A derivation of the first release, whose text was finished when it was made."""

from dataclasses import dataclass

from exact.render.latex.blocks import Block, Change
from exact.render.latex.document import Document


@dataclass(frozen=True)
class _Finished:
    """A block that has no formulas to rename."""

    as_latex: str
    as_markdown: str

    def latex(self) -> str:
        return self.as_latex

    def markdown(self) -> str:
        return self.as_markdown

    def changed(self, change: Change) -> Block:
        return self


def document_of(latex: str, markdown: str) -> Document:
    _title, _, body = markdown.partition("\n\n")
    return Document([_Finished(latex, body.removesuffix("\n"))])
