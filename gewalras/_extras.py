"""Say how to install an optional dependency that is missing."""

from collections.abc import Iterator
from contextlib import contextmanager


def _requirements(extra: str) -> list[str]:
    from importlib import metadata

    try:
        listed = metadata.requires("gewalras") or []
    except metadata.PackageNotFoundError:  # run from a folder, without being installed
        return []
    return [line.partition(";")[0].strip() for line in listed if f'extra == "{extra}"' in line]


@contextmanager
def needs(extra: str) -> Iterator[None]:
    """Wrap the imports that an extra provides."""
    try:
        yield
    except ModuleNotFoundError as error:
        if (error.name or "").startswith("gewalras"):
            raise
        # Someone who installed a wheel or a git URL has no copy of the repository.
        direct = " ".join(
            f'"{requirement}"' for requirement in _requirements(extra) or [str(error.name)]
        )
        raise ModuleNotFoundError(
            f"{error.name} is not installed. Run: pip install {direct}\n"
            f'Or, in a copy of the gewalras repository: pip install ".[{extra}]"',
            name=error.name,
        ) from None
