// Make everything fit between the margins.

const SMALLEST = 0.7; // the least share of its size at which a display or a table is still read
const SMALLEST_CODE = 0.85; // a longer line is wrapped

/** Shrink what is too wide. All is measured before anything changes, to lay out only once. */
function shrink(selector, least, part = (box) => box) {
  const boxes = [...document.querySelectorAll(selector)];
  const shares = boxes.map((box) => box.clientWidth / box.scrollWidth);
  boxes.forEach((box, k) => {
    if (shares[k] < 1) part(box).style.zoom = Math.max(least, shares[k] - 0.01);
  });
}

/** Keep a comma or a full stop on the same line as the formula before it. */
function holdMarks() {
  for (const formula of document.querySelectorAll("span.math")) {
    const text = formula.nextSibling;
    const marks = text?.nodeType === Node.TEXT_NODE && text.data.match(/^[,.;:?!)]+/);
    if (!marks) continue;
    text.data = text.data.slice(marks[0].length);
    formula.append(marks[0]);
  }
}

globalThis.fitWidths = async () => {
  await document.fonts.ready;
  holdMarks();
  shrink("div.math mjx-container", SMALLEST, (box) => box.firstElementChild);
  shrink(":has(> table)", SMALLEST, (box) => box.querySelector("table"));
  shrink("pre", SMALLEST_CODE);
  document.body.classList.add("wrapped");
};
