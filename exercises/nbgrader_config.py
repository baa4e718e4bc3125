"""Settings for running the course with nbgrader's own commands, from this folder."""

from pathlib import Path

c = get_config()  # noqa: F821

c.CourseDirectory.root = str(Path(__file__).parent)
c.CourseDirectory.course_id = "gewalras"

c.Execute.timeout = 20
c.OverwriteCells.add_missing_cells = True  # or a student could delete a check that fails

# By default the feedback shows the hidden tests.
c.GenerateFeedback.preprocessors = [
    "nbgrader.preprocessors.GetGrades",
    "nbconvert.preprocessors.CSSHTMLHeaderPreprocessor",
    "nbgrader.preprocessors.ClearHiddenTests",
    "nbgrader.preprocessors.ClearMarkScheme",
]
