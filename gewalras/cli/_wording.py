"""Put the package's messages, which speak Python, in the command's terms."""

_ADVICE = {
    "economy.check() finds c or b": "`gewalras check` finds a price or a supply",
    "another start or a looser tol": "a looser --tol or a larger --max-iter",
    "Try economy.rescaled(), or": "Try",
    "another step, economy.rescaled() or": "another --step or",
    'Try "extragradient"': "Try --method extragradient, with a smaller --step or none",
    "both method and step": "both --method and --step",
    "max_iter": "--max-iter",
    "above tol =": "above --tol",
}

_KEYWORDS = ("encoding", "decimal", "sheet")


def advice(message: str) -> str:
    """Reword what `solve` says when it gives up."""
    for python, command in _ADVICE.items():
        message = message.replace(python, command)
    return message


def options(message: str) -> str:
    """Reword the keywords that `read_economy` suggests, as in `decimal=","`."""
    for keyword in _KEYWORDS:
        message = message.replace(f" {keyword}=", f" --{keyword} ")
    return message
