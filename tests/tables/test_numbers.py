"""How numbers are spelt, and how the decimal mark is settled."""

import pytest

from tests.tables.samples import workbook


def table(first, second="1", delimiter=";"):
    """A table whose A is the two cells B2 and C2."""
    rows = ["f|a|b|supply intercept", f'x|"{first}"|"{second}"|1', "price intercept|1|1|"]
    return "\n".join(rows).replace("|", delimiter)


READ = {
    "+1.5": 1.5, ".5": 0.5, "5.": 5, "1E+03": 1000, "1,5e-3": 0.0015, "0,125": 0.125,
    "1234,567": 1234.567, "−2": -2, "–2,5": -2.5, "- 2": -2, "\xa07\u200b": 7,
    "1,234.5": 1234.5, "1.234,5": 1234.5, "1.234.567": 1234567, "1,234,567": 1234567,
    "1 234": 1234, "1\xa0234,5": 1234.5, "1\u202f234.5": 1234.5, "1'234.5": 1234.5,
    "1’234’567": 1234567, "12,34,567": 1234567, "7%": 0.07, "1,1 %": 0.011, "$1,200.50": 1200.5,
    "-$3": -3, "$-3": -3, "3,5 €": 3.5, "(2.5)": -2.5, "$ (2.5)": -2.5, "($2.5)": -2.5,
    "-": 0, "—": 0, " $-   ": 0, "": 0, "١٢": 12, "१२.५": 12.5, "１．５": 1.5, "5e-324": 5e-324,
    "0e-999": 0,
}  # fmt: skip
REFUSED = [
    "1_0", "nan", "inf", "-Infinity", "0x10", "1/2", "½", "2²", "1 1/2", "1 2", "12 34",
    "1,23,4", "1.2.3", "1,234 567.5", "0 123", "1234 567", "--1", "(-1)", "(1", "1)", "5-", "1e",
    "e5", ".", "%", "50¢", "3 kg", "2024-01-05", "1.5.2024", "1:30", "=1+1", "TRUE", "1\n2",
]  # fmt: skip


@pytest.mark.parametrize("text", READ)
def test_a_number_as_people_write_it(read, text):
    assert read(table(text)).A[0, 0] == READ[text]


@pytest.mark.parametrize("text", REFUSED)
def test_what_is_not_a_number_is_refused(refusal, text):
    assert f"cell B2: {text!r} is not a number" in refusal(table(text))


@pytest.mark.parametrize("text", ["1e999", "-1e999", "1e-999", "9" * 320])
def test_a_number_that_no_float_holds_is_refused(refusal, text):
    assert "beyond the range" in refusal(table(text))


@pytest.mark.parametrize(
    ("first", "second", "delimiter", "expected"),
    [
        ("1.234", "1", ",", [1.234, 1]),
        ("1,234", "1.234", ",", [1234, 1.234]),
        ("1,234", "0.5", ",", [1234, 0.5]),
        ("1,234", "0,5", ",", [1.234, 0.5]),
        ("1.234", "0,5", ";", [1234, 0.5]),
        ("1.234", "0.5", ";", [1.234, 0.5]),
        ("1,234", "0.5", "\t", [1234, 0.5]),
        ("1,234", "1.000.000", ";", [1.234, 1e6]),
    ],
)
def test_any_cell_settles_the_mark_for_all(read, first, second, delimiter, expected):
    assert read(table(first, second, delimiter)).A[0].tolist() == expected
    assert read(table(second, first, delimiter)).A[0].tolist() == expected[::-1]


def test_the_last_row_settles_the_mark_for_the_first(read):
    assert read(table("1.234") + "\nprice slope;-1;-0,5").A[0, 0] == 1234


@pytest.mark.parametrize("delimiter", [";", "\t"])
@pytest.mark.parametrize(
    ("text", "point", "comma"), [("1.234", 1.234, 1234), ("1,234", 1234, 1.234)]
)
def test_with_no_evidence_the_reader_asks(read, refusal, delimiter, text, point, comma):
    data = table(text, "1", delimiter)
    assert f"cell B2: '{text}' is {point} with a decimal point" in refusal(data)
    assert "--decimal" in refusal(data)
    assert [read(data, decimal=mark).A[0, 0] for mark in ".,"] == [point, comma]


def test_between_commas_a_lone_comma_marks_thousands_and_the_reader_says_so(read):
    with pytest.warns(UserWarning, match="cell B2: '1,234' was read as 1234"):
        assert read(table("1,234", "1", ",")).A[0, 0] == 1234
    assert read(table("1,234", "1.234", ","), decimal=",").A.tolist() == [[1.234, 1234]]


def test_mixed_marks_name_both_cells(refusal):
    assert "cell C2: '2.5' has a decimal point, but '1,5' in B2" in refusal(table("1,5", "2.5"))
    assert "cell C2: '1.234' has a decimal point" in refusal(table("0,5", "1.234", ","))
    assert "but decimal is ','" in refusal(table("1.5"), decimal=",")


def test_in_a_workbook_the_mark_bears_on_text_alone(read, refusal):
    assert read(workbook(B2="1,5", C2=1.234)).A[0].tolist() == [1.5, 1.234]
    assert "cell B2: '1.234' is 1.234 with" in refusal(workbook(B2="1.234"))
    assert read(workbook(B2="1.234", C2=1.234), decimal=",").A[0].tolist() == [1234, 1.234]
