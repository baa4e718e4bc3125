"""Put the package's messages, which speak Python, in the command's terms."""

_SOLVING = {
    "economy.check() finds c or b": "`gewalras check` finds a price or a supply",
    "another start or a looser tol": "a looser --tol or a larger --max-iter",
    "Try economy.rescaled(), or": "Try",
    "another step, economy.rescaled() or": "another --step or",
    'Try "extragradient"': "Try --method extragradient, with a smaller --step or none",
    "both method and step": "both --method and --step",
    "at max_iter": "at --max-iter",
    "larger max_iter": "larger --max-iter",
    "above tol =": "above --tol",
}

_READING = {
    "encoding= or --encoding": "--encoding",
    "sheet= or --sheet": "--sheet",
    'decimal="." or "," (--decimal in the command)': '--decimal "." or --decimal ","',
}


def reworded(message: str) -> str:
    """Return a message of `solve` or `read_economy`, with options in place of keywords."""
    for python, command in (_SOLVING | _READING).items():
        message = message.replace(python, command)
    return message
