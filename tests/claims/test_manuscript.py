"""Claims in a manuscript: what is checked, what is reported, and what is refused."""

import json
import shutil
from pathlib import Path

import pytest

import exact
from exact.claims.manuscript import settings, source

EXAMPLES = Path(__file__).parents[2] / "examples"
USE = r"""% exact use --model judging.toml --for "0<e<1" --for "0<u<1/2" --let '\mu=u'"""
PAPER = (
    USE
    + r"""
\begin{equation}
  k = (1 - e)(1 - 2\mu).  % exact define
\end{equation}
\begin{equation}
  g^* = \frac{1 - \mu}{1 + e - 2e\mu}.  % exact
\end{equation}
Discriminators are stable just if $b/c > 1/k$.  % exact iff stable
At the default errors the threshold is $1.063$.  % exact value lower 1.063
"""
)
ALGEBRA = '% exact use --for "0<x<1" --for "0<y<1"\n'


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    shutil.copy(EXAMPLES / "stern_judging.toml", "judging.toml")


def checked(text):
    Path("paper.tex").write_bytes(text if isinstance(text, bytes) else text.encode())
    return exact.verify(source="paper.tex")


def verdicts(text):
    """The verdict at each line, or the message if the comment there has a mistake."""
    claims = checked(text)
    return {
        int(claim.location.rpartition(":")[2]): (
            claim.reason if claim in claims.mistakes else str(claim.verdict)
        )
        for claim in claims
    }


def test_a_true_manuscript_is_proved(cli):
    Path("paper.tex").write_text(PAPER)
    found = cli("verify --from paper.tex --strict --json").json
    assert [(claim["location"], claim["verdict"]) for claim in found["claims"]] == [
        (f"paper.tex:{line}", "proved") for line in (6, 8, 9)
    ]
    assert found["unchecked"] == found["mistakes"] == []


@pytest.mark.parametrize(
    ("old", "new", "line"),
    [
        ("1 + e - 2e", "1 + e + 2e", 6),
        (r"(1 - 2\mu)", r"(1 - 3\mu)", 8),
        ("b/c >", "b/c <", 8),
        ("1.063", "1.062", 9),
        ("$1.063$", "$1.064$", 9),
        ("$1.063$", "$1.0631$", 9),
        ("$1.063$", "$11.063$", 9),
        ("$1.063$", "$-1.063$", 9),
    ],
)
def test_one_wrong_sign_or_digit_refutes_its_line(old, new, line):
    expected = dict.fromkeys((6, 8, 9), "proved") | {line: "refuted"}
    assert verdicts(PAPER.replace(old, new)) == expected


def test_a_refuted_condition_comes_with_the_true_one():
    (_, refuted, _) = checked(PAPER.replace(r"(1 - 2\mu)", r"(1 - 3\mu)"))
    condition = refuted.reason.partition("The true condition, proved for the whole range: ")[2]
    assert "\\mu" in condition
    assert verdicts(f"{USE}\n${condition}$ % exact iff stable") == {2: "proved"}


def test_a_refuted_formula_has_a_counterexample_and_the_true_one(cli):
    Path("paper.tex").write_text(PAPER.replace("1 + e - 2e", "1 + e + 2e"))
    outcome = cli("verify --from paper.tex")
    verdict, evidence, remark = outcome.out.splitlines()[:3]
    assert verdict.startswith("paper.tex:6: refuted: ")
    assert evidence.startswith("  found at e = 1/2, u = 1/3: g = 4/7")
    formula = remark.partition("whole range: ")[2]
    assert formula == r"g^* = \frac{1 - \mu}{1 + e - 2 e \mu}"
    assert (outcome.status, cli("verify --from paper.tex --strict").status) == (0, 1)
    assert verdicts(f"{USE}\n${formula}$ % exact") == {2: "proved"}


def test_the_example_is_proved_from_any_folder():
    claims = exact.verify(source=EXAMPLES / "manuscript.tex")
    assert [str(claim.verdict) for claim in claims] == ["proved"] * 7
    assert claims.unchecked == []


