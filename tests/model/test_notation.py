import pytest

from exact import InputError
from exact.model import notation
from exact.model.notation import Rule, parse_norm, parse_rule, parse_rule_pair


@pytest.mark.parametrize(
    ("text", "levels", "rule"),
    [
        *((text, 3, "CCD") for text in ("CCD", "ccd", " C c D ", "gDisc", "GDISC", "g disc")),
        ("AllC", 3, "CCC"),
        ("all d", 3, "DDD"),
        ("rDisc", 3, "CDD"),
        ("gDisc", 5, "CCCCD"),
        ("rDisc", 5, "CDDDD"),
        ("gDisc", 2, "CD"),
    ],
)
def test_spellings_of_rules(text, levels, rule):
    assert parse_rule(text, levels) == rule


@pytest.mark.parametrize(
    ("text", "levels", "norm"),
    [
        *((text, 3, "+-,+-,++") for text in ("+-,+-,++", " + - , +-, ++", "+−,+–,++", "+-+-++")),
        *((f"Scoring{dash}STANDING", 3, "+-,+-,++") for dash in (*"-–—−‑ _", "--", " - ")),
        *((text, 3, "+-,+-,+-") for text in ("image-scoring", "Image Scoring", "scoring-scoring")),
        ("shunning-judging", 3, "+-,--,-+"),
        ("−−,+-,++", 3, "--,+-,++"),
        ("standing", 2, "+-,++"),
        ("image-scoring", 5, "+-,+-,+-,+-,+-"),
        ("scoring-shunning-standing", 4, "+-,+-,--,++"),
    ],
)
def test_spellings_of_norms(text, levels, norm):
    assert parse_norm(text, levels) == norm


@pytest.mark.parametrize("text", ["", "CCX", "Self", "CCD/CCD/CCD", "C,C,D", None, 7])
def test_bad_rules(text):
    with pytest.raises(InputError, match=r"^rule '"):
        parse_rule(text, 3)


@pytest.mark.parametrize("text", ["", "-", "+-,+-,+", "+-,,+-,++", "scoring-stand", "GB", None])
def test_bad_norms(text):
    with pytest.raises(InputError, match=r"^norm '"):
        parse_norm(text, 3)


def test_a_wrong_length_suggests_the_levels():
    with pytest.raises(InputError, match="is levels = 4 meant"):
        parse_rule("CCCD", 3)
    with pytest.raises(InputError, match="is levels = 2 meant"):
        parse_norm("standing", 3)
    with pytest.raises(InputError, match=r"covers 13 reputations, and there are 3$"):
        parse_rule("C" * 13, 3)


def test_pairs_of_rules():
    for rules in ("gDisc,CDC", "ccd + cdc", ["CCD", "CDC"]):
        assert parse_rule_pair(rules, 3) == ("CCD", "CDC")
    for rules in ("CCD", "CCD,CDC,DDD", "gDisc,CCD", 7, None):
        with pytest.raises(InputError, match="must be two"):
            parse_rule_pair(rules, 3)


@pytest.mark.parametrize("levels", [2, 3, 4])
def test_every_name_reads_back_and_mirroring_twice_changes_nothing(levels):
    rules, norms = notation.all_rules(levels), notation.all_norms(levels)
    assert (len(set(rules)), len(set(norms))) == (2**levels, 4**levels)
    assert [parse_rule(notation.rule_name(rule), levels) for rule in rules] == rules
    assert [parse_norm(notation.norm_name(norm), levels) for norm in norms] == norms
    assert [notation.mirror_norm(notation.mirror_norm(norm)) for norm in norms] == norms


def test_mirror_images():
    assert notation.mirror_rule("CCD") == "DCC"
    assert notation.mirror_norm("+-,+-,++") == "--,-+,-+"


def test_names_of_reputations():
    assert notation.reputation_names(2) == ("G", "B")
    assert notation.reputation_names(3) == ("G", "N", "B")
    assert notation.reputation_names(4) == ("G", "N1", "N2", "B")


def test_rules_that_look_at_the_donor():
    assert notation.self_rule(3) == "DDD/CCC/CCC"
    assert Rule.of("CD").one_context_deviations() == ("DD/CD", "CC/CD", "CD/DD", "CD/CC")
