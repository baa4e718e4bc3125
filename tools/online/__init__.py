"""Put the book online: buttons on its pages, and the branch of notebooks that they lead to."""

from .. import ROOT

BRANCH = "notebooks"
FOLDER = ROOT / "_build" / "branch"  # what the branch is to hold
