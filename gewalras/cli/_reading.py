"""Read the table that a command names."""

import warnings
from argparse import Namespace

from ..economy import Economy
from ..errors import InputError
from ..tables import read_economy
from . import _console
from ._wording import reworded


def read(arguments: Namespace) -> tuple[Economy, list[str]]:
    """Return the economy and the reader's warnings, which are also put on standard error."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.filterwarnings("always", category=UserWarning)
        try:
            economy = read_economy(
                arguments.file,
                encoding=arguments.encoding,
                decimal=arguments.decimal,
                sheet=arguments.sheet,
            )
        except InputError as error:
            raise InputError(reworded(str(error))) from None
    notes = [reworded(str(warning.message)) for warning in caught]
    for note in notes:
        _console.tell("warning", note)
    return economy, notes
