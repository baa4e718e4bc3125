"""marks.csv, where the instructor gives marks by hand. Grading adds rows, and removes none."""

import codecs
import csv
import io
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path

from . import CourseError, files
from .sets import ProblemSet

COLUMNS = ["student", "set", "question", "points", "out_of", "comment", "answer"]
Key = tuple[str, str, str]  # the student as a CSV shows the name, the set and the question's name


@dataclass
class Mark:
    """Points, or just a comment, and a digest of the answer that they were given to."""

    points: float | None
    comment: str
    answer: str


def key(student: str, name: str, question: str) -> Key:
    """Return what a mark is filed under. A spreadsheet may drop our apostrophe, or keep it."""
    return files.as_text(student.strip()), name, question


def answer_digest(text: str) -> str:
    """Identify an answer, in a form that a spreadsheet will not turn into a number."""
    return f"v{files.digest(text)[:8]}"


def _core(student: str) -> str:
    """Return what is left of a name once a spreadsheet has made 007 into 7, and Zoë into Zo?."""
    return re.sub(r"[^A-Za-z0-9]", "", student).lstrip("0")


def _decode(content: bytes) -> str:
    if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return content.decode("utf-16", "replace")
    try:
        return content.decode("utf-8-sig")
    except UnicodeDecodeError:
        return content.decode("cp1252", "replace")


class Marks:
    """The file, as a spreadsheet may have saved it: sorted, with semicolons, with more columns."""

    def __init__(self, path: Path, sets: dict[str, ProblemSet], answers: Mapping[Key, str]) -> None:
        """Read the file, given the digest of each answer of the class."""
        self.path, self._sets, self._answers = path, sets, answers
        text = _decode(path.read_bytes()) if path.exists() else ""
        self._delimiter = max(",;\t", key=text.lstrip().partition("\n")[0].count)
        try:
            rows = list(csv.reader(io.StringIO(text, newline=""), delimiter=self._delimiter))
        except csv.Error as error:
            raise CourseError(f"{path} cannot be read as CSV: {error}.") from None
        filled = [(n, row) for n, row in enumerate(rows, 1) if "".join(row).strip()]
        self._header = filled[0][1] if filled else []
        self._columns = [name.strip().lower() for name in self._header]
        if filled and (lost := [name for name in COLUMNS[:4] if name not in self._columns]):
            raise CourseError(f"{path} has no column {lost[0]!r} in its first row.")
        added = [name for name in COLUMNS if name not in self._columns]
        self._header, self._columns = self._header + added, self._columns + added
        self._saved = [row + [""] * (len(self._columns) - len(row)) for _, row in filled[1:]]
        named = {files.as_text(row[self._columns.index("student")].strip()) for row in self._saved}
        self._unnamed = [place for place in answers if place[0] not in named]
        self._rows: list[list[str]] = []
        self._row_of: dict[Key, list[str]] = {}
        self.given: dict[Key, Mark] = {}
        for number, row in filled[1:]:
            try:
                self._take(row)
            except ValueError as error:
                raise CourseError(f"{path}, row {number}: {error}. Nothing was changed.") from None

    def _take(self, row: list[str]) -> None:
        if "".join(row[len(self._columns) :]).strip():
            raise ValueError("it has more cells than there are columns. Quote any commas")
        self._rows.append(row := row + [""] * (len(self._columns) - len(row)))
        cell = {name: row[self._columns.index(name)].strip() for name in COLUMNS}
        if cell["set"] not in self._sets:
            raise ValueError(f"there is no set {cell['set']!r}")
        questions = self._sets[cell["set"]].questions.values()
        question = next((q for q in questions if cell["question"] in (q.name, str(q.number))), None)
        if question is None:
            raise ValueError(f"{cell['set']} has no question {cell['question']!r}")
        try:
            points = float(cell["points"].replace(",", ".")) if cell["points"] else None
        except ValueError:
            raise ValueError(f"the points, {cell['points']!r}, are not a number") from None
        if points is not None and not 0 <= points <= question.points:
            raise ValueError(f"{points:g} points is not between 0 and {question.points:g}")
        place = key(cell["student"], cell["set"], question.name)
        if place not in self._answers and (meant := self._meant(place, cell["answer"])):
            place, row[self._columns.index("student")] = meant, meant[0]
        if points is not None and not cell["answer"]:  # from now on, a change will be noticed
            cell["answer"] = row[self._columns.index("answer")] = self._answers.get(place, "")
        earlier = self.given.get(place)
        if earlier and earlier.points is not None and points is not None:
            raise ValueError(f"{cell['student']} already has a mark for this question")
        if earlier is None or earlier.points is None:
            self.given[place] = Mark(points, cell["comment"], cell["answer"])
            self._row_of[place] = row

    def _meant(self, place: Key, answer: str) -> Key | None:
        """Find the one student whose name has been garbled into this row's."""
        fits = [
            other
            for other in self._unnamed
            if other[1:] == place[1:]
            and _core(other[0]) == _core(place[0])
            and (answer == self._answers[other] if answer else _core(place[0]))
        ]
        return fits[0] if len(fits) == 1 else None

    def ask_for(self, proofs: Iterable[Key]) -> None:
        """See that each proof has a row. An unmarked row follows the latest version of it."""
        for place in proofs:
            answer = self._answers[place]
            if place not in self.given:
                most = self._sets[place[1]].questions[place[2]].points
                cells = dict(zip(COLUMNS, [*place, "", f"{most:g}", "", answer], strict=True))
                self._take([cells.get(name, "") for name in self._columns])
            elif self.given[place].points is None:
                self._row_of[place][self._columns.index("answer")] = answer
        if self._rows != self._saved or not self.path.exists():
            text = io.StringIO()
            csv.writer(text, delimiter=self._delimiter).writerows([self._header, *self._rows])
            files.write(self.path, text.getvalue(), "utf-8-sig")  # Excel needs the mark for accents
