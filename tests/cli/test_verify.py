import pytest

from exact.render.claims import summary_text

CLAIMS = """\
import exact

@exact.claim_group("mine", "Table 2")
def mine():
    print("chatter")
    (one,) = exact.solve("gDisc", "scoring-standing")
    yield exact.Claim.about_range("Stable above 8.48 – Φ.", one.stable, "8.48", detail="range")
    yield exact.Claim.about_value("Cooperation.", "0.99", one.cooperation, detail="cooperation")
"""


@pytest.fixture
def source(tmp_path):
    def save(text, encoding="utf-8"):
        path = tmp_path / "claims.py"
        path.write_bytes(text.encode(encoding))
        return path

    return save


def test_json_has_the_promised_keys(cli):
    claims = cli("verify table1.range --json --jobs 1").json["claims"]
    assert len(claims) == 22
    assert {"id", "location", "statement", "verdict", "printed", "found", "reason"} <= set(
        claims[0]
    )
    assert "table1.range/CCD:+-,+-,++" in [claim["id"] for claim in claims]


@pytest.mark.parametrize(
    ("selector", "count"),
    [("table1", 66), ("TABLE1.phi", 22), ("'closed-form.*'", 8), ("monotone/above unique", 2)],
)
def test_selecting_claims(cli, selector, count):
    assert len(cli(f"verify --json --jobs 1 {selector}").json["claims"]) == count


def test_several_cores_give_the_same_verdicts(cli):
    assert cli("verify table1 --json --jobs 2").json == cli("verify table1 --json --jobs 1").json


def test_strict_fails_only_on_a_refuted_claim(cli):
    lines = ("table1.phi", "table1.phi --strict", "table1.range --strict")
    assert [cli(f"verify {line}").status for line in lines] == [0, 1, 0]


def test_the_default_output_fits_two_screens(paper_claims):
    lines = summary_text(paper_claims).splitlines()
    assert len(lines) <= 100
    assert max(map(len, lines)) <= 100


def test_unknown_names_are_refused(cli):
    assert cli("verify tabel1.phi").is_refusal("tabel1.phi", "table1.phi")
    assert cli("verify unique/nothing").is_refusal("unique/nothing")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_users_own_claims(cli, source, encoding):
    claims = cli("verify --json --from", source(CLAIMS.replace("\n", "\r\n"), encoding)).json[
        "claims"
    ]
    assert [(claim["id"], claim["location"], claim["verdict"]) for claim in claims] == [
        ("mine/range", "Table 2", "proved"),
        ("mine/cooperation", "Table 2", "refuted"),
    ]


def test_an_undecided_claim_fails_the_run_and_keeps_the_others(cli, source):
    outcome = cli("verify --all --from", source(CLAIMS + '    raise exact.UndecidedError("why")\n'))
    assert outcome.status == 1
    assert "1 proved, 1 refuted, 1 undecided" in outcome.out


def test_claims_without_a_detail_still_get_distinct_ids(cli, source):
    text = CLAIMS.replace(', detail="range"', "").replace(', detail="cooperation"', "")
    claims = cli("verify --json --from", source(text)).json["claims"]
    assert [claim["id"] for claim in claims] == ["mine", "mine/2"]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("", ["no claims"]),
        ("import exact\ndef (:\n", ["line 2"]),
        ("import sys\nsys.exit(0)\n", ["line 2", "SystemExit"]),
        (CLAIMS.replace("gDisc", "xDisc"), ["line 6", "xDisc"]),
        (CLAIMS.replace("one.stable", "one.stabel"), ["line 7", "stabel"]),
        (CLAIMS.replace("yield ", ""), ["yields no claim"]),
        (CLAIMS + "    yield True\n", ["not a Claim"]),
        (CLAIMS + CLAIMS.replace("def mine", "def again"), ["have the id 'mine'"]),
        (CLAIMS.replace('("mine", "Table 2")', ""), ["needs an id"]),
    ],
)
def test_a_faulty_file_gets_one_line(cli, source, text, words):
    outcome = cli("verify --from", source(text.replace('print("chatter")', "pass")))
    assert outcome.is_refusal("claims.py", *words), outcome


def test_a_missing_file(cli, tmp_path):
    assert cli("verify --from", tmp_path / "absent.py").is_refusal("absent.py")
