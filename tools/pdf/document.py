"""The one HTML document that is printed: title page, imprint, contents and chapters."""

import re
from html import escape
from pathlib import Path

import matplotlib

import gewalras

from .chapters import Chapter, Heading, folio
from .source import Book

STATIC = Path(__file__).parent / "static"
SUBTITLE = "The generalized Walras-Wald equilibrium, with proofs, pictures and Python"
CONTENTS = "contents"  # the anchor of the table of contents

# These come with matplotlib, so the text is set alike on every machine.
FONTS = {
    "Text": ("STIXGeneral", "STIXGeneralItalic", "STIXGeneralBol", "STIXGeneralBolIta"),
    "Code": tuple(f"DejaVuSansMono{cut}" for cut in ("", "-Oblique", "-Bold", "-BoldOblique")),
}
CUTS = (("normal", 400), ("italic", 400), ("normal", 700), ("italic", 700))

# Without the package "noundefined", a misspelt command is an error and not just red.
MATHJAX = """window.MathJax = {
  tex: {packages: {"[-]": ["noundefined"]}},
  chtml: {matchFontHeight: false},
  options: {enableMenu: false, enableAssistiveMml: false, renderActions: {assistiveMml: []}},
  startup: {elements: [".math"]},
}"""


def page(body: str, head: str = "") -> str:
    """Return a document with the book's paper, fonts and style."""
    folder = Path(matplotlib.get_data_path(), "fonts", "ttf")
    fonts = "".join(
        f'@font-face {{font-family: "Book {family}"; font-style: {style}; font-weight: {weight}; '
        f'src: url("{(folder / f"{file}.ttf").as_uri()}")}}'
        for family, files in FONTS.items()
        for file, (style, weight) in zip(files, CUTS, strict=True)
    )
    return (
        f'<!DOCTYPE html><html lang="en-GB" data-theme="light">'
        f'<head><meta charset="utf-8"><style>{fonts}</style>'
        f'<link rel="stylesheet" href="{(STATIC / "print.css").as_uri()}">{head}</head>'
        f"<body>{body}</body></html>"
    )


def part_name(caption: str) -> str:
    """Return a part's caption, with the word Part before a Roman numeral."""
    return re.sub(r"^(?=[IVX]+\. )", "Part ", caption)


def _title(book: Book) -> str:
    title, author = escape(book.title), escape(book.author)
    return f"""
    <div class="leaves title-page">
      <h1>{title}</h1><p class="subtitle">{SUBTITLE}</p>
      <div class="emblem"></div><p class="author">{author}</p>
    </div>
    <div class="leaves imprint"><div>
      <p><em>{title}</em><br>© {escape(book.year)} {author}. Released under the MIT licence.</p>
      <p>Every result and figure here was computed by version {gewalras.__version__} of
        <code>gewalras</code>, the package that comes with the book.</p>
      <p>This is the printed form of a book that also runs. Each lab appears as a still picture of
        its opening state, each solution follows its exercise, and the code that only draws a figure
        is left out. The online edition has the live labs, all the code, and the notebooks.</p>
    </div></div>"""


def _entry(heading: Heading) -> str:
    return (
        f'<p class="entry level-{heading.level}"><span class="number">{heading.number}</span>'
        f'<a href="#{heading.anchor}">{heading.html}</a>{folio(heading.anchor)}</p>'
    )


def _contents(chapters: list[Chapter]) -> str:
    groups = []
    for chapter in chapters:
        lines = [_entry(heading) for heading in chapter.headings if heading.level <= 2]
        if chapter.opens_part:
            link = f'<a href="#{chapter.headings[0].anchor}">{escape(part_name(chapter.part))}</a>'
            lines.insert(0, f'<p class="part">{link}</p>')
        groups.append(f"<div>{''.join(lines)}</div>")
    title = f'<header><h1 id="{CONTENTS}"><a href="#{CONTENTS}">Contents</a></h1></header>'
    return f'<nav class="leaves contents">{title}{"".join(groups)}</nav>'


def _chapter(chapter: Chapter) -> str:
    title = chapter.headings[0]
    kind = "Chapter" if title.number.isdigit() else "Appendix"
    part = f'<p class="part">{escape(part_name(chapter.part))}</p>' if chapter.opens_part else ""
    number = f'<p class="number">{kind} {title.number}</p>' if title.number else ""
    # Chromium records where an anchor falls only if something links to it.
    marks = "".join(f'<a href="#{heading.anchor}"></a>' for heading in chapter.headings)
    return (
        f'<article class="leaves" data-name="{escape(chapter.name)}">'
        f'<header id="{title.anchor}">{marks}{part}{number}<h1>{title.html}</h1></header>'
        f"{chapter.html}</article>"
    )


def html(book: Book, chapters: list[Chapter]) -> str:
    """Return the whole book, with its page numbers still to be filled in."""
    assets = book.site.resolve() / "_static"
    head = f'<link rel="stylesheet" href="{(assets / "pygments.css").as_uri()}">'
    head += f"<script>{MATHJAX}</script>"
    for script in [assets / "mathjax" / "tex-chtml-full.js", *sorted(STATIC.glob("*.js"))]:
        head += f'<script defer src="{script.as_uri()}"></script>'
    return page(_title(book) + _contents(chapters) + "".join(map(_chapter, chapters)), head)
