"""The problem sets: from their sources to the students' notebooks, and from those to grades."""

from .. import ROOT

EXERCISES = ROOT / "exercises"


class CourseError(Exception):
    """Something that the instructor must put right. The message says what."""