# Each is true, and is false with a 3 in place of the @, which stands for 2.
DISPLAYS = r"""
$x + x = @x$ % exact
--
$x = 5$, and $y$$(x+1)^2 = x^2 + @x + 1$ % exact
--
\( x + x
   = @x \). % exact
--
$$ x + x = @x $$
% exact
--
\[ x + x = 2x = @y x/y < 2 \] % exact
--
\begin{equation} % exact
  x + x = @ (1 - y)
  x + 2xy , \label{a} \end{equation}
--
\begin{equation} (x + x, y) = \left(\displaystyle \frac{@x^2}{x}, y\right). % exact
\end{equation}
--
\begin{equation} \left [ \begin{array}{c} x \vspace{-2mm}\cr
  y \end{array} \right ] = \frac{1}{Z}\left [ \begin{array}{c} 2x \\[1ex] % exact
  @y \end{array} \right ], \end{equation}
where $Z = 1 + 1$. % exact define
--
\[ \begin{pmatrix} x + x \\ y \end{pmatrix} = (@x, y)^\top \] % exact
--
\begin{eqnarray} \left \{ \begin{array}{rcl}
  x + x &=& @x, \vspace{-2mm}\cr
  y &=& y [x + (1 - x)], % exact
\end{array} \right . \label{a} \end{eqnarray}
--
\[ \left\{ \begin{aligned} x + x &= @x \\ y &= y \end{aligned} \right. \] % exact
--
\begin{equation} \begin{split} (x + y)^2 &= x^2 + @xy \\
  &\quad + y^2 % exact
\end{split} \end{equation}
--
\begin{multline} (x - y)^2 = x^2 - \\ % exact
  - @xy + y^2 \end{multline}
--
\begin{align} (x + y)^2 &= x \left( x \right. \nonumber \\ % exact
  & \left. + @y \right) + y^2 \end{align}
--
\begin{align*} & x + x \\
  &= @x % exact
\end{align*}
--
\begin{alignat}{2} x &= x & \qquad y + y &= @y % exact
\end{alignat}
--
\[ x = x, \quad y + y = @y \] % exact
--
\[ x = x \quad\text{and}\quad y + y = @y \] % exact
--
\newcommand{\twice}[1]{#1 + #1} \def\both#1#2{#1#2} \newcommand\scale[1][2]{#1}
$\twice{x} + \both xy = \scale[@] x + \scale xy/2$ % exact
--
\def\be{\begin{equation}} \def\ee{\end{equation}} \def\top{x + x} \let\bottom=x
\be \frac\top\bottom = @ \ee % exact
--
\newenvironment{eq}{\begin{equation}}{\end{equation}}
\begin{eq} x + x = @x \end{eq} % exact
--
\let\old\equation \renewenvironment{equation}{\old}{} \edef\c{\c x} \c
\begin{equation} x + x = @x \end{equation} % exact
--
\[ m = @x + 2 \] % exact
where $m = 2 n_1$ % exact define
and $n_1 := n_2 + 1$ % exact define
and $n_2 \equiv n - 1$ % exact define
and $n = x + 1$. % exact define
--
Half is $@5\%$ of 2. % exact value 1/4 25%
--
It is $@.5\times 10^{-3}$. % exact value x^2 2.5e-3 --set x=1/20
"""


@pytest.mark.parametrize("display", DISPLAYS.split("\n--\n"))
def test_forms_of_display(display):
    assert [*verdicts(ALGEBRA + display.replace("@", "2")).values()] == ["proved"]
    assert [*verdicts(ALGEBRA + display.replace("@", "3")).values()] == ["refuted"]


def test_each_row_of_an_align_has_its_own_verdict_and_number():
    text = r"""\begin{align}
      (x + 1)^2 &= (x + 1)(x + 1) \\  % exact
        &= x^2 + x + 1 \label{slip} \\  % exact
        &= x^2 + 2x + 1 \nonumber \\  % exact
        &< 4 \\  % exact
      y &= 7 \label{open} \\
      y &= 8 \notag \\
    \end{align}
    \begin{equation*} y = 9 \end{equation*} \[ y = 9 \]
    \begin{equation} y = 9 \end{equation}"""
    assert verdicts(ALGEBRA + text) == {3: "proved", 4: "refuted", 5: "proved", 6: "proved"}
    assert exact.verify(source="paper.tex").unchecked == [
        {"location": "paper.tex:7", "label": "open"},
        {"location": "paper.tex:11", "label": None},
    ]
    assert [claim.location for claim in exact.verify("slip", source="paper.tex")] == ["paper.tex:4"]


