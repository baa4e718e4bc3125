"""Tell from the paths of the files whose each one is. In doubt, two files are two students'."""

import re
from collections import Counter, defaultdict
from collections.abc import Collection, Iterator
from dataclasses import dataclass

Parts = tuple[str, ...]

MOODLE = re.compile(r"(.+?)(?:_(\d+))?_assignsubmission_.*")
CANVAS = re.compile(
    r"(?!set\d+_)((?:late_)?anon_\w{5}|.+?_\d+)_(?:(\d+)_.+\.\w+|(?:text|link)\.html)", re.I
)
LATE = re.compile(r"(?<![^_])late_(?=\d+$|anon_)", re.I)
PLAIN = re.compile(r"set\d+(-Copy\d+|-\d| ?\(\d+\))?\.\w+")  # as handed out, or a copy of that


@dataclass(frozen=True)
class Owner:
    """A student, as one path gives them."""

    name: str = ""
    download: Parts = ()  # the folder or the zip that holds the class
    tag: str = ""  # tells namesakes apart, within one set
    late: bool = False
    upload: int = 0  # Canvas numbers its files in the order of their arrival


def _on_canvas(parts: Parts) -> Iterator[Owner]:
    for k, part in enumerate(parts):
        if match := CANVAS.fullmatch(part):
            name, late = LATE.subn("", match[1])
            yield Owner(name, parts[:k], late=bool(late), upload=int(match[2] or 0))


def _by_folder(folders: Parts) -> Owner:
    return Owner(folders[-1].removesuffix(".zip"), folders[:-1], "/".join(folders[:-1]) or ".")


class Layout:
    """All the paths, since one alone can mislead: hw_2026_10_02.zip has the form of Canvas."""

    def __init__(self, notebooks: Collection[Parts], sets: Collection[str]) -> None:
        """Take the paths of the files that have proved to be problem sets."""
        self._sets, self._notebooks = sets, set(notebooks)
        self._count = Counter(parts[:-1] for parts in notebooks)
        self._people: dict[Parts, set[str]] = defaultdict(set)
        self._places: dict[str, set[Parts]] = defaultdict(set)
        self._uses: Counter[tuple[str, int]] = Counter()
        for parts in notebooks:
            for owner in _on_canvas(parts):
                self._uses[owner.name, owner.upload] += len(owner.download) == len(parts) - 1
                self._people[owner.download].add(owner.name)
                self._places[owner.name].add(owner.download)
            if self._in_set_folder(parts):
                self._people[parts[:-3]].add(parts[-3])

    def _in_set_folder(self, parts: Parts) -> bool:
        return len(parts) > 2 and parts[-2] in self._sets

    def _holds_a_class(self, folder: Parts) -> bool:
        return len(self._people.get(folder, ())) > 1

    def _is_from_canvas(self, owner: Owner, parts: Parts) -> bool:
        depth, places = len(owner.download), self._places[owner.name]
        if any(self._holds_a_class(parts[:k]) for k in range(depth + 1, len(parts))):
            return False  # it is a class's zip
        if any(map(self._holds_a_class, places)):
            return True
        if self._in_set_folder(parts[: depth + 1]) and self._holds_a_class(parts[: depth - 2]):
            return False  # it is in a student's own folder
        # Canvas gives no two files one number, as two students may who name their files alike.
        return self._uses[owner.name, owner.upload] < 2

    def _is_own_folder(self, parts: Parts) -> bool:
        """Tell STUDENT/SET/draft.ipynb from downloads/SET/STUDENT.ipynb."""
        if self._count[parts[:-1]] < 2:
            return True
        standard = (*parts[:-1], f"{parts[-2]}.ipynb")
        return standard in self._notebooks and self._holds_a_class(parts[:-3])

    def owner(self, parts: Parts) -> Owner:
        """Return whose a file is. In an unknown layout, the path is the student."""
        for k, part in enumerate(parts):
            if match := MOODLE.fullmatch(part):
                return Owner(match[1], parts[:k], match[2] or "")
        for owner in _on_canvas(parts):
            if self._is_from_canvas(owner, parts):
                return owner
        is_plain = PLAIN.fullmatch(parts[-1])
        if self._in_set_folder(parts) and (is_plain or self._is_own_folder(parts)):
            return _by_folder(parts[:-2])
        if len(parts) > 1 and is_plain:
            return _by_folder(parts[:-1])
        if parts in self._notebooks or parts[-1].lower().endswith((".ipynb", ".zip")):
            return Owner("/".join(parts).removesuffix(".ipynb"), parts[:-1])
        return Owner()
