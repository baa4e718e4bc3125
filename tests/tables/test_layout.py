"""Where the labels, names and numbers may stand."""

import pytest

from tests.tables.samples import VILLAGE, changed, contents

HEADER, LABOUR, LAND, INTERCEPT, SLOPE = VILLAGE.splitlines(keepends=True)


def columns(*order):
    rows = [[*line.split(","), ""] for line in VILLAGE.splitlines()]
    return "".join(",".join(row[j] for j in order) + "\n" for row in rows)


FORMS = {
    "labels in any case": changed("supply ", " Supply_", changed("price ", "PRICE  ")),
    "labels as R writes them": changed("supply ", "supply.", changed(",,", ",NA,NA")),
    "a no-break space in a label": changed("price ", "price\xa0"),
    "blank rows": "\n,,,\n" + changed("\n", "\n , \n\n"),
    "blank columns": columns(-1, -1, 0, -1, 1, 2, -1, 3, 4, -1),
    "a title": "The village,,,,\nYear,1850\n\n" + VILLAGE,
    "price rows first": HEADER + SLOPE + INTERCEPT + LABOUR + LAND,
    "supply columns first": columns(0, 4, 3, 1, 2),
    "names last": columns(3, 4, 1, 2, 0),
    "a blank corner": changed("factor", ""),
    "a blank corner, offset": changed("factor", "", columns(-1, 0, 3, 1, 2, 4)),
    "another corner": changed("factor", "input \\ good"),
}


@pytest.mark.parametrize("form", FORMS)
def test_each_layout_gives_the_village(read, village, form):
    assert contents(read(FORMS[form])) == contents(village)


def test_a_blank_in_A_is_zero(read):
    assert read(changed("land,3,1", "land,, ")).A.tolist() == [[1, 2], [0, 0]]


def test_slopes_that_are_absent_or_all_blank_are_zero(read):
    fixed_b, fixed_c = read(columns(0, 1, 2, 3)), read(changed(SLOPE, ""))
    assert (fixed_b.alpha, fixed_b.beta, fixed_c.alpha, fixed_c.beta) == (1, 0, 0, 0.5)
    with pytest.warns(UserWarning, match="cell B5: every price slope is blank"):
        assert contents(read(changed("-1,-2", ","))) == contents(fixed_c)


def test_names_are_trimmed_and_composed_and_may_be_numbers(read):
    economy = read(changed("bread,cloth", " cafe\u0301 ,007", changed("labour", "1850")))
    assert (economy.goods, economy.factors) == (("caf\xe9", "007"), ("1850", "land"))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (changed("6,0.5", ",0.5"), "cell D3: the supply intercept of 'land' is missing"),
        (changed("6,0.5", "-,0.5"), "cell D3: the supply intercept of 'land' is missing"),
        (changed("12,9", "12,"), "cell C4: the price intercept of 'cloth' is missing"),
        (changed("0.5", ""), "cell E3: the supply slope of 'land' is missing. Write 0"),
        (changed("-1,-2", ",-2"), "cell B5: the price slope of 'bread' is missing"),
        (changed("12,9", "12,nine"), "cell C4: 'nine' is not a number"),
        (changed("cloth", "bread "), "cell C1: 'bread' is repeated: it is also in B1"),
        (changed("land", "labour"), "cell A3: 'labour' is repeated: it is also in A2"),
        (changed("bread,cloth", "\xe9,e\u0301"), "cell C1: 'é' is repeated"),
        (VILLAGE + "Price_Slope,-3,-4,,", "cell A6: 'price slope' is repeated"),
        (columns(0, 1, 2, 3, 3), "cell E1: 'supply intercept' is repeated"),
        (changed("land", ""), "cell A3: the name is blank"),
        (changed("land", "la\x1bnd"), "cell A3: the name 'la\\x1bnd' holds a control"),
        (changed("land", "supply slope"), "cell A3: 'supply slope' is the label of a column"),
        (changed("cloth", ""), "cell C2: column C has no heading"),
        (
            changed("price slope", "price slop"),
            "cell A5: is 'price slop' meant to be 'price slope'",
        ),
        (changed("slope,-1,-2,,", "slop,-1,-2"), "cell A5: is 'price slop' meant"),
        (changed("slope,-1,-2,,", "slop,-1,-2,0,0"), "cell A5: is 'price slop' meant"),
        (changed("supply slope", "suply slope"), "cell E1: is 'suply slope' meant"),
        (changed("supply intercept", "supply intercpt"), "cell D1: is 'supply intercpt' meant"),
        (changed(INTERCEPT, ""), "there is no row 'price intercept'"),
        (HEADER + INTERCEPT, "there is no row for a factor"),
        (columns(0, 3, 4), "row 1: the header names no good"),
        (columns(0, 1, 2), "no header found"),
        ("\n ,\n", "there is nothing in it"),
        (VILLAGE + "Total,4,3,10,1.5", "cell A6: 'Total' looks like a total"),
        (VILLAGE + "\nboth,4,3,,", "cell D7: the supply intercept of 'both' is missing"),
        (HEADER + INTERCEPT + LABOUR + "water,,,,", "cell D4: the supply intercept of 'water'"),
        (HEADER + "\nwater,,,,\n" + LAND + INTERCEPT, "cell D3: the supply intercept of 'water'"),
        (LABOUR + HEADER + LAND + INTERCEPT, "row 1: these numbers are above the header"),
        (SLOPE + HEADER + LAND + INTERCEPT, "row 1: these numbers are above the header"),
        ("good,land,price intercept\nbread,1,12\nsupply intercept,4,", "table is transposed"),
    ],
)
def test_a_fault_is_named_with_its_cell(refusal, text, message):
    assert message in refusal(text)


def test_notes_below_the_table_are_passed_over_with_a_warning(read, village):
    with pytest.warns(UserWarning, match="cell A7: 'Source: the parish' and any rows below"):
        economy = read(VILLAGE + "\nSource: the parish, in winter\nAll in bushels,,,,\n")
    assert contents(economy) == contents(village)


def test_a_total_under_another_name_draws_a_warning(read):
    with pytest.warns(UserWarning, match="cell A6: 'Summe' is the sum of the factors above"):
        read(VILLAGE + "Summe,4,3,10,1.5")


@pytest.mark.parametrize(
    ("old", "new", "letter", "message"),
    [
        ("-2", "2", "B", "cell C5: the price of 'cloth' rises"),
        ("0.5", "-0.5", "C", "cell E3: the supply of 'land' falls"),
    ],
)
def test_a_slope_the_wrong_way_is_read_and_reported(read, old, new, letter, message):
    with pytest.warns(UserWarning, match=f"farm.csv, {message}.*Assumption {letter}"):
        economy = read(changed(old, new))
    assert getattr(economy.check(), letter).holds is False
