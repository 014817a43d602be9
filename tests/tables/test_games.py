"""`check` and `vectors` on each population of a game."""

from fractions import Fraction
from pathlib import Path

import pytest

import exact

EXAMPLES = Path(__file__).parents[2] / "examples"
JUDGING, HAWKS = EXAMPLES / "judging_game.toml", EXAMPLES / "hawk_dove.toml"


@pytest.mark.parametrize("suffix", ["csv", pytest.param("json", marks=pytest.mark.slow)])
@pytest.mark.parametrize(
    "options",
    [
        f"--model {JUDGING} --rule Disc",
        f"--model {JUDGING} --rules AllD,Disc",
        f"--model {JUDGING} --rules AllD,Disc --ratio 5",
        f"--model {JUDGING} --fixed-shares",
        f"--model {JUDGING} --fixed-shares --ratio 3 --set y=1/4",
        f"--model {HAWKS} --rule Dove",
        f"--model {HAWKS} --rules Hawk,Dove",
        f"--model {HAWKS} --fixed-shares",
        "--norm stern-judging --rules AllD,Disc",
        "--model L3 --rules AllD,Disc --fixed-shares",
    ],
)
def test_check_reads_back_what_vectors_writes(options, suffix, cli, tmp_path):
    path = tmp_path / f"cases.{suffix}"
    assert cli(f"vectors --count 2 {options} -o", path).out.startswith("Wrote 2")
    if suffix == "csv":
        assert cli(f"check {options}", path).out.endswith("all right.\n")


def checked(tmp_path, text, **options):
    (path := tmp_path / "mine.csv").write_text(text)
    return exact.check(path, digits=4, **options)


def test_wrong_shares_and_verdicts_are_found(tmp_path):
    text = "v,k,x_Hawk,restoring,stable\n2,8,0.250,yes,yes\n2,5,0.450,no,yes\n5,2,NaN,no,yes\n"
    found = checked(tmp_path, text, model=HAWKS, rules="Hawk,Dove")
    assert [(cell.line, cell.column, cell.exact) for cell in found.wrong] == [
        (3, "x_Hawk", "0.4"),
        (3, "restoring", "yes"),
        (4, "stable", "no"),
    ]


def test_shares_are_inputs_under_either_name(tmp_path):
    text = "x_AllC,y,r,gY,pi_AllD\n0,0.5,2,0.3000,0.3000\n0,0.5,4,0.3000,0.3000\n"
    found = checked(tmp_path, text, model=JUDGING, fixed_shares=True, ei=0, ea=Fraction(1, 2))
    assert [float(cell.exact) for cell in found.cells] == [0.5, 0.5, 0.5, 1]


def test_a_row_without_its_ratio_is_refused(tmp_path):
    with pytest.raises(exact.InputError, match="line 2: ratio is missing"):
        checked(tmp_path, "ea,z\n0.1,0.25\n", model=JUDGING, rules="AllD,Disc")


def test_an_open_verdict_leaves_its_row_undecided(tmp_path):
    cycle = exact.Game.of(payoffs={"R": [0, -1, 1], "P": [1, 0, -1], "S": [-1, 1, 0]})
    found = checked(tmp_path, "x_R,restoring\n0.333,yes\n", model=cycle, rules="R,P,S")
    assert (found.undecided, found.wrong) == ((2,), ())
