// What would spoil the printed book, each with the page of the site that it is on.

function sticksOut(box) {
  const margin = box.closest(".leaves").getBoundingClientRect().right;
  return box.getBoundingClientRect().right > margin + 1;
}

globalThis.findFaults = () => {
  const faults = [];
  function report(selector, describe, isFault = () => true) {
    for (const box of document.querySelectorAll(`article :is(${selector})`)) {
      if (isFault(box)) faults.push(`${box.closest("article").dataset.name}: ${describe(box)}`);
    }
  }
  function quote(box) {
    const [formula] = globalThis.MathJax.startup?.document?.getMathItemsWithin(box.parentNode) ??
      [];
    const text = box.matches("mjx-container") ? formula.math : box.textContent;
    return text.trim().replace(/\s+/g, " ").slice(0, 60);
  }

  report(
    "mjx-merror",
    (box) => `MathJax says "${box.dataset.mjxError}" of ${quote(box.closest("mjx-container"))}`,
  );
  report(".math:not(:has(mjx-container))", (box) => `this was not typeset: ${quote(box)}`);
  report(
    "[data-lab-waiting], [data-lab]",
    (box) => `the ${box.dataset.lab ?? box.dataset.labWaiting} lab did not draw.`,
    (box) => !box.closest(".still") || !box.querySelector(".gw-frame svg path"),
  );
  report("img", (box) => `a picture is missing: ${box.alt}`, (box) => !box.naturalWidth);
  report(
    "mjx-container, table, pre, p, dt, img",
    (box) => `this is too wide for the page: ${quote(box)}`,
    (box) => sticksOut(box) || box.scrollWidth > box.clientWidth + 3,
  );
  // Chromium would shrink every page to fit the widest.
  for (const leaves of document.querySelectorAll(".leaves")) {
    if (faults.length === 0 && leaves.scrollWidth > leaves.clientWidth + 3) {
      faults.push(
        `${leaves.dataset.name ?? "The front matter"}: something is too wide for the page.`,
      );
    }
  }
  return faults;
};
