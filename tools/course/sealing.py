"""Replace each SEALED(...) in a check by a digest of its value under the reference solution."""

import ast
import io
import zlib
from contextlib import redirect_stdout
from typing import Any

from gewalras.grading._compare import seal

from . import CourseError
from .sets import HIDDEN, Cell, ProblemSet


def _sealed(cell: Cell, namespace: dict[str, Any]) -> str:
    """Run a cell's visible check, and return its source with the seals in place."""
    source = cell.source.encode()  # the parser counts columns in bytes
    starts = [0]
    for line in source.splitlines(keepends=True):
        starts.append(starts[-1] + len(line))
    tree = ast.parse(HIDDEN.sub(lambda found: "\n" * found[0].count("\n"), cell.source))
    spans: list[tuple[int, int]] = []
    for node in ast.walk(tree):
        if isinstance(node, ast.Call) and getattr(node.func, "id", None) == "SEALED":
            assert node.end_lineno and node.end_col_offset  # noqa: PT018
            node.args.insert(0, ast.Constant(len(spans)))
            first, last = starts[node.lineno - 1], starts[node.end_lineno - 1]
            spans.append((first + node.col_offset, last + node.end_col_offset))
    seals: list[set[str]] = [set() for _ in spans]

    def record(index: int, numbers: Any, tol: float = 1e-3) -> str:
        seals[index].add(
            text := seal(numbers, tol, zlib.crc32(f"{cell.id} {index}".encode()) % 10**4)
        )
        return text

    namespace["SEALED"] = record
    exec(compile(ast.fix_missing_locations(tree), cell.id, "exec"), namespace)
    for (start, end), texts in sorted(zip(spans, seals, strict=True), reverse=True):
        if len(texts) != 1:
            raise ValueError(f"{source[start:end].decode()} took {len(texts)} values, not one")
        source = source[:start] + f'"{texts.pop()}"'.encode() + source[end:]
    return source.decode()


def sealed_checks(problem_set: ProblemSet) -> dict[str, str]:
    """Return the source of each check, by id. The reference solution must pass them all."""
    namespace: dict[str, Any] = {"__name__": "__main__"}
    checks = {}
    for cell in problem_set.cells:
        try:
            with redirect_stdout(io.StringIO()):
                if cell.role == "check":
                    checks[cell.id] = _sealed(cell, namespace)
                elif cell.role in ("given", "answer"):
                    exec(compile(cell.source, cell.id, "exec"), namespace)
        except Exception as error:
            raise CourseError(
                f"The reference solution of {problem_set.name} fails in the cell {cell.id}: {error}"
            ) from error
    return checks


def seeded(check: str, cell_id: str, seed: int) -> str:
    """Put the instructor's seed into a check's hidden tests, varied for each cell."""
    return check.replace("seed=SEED", f"seed=[{seed}, {zlib.crc32(cell_id.encode())}]")
