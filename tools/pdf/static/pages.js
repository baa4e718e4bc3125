// Decide what falls on which page. A script cannot see printed pages, so while this runs each
// chapter is set in columns of a page's size, which the browser breaks by the same rules.

const GAP = 70; // pixels of blank at the foot of a page that are not worth moving a figure for
const SQUEEZE = 0.82; // a figure may shrink to this share, to stay where the text has it
const REACH = 12; // or it may move past this many blocks
const STRAY = 130; // and into the next section, if that fills this many pixels more
const STUB = 0.2; // a chapter's last page should be fuller than this
const TIGHTER = ["19.5px", "19px"]; // the distances between lines that are tried if it is not

// A block of less than this height is never split.
const WHOLE = {
  ".proof, .exercise, .warning, .note, table, .gw-result": 220,
  ".solution, .argument, .cell, pre, dl.py": 100,
  "p, li": 76, // Chromium would leave the last of three lines alone
};

/** The page of its chapter, from 0, and the depth on it, at which a block starts or ends. */
function place(block, end = false) {
  const leaves = block.closest(".leaves");
  const [page, box] = [
    leaves.getBoundingClientRect(),
    [...block.getClientRects()].at(end ? -1 : 0),
  ];
  return {
    page: Math.floor((box.left - page.left + 1) / page.width),
    depth: (end ? box.bottom : box.top) - page.top,
  };
}

/** The height that is left blank at the foot of a page. */
function blank(chapter, page) {
  const { left, width, bottom, height } = chapter.getBoundingClientRect();
  let least = height;
  for (const block of chapter.querySelectorAll("p, dt, pre, tr, div.math, figure")) {
    for (const box of block.getClientRects()) {
      if (Math.floor((box.left - left + 1) / width) !== page) continue;
      least = Math.min(least, bottom - box.bottom);
    }
  }
  return least;
}

/** The blocks that a figure may be put after: never into a sentence or past another figure. */
function* landings(figure) {
  let block = figure;
  for (let count = 0; count < REACH; count++) {
    while (!block.nextElementSibling && !block.parentNode.matches("article")) {
      block = block.parentNode;
    }
    block = block.nextElementSibling;
    if (!block || block.matches("figure")) return;
    const inside = block.matches(".solution") ? [...block.children].slice(1, -1) : [];
    for (const landing of [...inside, block]) {
      if (landing.matches("figure, :has(figure)")) return;
      const next = landing.nextElementSibling;
      const leadsOn = landing.matches("h2, h3, h4") || /:\s*$/.test(landing.textContent);
      const runsOn = next?.matches("div.math, .argument") ||
        (next?.matches("p") && /^[a-z]/.test(next.textContent));
      if (!leadsOn && !runsOn) yield landing;
    }
  }
}

function sectionOf(figure) {
  const headings = [...figure.closest("article").querySelectorAll("h2")];
  return headings.findLast((h) =>
    h.compareDocumentPosition(figure) & h.DOCUMENT_POSITION_FOLLOWING
  );
}

function unsqueeze(picture) {
  picture.style.width = picture.style.zoom = "";
}

/** Fill the blank that a figure leaves by going over the page: shrink it, or let text pass it. */
function settle(figure) {
  const chapter = figure.closest("article");
  const { page, depth } = place(figure);
  if (page === 0 || depth > 90) return;
  let least = blank(chapter, page - 1);
  if (least < GAP) return;

  const picture = figure.firstElementChild;
  const zoom = Number(getComputedStyle(picture).zoom);
  const width = picture.getBoundingClientRect().width;
  for (let share = 0.97; share >= SQUEEZE; share -= 0.03) {
    if (picture.matches("img")) picture.style.width = `${share * width / zoom}px`;
    else picture.style.zoom = share * zoom;
    if (place(figure).page < page) return;
  }
  unsqueeze(picture);

  const section = sectionOf(figure);
  let best = figure.previousElementSibling;
  for (const landing of [...landings(figure)]) {
    landing.after(figure);
    if (place(figure).page > page) break;
    const left = blank(chapter, page - 1);
    const cost = left + (sectionOf(figure) === section ? 0 : STRAY);
    if (cost < least - 10) [best, least] = [landing, cost];
    if (place(landing, true).page >= page) break;
  }
  best?.after(figure);
}

const length = (leaves) => Math.round(leaves.scrollWidth / leaves.clientWidth);

/** Place a chapter's figures. If only a few lines reach its last page, try setting it tighter. */
function compose(chapter) {
  const figures = [...chapter.querySelectorAll("figure")];
  const homes = figures.map((figure) => figure.previousElementSibling);
  function set(lead) {
    chapter.style.setProperty("--lead", lead);
    figures.forEach((figure, k) => {
      homes[k]?.after(figure);
      unsqueeze(figure.firstElementChild);
    });
    figures.forEach(settle);
    return length(chapter);
  }
  const pages = set("");
  if (pages === 1 || blank(chapter, pages - 1) < (1 - STUB) * chapter.clientHeight) return;
  if (!TIGHTER.some((lead) => set(lead) < pages)) set("");
}

/** The page on which each target of a page number is expected to fall. */
function forecast() {
  const [firsts, numbers] = [new Map(), {}];
  let next = 1;
  for (const leaves of document.querySelectorAll(".leaves")) {
    firsts.set(leaves, next);
    next += length(leaves);
  }
  for (const { hash } of document.querySelectorAll(".folio")) {
    const target = document.getElementById(hash.slice(1));
    numbers[target.id] = firsts.get(target.closest(".leaves")) + place(target).page;
  }
  return numbers;
}

/** Write the page numbers, and return whether any of them changed. */
globalThis.setFolios = (numbers) => {
  const wrong = [...document.querySelectorAll(".folio")]
    .filter((folio) => folio.textContent !== String(numbers[folio.hash.slice(1)]));
  for (const folio of wrong) folio.textContent = numbers[folio.hash.slice(1)];
  return wrong.length > 0;
};

globalThis.paginate = () => {
  const small = Object.entries(WHOLE).flatMap(([kind, height]) =>
    [...document.querySelectorAll(kind)].filter((block) => block.offsetHeight < height)
  );
  for (const steps of document.querySelectorAll(".cell_output div.math mjx-math")) {
    if (!steps.matches(":has(> mjx-mtable:only-child)")) continue;
    steps.classList.add("steps");
    for (const row of steps.querySelectorAll("mjx-mtr:not(:has(mjx-mi, mjx-mn))")) {
      row.classList.add("leads-on"); // words, which say what the next row is
    }
  }
  for (const block of small) block.classList.add("whole");
  document.body.classList.add("paged");
  globalThis.setFolios(forecast());
  document.querySelectorAll(".contents, article").forEach(compose);
  globalThis.setFolios(forecast());
};
