"""Encodings, line ends, delimiters and quotes."""

import pytest

from tests.tables.samples import VILLAGE, changed, contents

SEMICOLONS = VILLAGE.replace(",", ";").replace(".", ",")
FORMS = {
    "clean": VILLAGE,
    "no last line end": VILLAGE.strip(),
    "CRLF": changed("\n", "\r\n"),
    "CR": changed("\n", "\r"),
    "CRCRLF": changed("\n", "\r\r\n"),
    "end-of-file mark": VILLAGE + "\x1a",
    "two byte-order marks": "\ufeff\ufeff" + VILLAGE,
    "semicolons": SEMICOLONS,
    "tabs": changed(",", "\t"),
    "bars": changed(",", "|"),
    "declared": "sep=;\n" + SEMICOLONS,
    "declared, unusual": "sep=~\n" + changed(",", "~"),
    "title with commas": "Village, 1850, in bushels, a, b, c, d, e, f, g\nBy me, today\n"
    + SEMICOLONS,
    "title with semicolons": "a;b;c;d;e;f\tg\n\n" + VILLAGE,
    "title with a label": "See, supply intercept, below\n" + SEMICOLONS,
    "title with quotes": '"Big" village, 5" plots\n' + VILLAGE,
    "padded": changed(",", " , "),
    "quoted": "".join('"' + line.replace(",", '","') + '"\n' for line in VILLAGE.splitlines()),
    "padded and quoted": changed("bread", ' "bread" '),
    "trailing delimiters": changed("\n", ",,\n"),
    "trailing delimiters below the header": changed("slope,\n", "slope\n", changed("\n", ",\n")),
    "one trailing delimiter": changed("4,1\n", "4,1,\n"),
    "dropped trailing blanks": changed(",,\n", "\n"),
}


@pytest.mark.parametrize("form", FORMS)
def test_each_form_gives_the_village(read, village, form):
    assert contents(read(FORMS[form])) == contents(village)


@pytest.mark.parametrize("mark", ["", "\ufeff"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be"])
def test_unicode_is_recognised_with_or_without_a_mark(read, encoding, mark):
    text = mark + "村の経済\r\n" + changed("bread,cloth", "خبز,布🧵")
    economy = read(text.encode(encoding))
    assert (economy.goods, economy.b.slope.tolist()) == (("خبز", "布🧵"), [1, 0.5])


@pytest.mark.parametrize(("name", "encoding"), [("café €", "cp1252"), ("хлеб", "cp1251")])
def test_a_guessed_code_page_is_named(read, name, encoding):
    with pytest.warns(UserWarning, match=f"farm.csv.*{encoding}.*{name}.*--encoding") as caught:
        assert read(changed("bread", name).encode(encoding)).goods[0] == name
    assert caught[0].filename.endswith("conftest.py")


@pytest.mark.parametrize(("name", "encoding"), [("żyto", "cp1250"), ("パン", "shift_jis")])
def test_an_encoding_that_is_given_is_used_without_a_warning(read, name, encoding):
    assert read(changed("bread", name).encode(encoding), encoding=encoding).goods[0] == name


def test_a_byte_order_mark_overrules_the_encoding_given(read):
    assert read(changed("bread", "é").encode("utf-8-sig"), encoding="cp1252").goods[0] == "é"


def test_bytes_that_fit_no_encoding_are_refused(refusal):
    assert "line 3 is damaged" in refusal(changed("land", "é").encode("cp1252"), encoding="utf-8")
    assert "line 6 is damaged" in refusal(changed("bread", "éé").encode() + b"\xff")
    assert "--encoding" in refusal(changed("bread", "メ").encode("shift_jis"))
    assert "not text" in refusal(bytes(range(128)))


def test_quotes_keep_delimiters_and_line_breaks_in_a_name(read):
    text = changed("bread,cloth", '"rye, ""dark""\nloaf",5" nails').replace("\n", "\r\n")
    assert read(text).goods == ('rye, "dark"\nloaf', '5" nails')


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (changed("land,3", 'land,"3'), "cell B3: a quotation mark opens"),
        (changed("labour", '"labour', changed("land", '"land"')), "cell A2: a quotation mark"),
        (changed("land,3", 'land,"3"4'), """cell B3: '"3"4' is not a number"""),
        (changed("land,3,1,", "land,3,"), "cell E3: row 3 is ragged: it has 4 cells"),
        (changed("12,9,,", "12"), "cell C4: row 4 is ragged"),
        (changed("0.5", "0,5"), "cell F3: row 3 is ragged: it has 6 cells"),
        (changed("12,9,,", "12,5,9,,"), "cell D4: a price row has no supply"),
        ("f,supply intercept,a,b\nx,4,1,5,\ny,6,3,1\nprice intercept,,1,2", "row 2 is ragged"),
        ("f,supply intercept,a,b\nx,4,1\nprice intercept,,1,2", "row 2 is ragged"),
        ("f,a,supply intercept,supply slope\nx,1,5,4,\nprice intercept,3,,", "row 2 is ragged"),
    ],
)
def test_a_row_that_is_out_of_line_is_refused(refusal, text, message):
    assert message in refusal(text)


def test_cells_are_counted_as_the_file_has_them(refusal):
    table = changed("3,1", "3,x", changed("bread", '"a\nb"'))
    offset = "title\n\n" + "," + changed("\n,b", "\nb", changed("\n", "\n,", table))
    assert "cell D5: 'x'" in refusal(offset)
    assert "cell D5: 'x'" in refusal(offset.replace("\n", "\r\r\n"))
