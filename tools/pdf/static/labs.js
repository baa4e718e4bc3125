// Turn each live lab into a still, with a caption.

const frame = () => new Promise(requestAnimationFrame);

/** A lab is drawn at the width it has on a laptop. Its copy has no script, and so can be scaled. */
globalThis.freezeLabs = async () => {
  for (let count = 0; count < 3; count++) await frame(); // a lab redraws once it knows its size
  document.head.append(...document.querySelectorAll("article style"));
  for (const lab of document.querySelectorAll("[data-lab]")) {
    if (!lab.lab) continue; // it never finished drawing, which findFaults reports
    for (const menu of lab.querySelectorAll("select")) {
      const chosen = document.createElement("output");
      chosen.textContent = menu.selectedOptions[0]?.text;
      menu.replaceWith(chosen);
    }
    const [figure, caption] = ["figure", "figcaption"].map((tag) => document.createElement(tag));
    const title = lab.ariaLabel.replace(/^./, (first) => first.toUpperCase());
    caption.innerHTML = '<span class="caption-number">Lab.</span> ';
    caption.append(title.replace(/([^.?!])$/, "$1."), " This is a still: the lab is live online.");
    figure.className = "still";
    figure.append(lab.cloneNode(true), caption);
    const [cell, output] = [lab.closest(".cell"), lab.closest(".output")];
    cell.after(figure);
    output.remove();
    for (const box of [cell.querySelector(".cell_output"), cell]) {
      if (!box.children.length) box.remove();
    }
  }
  const first = document.querySelector(".still .gw-frame");
  if (first) {
    const emblem = first.cloneNode(true);
    const { clientWidth: width, clientHeight: height } = first;
    emblem.style.cssText = `width: ${width}px; height: ${height}px`;
    document.querySelector(".emblem").classList.add("gw-lab");
    document.querySelector(".emblem").append(emblem);
  }
};