def test_the_parts_that_fail_are_named():
    (claim,) = checked(ALGEBRA + "$(x, y, x) = (x, x, y)$ % exact")
    assert (claim.printed, claim.reason) == ("y = x", "Part 2 of 3 is refuted, and so is part 3.")


def test_a_symbol_may_be_defined_again():
    text = r"""$k = x$ % exact define
    \[ k = x \] % exact

    Now $k = y$. % exact define
    \[ k = 2y \] % exact
    where $k = y + y$. % exact define
    % exact use --for "0<z<1"
    $z < 1$ % exact"""
    assert verdicts(ALGEBRA + text) == {3: "proved", 6: "proved", 9: "proved"}


@pytest.mark.parametrize(
    ("line", "words"),
    [
        (r"$x = \sum_i y_i$ % exact", r"a sum or product over an index (\sum)"),
        (r"$x = \begin{cases} 1 & y \\ 0 & z \end{cases}$ % exact", "by cases"),
        (r"$x = \begin{pmatrix} 1 & 2 \\ 3 & 4 \end{pmatrix}$ % exact", "several columns"),
        (r"$x \approx 1$ % exact", r"\approx"),
        (r"$x < 1 \quad \text{for all } y$ % exact", "a condition in words"),
        (r"$F(x, y) = 1$ % exact", "a function of several arguments"),
        (r"$(x, y) = (x, y, 1)$ % exact", "2 entries, and the other 3"),
        (r"$(x, y) = 1 + (x, y)$ % exact", "beside a vector"),
        (r"$x = w$ % exact", "unknown name 'w'"),
        (r"$x$ % exact", "compares nothing"),
        (r"Words alone. % exact", "no formula"),
        (r"$x = x$ % exact iif x > 0", "unexpected 'iif"),
        (r"$x = x$ % exact iff", "needs a statement"),
        (r"$x < 1$ % exact define", "SYMBOL = FORMULA"),
        (r"$k = k + 1$ % exact define", "unknown name 'k'"),
        (r"1 % exact value 1", "a name and a number"),
        (r"1 % exact value 1 one", "'one'"),
        (r"$x = x$ % exact --for '0<x", "never closed"),
        (r"$x = x$ % exact --effort", "needs a value"),
        (r"$x = x$ % exact --model absent.toml", "absent.toml"),
        (r"\input{absent}", "finds no file 'absent'"),
    ],
)
def test_a_mistake_is_named_and_stops_nothing_else(cli, line, words):
    Path("paper.tex").write_text(f"{ALGEBRA}{line}\n$x < 1$ % exact\n")
    outcome = cli("verify --from paper.tex")
    (message,) = outcome.err.splitlines()
    assert message.startswith("paper.tex:2: error: ")
    assert words in message
    assert outcome.status == 2
    assert outcome.out.startswith("paper.tex:3: proved")


@pytest.mark.parametrize("options", ["--model absent.toml", "--model L3 --for 0<w<1"])
def test_nothing_is_checked_with_the_options_of_a_faulty_use(options):
    found = verdicts(f"{ALGEBRA}% exact use {options}\n$1 = 1$ % exact\n{ALGEBRA}$x < 1$ % exact")
    assert found.keys() == {2, 3, 5}
    assert found[3] == "this is not checked, because of the mistake at paper.tex:2"
    assert found[5] == "proved"


@pytest.mark.parametrize("flag", ["-o", "--output", "--certificate", "--smtlib", "--coq"])
def test_no_comment_writes_a_file(flag):
    found = checked(f"{ALGEBRA}$x < 1$ % exact --effort 1 {flag} written\n")
    assert "is no option here" in found.mistakes[0].reason
    assert not Path("written").exists()


def test_a_comment_may_change_the_options():
    text = r"""The ends are 8.230--12.53. % exact value lower 8.230
    % exact value upper 12.53
    It is 0.9340. % exact value cooperation 0.9340 --beta-down 1/2
    It is 0.9340. % exact value cooperation 0.9340 --beta-down 1/2 --norm scoring-standing
    $\epsilon_{\rm i} = 1/10$ % exact --ei 0.1"""
    use = '% exact use --rule gDisc --norm image-scoring --for "0<ei<1/2"\n'
    assert verdicts(use + text) == dict.fromkeys((2, 3, 4, 6), "proved") | {5: "refuted"}


