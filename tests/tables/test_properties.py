"""Whatever the file, the reader gives the economy that was meant or an InputError."""

import csv
import io
import random
import zipfile
from collections import Counter
from decimal import Decimal

import pytest
from hypothesis import given, reject, settings
from hypothesis import strategies as st

import gewalras as gw
from tests.tables.samples import SHEET, VILLAGE, contents, rezipped, workbook

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

NAMES = ["rye", "a, b", "c; d", 'the "best"', "two\nlines", "хлеб", "米", "2020", "é", "x|y"]
ENCODINGS = ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32-le"]
FAULTS = ["word", "cell lost", "cell gained", "name repeated", "label misspelt", "other mark"]


def draw_table(rng):
    """Return the rows of a table, with Decimals for numbers, and the contents that they mean."""

    def numbers(size, sign=1):
        return [
            sign * Decimal(rng.randrange(1, 10 ** rng.randint(1, 7))).scaleb(-rng.choice(places))
            for _ in range(size)
        ]

    places = rng.choice([[0], [3], [0, 3], [0, 1, 2, 3, 4]])
    m, n = rng.randint(1, 3), rng.randint(1, 3)
    goods, factors = rng.sample(NAMES, n), rng.sample(NAMES, m)
    A = [[rng.choice([value, value, -value, 0]) for value in numbers(n)] for _ in range(m)]
    prices = {"price intercept": numbers(n), "price slope": numbers(n, -1)}
    supplies = {"supply intercept": numbers(m), "supply slope": numbers(m)}
    for curve in prices, supplies:
        if rng.random() < 0.3:
            curve.popitem()
    curves = [*prices.values(), [0] * n][:2] + [*supplies.values(), [0] * m][:2]
    floats = [[list(map(float, row)) for row in rows] for rows in (A, curves)]
    meant = (tuple(goods), tuple(factors), floats[0], *floats[1])

    def label(text):
        return rng.choice([text, text.upper(), f" {text.title()} ", text.replace(" ", "_")])

    def row(name, left, right):
        return [name, *right, *left] if supply_first else [name, *left, *right]

    supply_first = rng.random() < 0.3
    header = row(rng.choice(["factor", "", "input"]), goods, [*map(label, supplies)])
    upper = [row(factors[i], A[i], [v[i] for v in supplies.values()]) for i in range(m)]
    lower = [row(label(k), v, [""] * len(supplies)) for k, v in prices.items()]
    return [header, *(lower + upper if rng.random() < 0.3 else upper + lower)], meant


def spoil(rows, fault, rng):
    """Make a mistake that leaves the meaning as it was, or leaves no meaning."""
    row = rng.choice(rows[1:])
    j = rng.choice([j for j, cell in enumerate(row) if not isinstance(cell, str)])
    if fault == "word":
        row[j] = rng.choice(["n/a", "nan", "1_0", "1/2", "1e999", "3 kg"])
    elif fault == "cell lost":
        del row[j]
        if "slope" in row[0].lower() and not any(row[1:]):
            row.insert(j, "?")  # with no slope left, it would be a sound table of fixed prices
    elif fault == "cell gained":
        row.insert(j, Decimal(5))
    elif fault == "name repeated":
        rows.append(row)
    elif fault == "label misspelt":
        row = rng.choice([rows[0], *(r for r in rows if "price" in r[0].lower())])
        j = rng.choice(
            [j for j, c in enumerate(row) if str(c).strip()[:5].lower() in ("price", "suppl")]
        )
        row[j] = row[j].strip()[:-1]
    elif fault == "other mark":
        row[1:3] = "0.5", "0,5"


def save(rows, rng, delimiter, mark):
    group = rng.choice(["", " ", "\xa0", "'", "," if mark == "." else "."])
    spelling = str.maketrans({",": group, ".": mark, "-": rng.choice("-−")})
    zero, margin = rng.choice(["", "0", "-"]), [""] * rng.choice([0, 0, 2])
    stream = io.StringIO(newline="")
    quoting = rng.choice([csv.QUOTE_MINIMAL, csv.QUOTE_ALL])
    writer = csv.writer(stream, delimiter=delimiter, quoting=quoting)
    writer.writerows(rng.choice([[], [["Farm; north, 1850"], []]]))
    for row in rows:
        cells = [
            c if isinstance(c, str) else f"{c:,f}".translate(spelling) if c else zero for c in row
        ]
        writer.writerows([margin + cells] + [[]] * (rng.random() < 0.1))
    text = stream.getvalue().replace("\r\n", "\n").replace("\n", rng.choice(["\n", "\r\n", "\r"]))
    return text.encode(rng.choice(ENCODINGS))


def test_a_table_however_saved_or_spoilt_is_read_rightly_or_refused(read):
    outcomes = Counter()
    for seed in range(1500):
        rng = random.Random(seed)
        rows, meant = draw_table(rng)
        delimiter, mark = rng.choice(",;\t"), rng.choice(".,")
        fault = rng.choice(FAULTS) if seed % 2 else None
        if fault:
            spoil(rows, fault, rng)
        data = save(rows, rng, delimiter, mark)
        # Between commas the mark is a point by rule, so a file that may not show otherwise says so.
        options = {"decimal": ","} if delimiter == mark else {}
        try:
            assert contents(read(data, **options)) == meant, seed
            outcomes["read"] += 1
        except gw.InputError:
            outcomes[fault or "asked"] += 1
            if not fault:
                assert contents(read(data, decimal=mark)) == meant, seed
    assert outcomes["read"] > 600
    assert all(outcomes[kind] > 5 for kind in (*FAULTS, "asked"))


def test_damaged_bytes_never_raise_anything_else(read):
    book = workbook()
    sheet = zipfile.ZipFile(io.BytesIO(book)).read(SHEET)
    messages = []
    for seed in range(400):
        rng = random.Random(seed)
        data = bytearray([VILLAGE.encode(), VILLAGE.encode("utf-16"), book, sheet][seed % 4])
        for _ in range(rng.randint(1, 3)):
            data[rng.randrange(len(data))] = rng.choice(b'",;\n\0 -e19<>/A' + rng.randbytes(4))
        if seed % 4 == 3:
            data = rezipped(book, {SHEET: data.decode("latin-1")})
        try:
            read(bytes(data))
        except gw.InputError as error:
            messages.append(str(error))
    assert len(messages) > 200
    assert all("farm." in message and "\n" not in message for message in messages)


finite = st.floats(allow_nan=False, allow_infinity=False)
name = st.text(min_size=1, max_size=6) | st.text("a1'\"=-,;\t\n _x", min_size=1, max_size=6)


@settings(max_examples=100)
@given(
    st.lists(finite, min_size=5, max_size=5), name, name, st.sampled_from(["csv", "tsv", "xlsx"])
)
def test_whatever_is_written_comes_back_the_same(tmp_path_factory, v, good, factor, suffix):
    path = tmp_path_factory.getbasetemp() / f"any.{suffix}"
    c, b = gw.Affine(v[1], v[2]), gw.Affine(v[3], v[4])
    economy = gw.Economy([[v[0]]], c, b, goods=[good], factors=[factor])
    try:
        gw.write_economy(economy, path)
    except gw.InputError:
        reject()
    assert contents(gw.read_economy(path)) == contents(economy)
