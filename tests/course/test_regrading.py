"""Grading again into the same folder: marks by hand, changed files, an interruption, the seed."""

import pytest

from tools.course import CourseError, marks, runner


def fill_in(room, old, new, encoding="utf-8-sig"):
    path = room.target / "marks.csv"
    text = path.read_bytes().decode("utf-8-sig")
    assert old in text
    path.write_bytes(text.replace(old, new).encode(encoding))


def test_marks_by_hand_survive_and_an_earlier_score_does_not(room):
    room.hand_in("Zoë")
    room.hand_in("gone")
    assert room.grade()["Zoë"]["status"] == "ok; proof not marked yet"

    fill_in(room, "Zoë,set1,proof,,8,", "Zoë,set1,proof,6.5,8,Say <why>")
    fill_in(room, "gone,set1,proof,,8,", "gone,set1,2,0,,,\r\ngone,set1,proof,8,8,")
    grades = room.grade()
    assert (grades["Zoë"]["score"], grades["Zoë"]["status"]) == ("13.5", "ok")
    assert grades["gone"]["score"] == "13"
    assert "Say &lt;why&gt;" in (room.target / "feedback" / "Zoë.html").read_text("utf-8")

    room.hand_in("Zoë", room.notebook(after="import os; os._exit(1)", proof="It is plain."))
    (room.source / "gone" / "set1" / "set1.ipynb").unlink()
    (row,) = room.grade().values()
    assert row["score"] == "9.5"
    assert row["status"] == "kernel crashed: answer 3; question 4 changed after it was marked"
    assert [mark["points"] for mark in room.table("marks.csv")] == ["6.5", "0", "8"]
    assert [path.name for path in (room.target / "feedback").iterdir()] == ["Zoë.html"]


def test_an_interrupted_run_leaves_no_old_grades_and_goes_on_where_it_stopped(room, monkeypatch):
    runs, stop_at = [], None

    def run(steps, limits, cancel):
        runs.append(steps)
        if len(runs) == stop_at:
            raise KeyboardInterrupt
        return [runner.Outcome(passed=True) for _ in steps]

    monkeypatch.setattr(runner, "run", run)
    for name in "ab":
        room.hand_in(name)
    room.grade(jobs=1)
    stop_at = 4
    with pytest.raises(KeyboardInterrupt):
        room.grade(jobs=1, seed=4711)
    assert not (room.target / "grades.csv").exists()
    assert len(room.grade(jobs=1)) == 2
    assert len(runs) == 5  # only the second student was run again
    assert ["seed=[4711," in steps[-1].source for steps in runs] == [False] * 2 + [True] * 3
    room.grade(afresh=True)
    assert len(runs) == 7


def test_the_limit_on_a_whole_notebook_keeps_what_came_before(room):
    room.hand_in("slow", room.notebook(after="import time; time.sleep(1e6)"))
    row = room.grade(seconds=10, cell_seconds=1000)["slow"]
    assert row["score"] == "3"
    assert row["status"].startswith("timeout of the whole notebook (10 s): answer 3, check 3")


def test_a_limit_that_python_itself_breaks_is_not_the_students_fault(room):
    room.hand_in("a")
    with pytest.raises(CourseError, match="could not start within the limits: out of memory"):
        room.grade(megabytes=1)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_marks_are_read_and_kept_as_a_spreadsheet_saves_them(tmp_path, small, encoding):
    path = tmp_path / "marks.csv"
    path.write_text("Points;Student;Set;Question;Tutor\n\n4,5;Zoë;set1;4;JK\n", encoding=encoding)
    marks.Marks(path, {"set1": small}).ask_for([(marks.key("李", "set1", "proof"), "v1")])
    given = marks.Marks(path, {"set1": small}).given
    assert {key[0]: mark.points for key, mark in given.items()} == {"Zoë": 4.5, "李": None}
    assert "4,5;Zoë;set1;4;JK" in path.read_text("utf-8")


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ("a,set1,proof,good", "row 2: the points, 'good', are not a number"),
        ("a,set1,proof,9", "9 points is not between 0 and 8"),
        ("a,set1,proof,nan", "not between 0 and 8"),
        ("a,set9,proof,1", "there is no set 'set9'"),
        ("a,set1,5,1", "set1 has no question '5'"),
        ("a,set1,proof,1\na,set1,4,2", "row 3: a already has a mark"),
    ],
)
def test_a_slip_in_the_marks_is_named_and_changes_nothing(room, row, cause):
    room.hand_in("a")
    room.target.mkdir()
    text = f"student,set,question,points\n{row}\n"
    (room.target / "marks.csv").write_text(text)
    with pytest.raises(CourseError, match=cause):
        room.grade()
    assert {path.name: path.read_text() for path in room.target.iterdir()} == {"marks.csv": text}


def test_the_grades_are_never_written_into_the_submissions(room):
    room.hand_in("a")
    room.target = room.source / "marked"
    with pytest.raises(CourseError, match="Choose another TO"):
        room.grade()
    assert not room.target.exists()