def test_a_value_needs_one_equilibrium():
    Path("two.toml").write_text('unknowns = { x = [0, 1] }\nflow = { x = "(1 - 4*x)*(3 - 4*x)" }')
    found = verdicts(
        "% exact use --model two.toml\n0.25 % exact value x 0.25\n"
        "0.25 % exact value x 0.25 --if attracting\n0.25 % exact value x 0.25 --if 'x > 1'"
    )
    assert "choose one with --if" in found.pop(2)
    assert found == {3: "proved", 4: "refuted"}


@pytest.mark.parametrize("encoding", ["latin-1", "utf-8-sig", "utf-16"])
def test_a_manuscript_as_people_save_it(encoding):
    text = r"""Café, at 5\% % exact value 1/20 5%
    % $x = 2$ % exact
    \def\a{\a@b} \a %% exact use --model absent
    \begin{verbatim}
    $x = 2$ % exact
    \end{verbatim}
    \verb|$ % exact| \url{a%20b} costs \$1, and $x < 1$ \\% exact
    \iffalse \ifx ab \fi $x = 2$ % exact
    \else $x < 1$ % exact
    \fi \begin{comment} \input{paper}
    \end{comment} \end{document}
    $x = 2$ % exact"""
    saved = (ALGEBRA + text).replace("\n", "\r\n").encode(encoding)
    assert verdicts(saved) == dict.fromkeys((2, 8, 10), "proved")


def test_inputs_are_followed_and_the_model_is_built_once(monkeypatch):
    Path("text/parts").mkdir(parents=True)
    shutil.move("judging.toml", "text")
    Path("text/macros.tex").write_text(r"\newcommand{\flip}{\mu}")
    Path("text/parts/one.tex").write_text(PAPER.replace(r"\mu", r"\flip"))
    Path("text/main.tex").write_text("\\input macros\n\\include{parts/one}\\input{parts/one.tex}")
    built, build = [], settings.model_of
    monkeypatch.setattr(settings, "model_of", lambda name: built.append(name) or build(name))
    claims = exact.verify(source="text/main.tex")
    assert [(claim.location, str(claim.verdict)) for claim in claims] == [
        (f"{Path('text/parts/one.tex')}:{line}", "proved") for line in (6, 8, 9)
    ]
    assert len(built) == 1


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (r"\input{paper}", "paper.tex:1: paper.tex inputs itself"),
        (r"\def\a{\b}\newcommand{\b}{x\a}" + "\n$\\a$", r"paper.tex:2: the macro \a calls itself"),
        (r"\def\a#1{#1#1}\a\a", "calls itself"),
        (r"\def\a#1{#1#1#1#1}" + r"\a{" * 20 + "x" + "}" * 20, "tokens"),
        (r"\input{0}", "15 deep"),
        ("x" * (source.MAX_BYTES + 1), "2,000,000 bytes"),
        (r"\def\a{x", "paper.tex:1: the } that ends"),
    ],
    ids=range(7),
)
def test_what_has_no_end_is_refused(cli, monkeypatch, text, words):
    monkeypatch.setattr(source, "MAX_EXPANDED_TOKENS", 20_000)
    for depth in range(20):
        Path(f"{depth}.tex").write_text(rf"\input{{{depth + 1}}}")
    Path("paper.tex").write_text(text)
    assert cli("verify --from paper.tex").is_refusal(words)


def test_a_doubtful_reading_is_warned_of_at_its_line():
    with pytest.warns(UserWarning, match="paper.tex:2: .*read as"):
        checked(ALGEBRA + "$x(y) = xy$ % exact")


@pytest.mark.slow
def test_report_and_macros_take_a_manuscript(cli):
    text = PAPER + r"\begin{equation} g = 1 \label{eq:open} \end{equation}"
    Path("paper.tex").write_text(text)
    assert exact.macros("paper.tex").values == {"lower": "1.063"}
    assert cli("report --from paper.tex -o out.tex").status == 0
    assert "paper.tex:10, eq:open" in Path("out.tex").read_text()
    for command in ("report", "macros"):
        assert cli(f"{command} --from paper.tex -o paper.tex").is_refusal("part of the manuscript")
    Path("paper.tex").write_text(text + "\n$g = w$ % exact")
    for command in ("report -o out.tex", "macros", "verify --json"):
        outcome = cli(f"{command} --from paper.tex")
        assert (outcome.status, outcome.err[:20]) == (2, "paper.tex:11: error:")
    assert [each["location"] for each in json.loads(outcome.out)["mistakes"]] == ["paper.tex:11"]
