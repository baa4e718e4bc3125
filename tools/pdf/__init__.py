"""The whole book as one PDF, and the Sphinx extension that offers it on the site."""

NAME = "prices-that-answer-back.pdf"


class Unprintable(Exception):
    """The book would not print as it should, so no PDF is written."""
