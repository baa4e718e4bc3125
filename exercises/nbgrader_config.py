"""Settings for running the course with nbgrader's own commands, from this folder."""

from pathlib import Path

from nbformat import NotebookNode
from nbgrader.preprocessors import NbGraderPreprocessor
from nbgrader.utils import is_grade

c = get_config()  # noqa: F821

c.CourseDirectory.root = str(Path(__file__).parent)
c.CourseDirectory.course_id = "gewalras"

c.Execute.timeout = 20
c.OverwriteCells.add_missing_cells = True  # or a student could delete a check that fails


class ClearTracebacks(NbGraderPreprocessor):
    """Keep a check's hint, but no traceback: after a timeout it quotes the hidden test and seed."""

    def preprocess_cell(self, cell: NotebookNode, resources: dict, index: int) -> tuple:
        for output in cell.get("outputs", []) if is_grade(cell) else []:
            if output.output_type == "error" and output.ename not in ("Hint", "CellTimeoutError"):
                output.evalue, output.traceback = "", [output.ename]
        return cell, resources


# By default the feedback shows the hidden tests.
c.GenerateFeedback.preprocessors = [
    "nbgrader.preprocessors.GetGrades",
    "nbconvert.preprocessors.CSSHTMLHeaderPreprocessor",
    "nbgrader.preprocessors.ClearHiddenTests",
    "nbgrader.preprocessors.ClearMarkScheme",
    ClearTracebacks,
]
