"""Work out whose each file is, and take one version of each student's set."""

import re
from collections import defaultdict
from collections.abc import Collection
from dataclasses import dataclass, field
from pathlib import Path

from . import archive, uploads
from .archive import File
from .uploads import Upload

MOODLE = re.compile(r"(.+?)_(\d+)_assignsubmission_.*")
CANVAS = re.compile(r"(.+?)_(late_)?(\d+)_(\d+)_.+\.\w+", re.IGNORECASE)
COPY = re.compile(r"(?:-|\(|-Copy|[ _]v)(\d{1,4})\)?(?:\.\w+)+$")  # set1-2.ipynb, set1 (2).ipynb


@dataclass
class Submission:
    """One file, and what is known of it."""

    path: str
    upload: Upload
    student: str = ""
    number: str = ""  # Moodle's, which differs from one assignment to the next
    late: bool = False
    order: tuple[object, ...] = ()  # a later version has a greater one
    set: str = ""
    remarks: list[str] = field(default_factory=list)
    fate: str = ""  # for files.csv


def _set_named_in(text: str, names: Collection[str]) -> str:
    words = re.findall(r"set\d+", re.sub(r"(?<=set)[ _-]", "", text.lower()))
    return next((word for word in reversed(words) if word in names), "")


def _place(file: File, upload: Upload, names: Collection[str]) -> Submission:
    """Read a file's path. In an unknown layout the path is the student, so no two are confused."""
    found = Submission(file.path, upload, set=upload.set or _set_named_in(file.path, names))
    *folders, name = file.parts
    copy = int(match[1]) if (match := COPY.search(name)) else 0
    standard = len(folders) > 1 and folders[-1] in names and name == f"{folders[-1]}.ipynb"
    moodle = next(filter(None, map(MOODLE.fullmatch, file.parts)), None)
    canvas = next(filter(None, map(CANVAS.fullmatch, file.parts)), None)
    attempt = 0
    if moodle:
        found.student, found.number = moodle[1], moodle[2]
    elif canvas and canvas[1] not in names:
        found.student, found.late = f"{canvas[1]}_{canvas[3]}", bool(canvas[2])
        attempt = int(canvas[4])
    elif len(folders) > 1 and folders[-1] in names:
        found.student = folders[-2]
    elif folders and re.fullmatch(r"set\d+(-Copy\d+|-\d| ?\(\d+\))?\.\w+", name):
        found.student = folders[-1].removesuffix(".zip")
    elif upload.cells or name.lower().endswith((".ipynb", ".zip")):
        found.student = file.path.removesuffix(".ipynb")
    found.order = (found.late, attempt, standard, copy, file.modified, file.path)
    return found


def _separate_namesakes(found: list[Submission]) -> None:
    numbers = defaultdict(set)
    for one in found:
        numbers[one.student, one.set].add(one.number)
    shared = {student for (student, name), seen in numbers.items() if name and len(seen) > 1}
    for one in found:
        if one.student in shared and one.number:
            one.student = f"{one.student} ({one.number})"


def _is_notebook(one: Submission) -> bool:
    return bool(one.upload.cells) or one.path.lower().endswith(".ipynb")


def _choose(versions: list[Submission]) -> Submission:
    """Take the latest version that can be read, and say what became of the others."""
    versions.sort(key=lambda one: (_is_notebook(one), one.order))
    taken = next((one for one in reversed(versions) if one.upload.cells), versions[-1])
    notebooks = [one for one in versions if _is_notebook(one)]
    for one in versions:
        one.fate = f"passed over for {taken.path}"
        one.fate += f": {one.upload.problem}" if one.upload.problem else ""
    taken.fate = taken.upload.problem or "graded"
    taken.remarks += ["late"] * taken.late
    if len(notebooks) > 1:
        taken.remarks.append(f"took {taken.path.rpartition('/')[2]} of {len(notebooks)} versions")
        if taken is not notebooks[-1]:
            taken.remarks.append(f"a later version was unusable: {notebooks[-1].upload.problem}")
    return taken


def gather(source: Path, names: Collection[str]) -> tuple[list[Submission], list[Submission]]:
    """Return the submissions to grade, one for each student and set, and every file seen."""
    seen = []
    for file in archive.files(source):
        upload = uploads.read(file, names)
        seen.append(Submission(file.path, upload) if file.stray else _place(file, upload, names))
        seen[-1].fate = f"ignored: {upload.problem}"
    found = [one for one in seen if one.student]
    if len(present := {one.upload.set for one in found if one.upload.set}) == 1:
        for one in found:  # a download of one assignment says which set a bad file was meant for
            one.set = one.set or next(iter(present))
    _separate_namesakes(found)
    placed = {one.student for one in found if one.set}
    groups = defaultdict(list)
    for one in found:
        if one.set or one.student not in placed or _is_notebook(one):
            groups[one.student, one.set].append(one)
    return [_choose(groups[key]) for key in sorted(groups)], seen
