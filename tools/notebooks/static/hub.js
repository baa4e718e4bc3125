// The JupyterHub buttons of a book that names no hub: ask for the reader's, once, and remember it.

(() => {
  const KEY = "gewalras-jupyterhub";
  const links = document.querySelectorAll("a[data-pull]");
  if (!links.length) return;

  /** Return a hub's own address, given that of any page on it, or "" if it is no web address. */
  function hubOf(text) {
    const address = text.includes("://") ? text : `https://${text}`;
    if (!/^https?:\/\/\S+$/i.test(address) || !URL.canParse(address)) return "";
    const { origin, pathname, username } = new URL(address);
    if (username) return ""; // most likely an email address
    const path = pathname.replace(/\/user(-redirect)?\/.*|\/+$/, "");
    return origin + path.replace(/\/hub(\/(home|login|spawn|token|admin)\b.*)?$/, "");
  }

  const dialog = document.createElement("dialog");
  dialog.className = "hub-dialog";
  dialog.setAttribute("aria-labelledby", "hub-title");
  dialog.innerHTML = `<form>
    <h2 id="hub-title">Which JupyterHub?</h2>
    <label for="hub-address">Paste the address of any page on your course's hub.</label>
    <input id="hub-address" inputmode="url" autocapitalize="off" spellcheck="false"
      placeholder="https://jupyter.example.edu" aria-describedby="hub-error">
    <p id="hub-error" role="alert"></p>
    <p>This browser will remember it. The hub copies the book's notebooks into your folder, and
      keeps your changes. If it answers “404”, ask its administrator for nbgitpuller.</p>
    <div><button type="button">Cancel</button> <button type="submit"></button></div>
  </form>`;
  document.body.append(dialog);
  const [input, error, cancel, submit] = dialog.querySelectorAll("input, #hub-error, button");
  let hub = "";
  let waiting = null; // the link to follow when the hub is known

  function ask(link) {
    waiting = link;
    input.value = hub;
    error.textContent = "";
    submit.textContent = link ? "Open the notebook" : "Save";
    dialog.showModal();
  }

  function use(address) {
    hub = address;
    for (const link of links) {
      link.href = hub ? hub + link.dataset.pull : "#";
      link.title = hub;
      link.nextElementSibling.hidden = !hub;
    }
  }

  for (const link of links) {
    const change = document.createElement("button");
    Object.assign(change, { textContent: "Change hub", onclick: () => ask(null) });
    link.after(change);
    link.hidden = false;
    link.addEventListener("click", (event) => {
      if (hub) return;
      event.preventDefault();
      ask(link);
    });
  }

  cancel.onclick = () => dialog.close();
  dialog.onsubmit = (event) => {
    event.preventDefault();
    const address = hubOf(input.value.trim());
    if (!address) {
      error.textContent = "That is not a web address. Copy it from the hub's address bar.";
      return;
    }
    use(address);
    try {
      localStorage.setItem(KEY, address);
    } catch { /* where storage is forbidden, the address lasts as long as the page */ }
    dialog.close();
    waiting?.click();
  };

  try {
    use(hubOf(localStorage.getItem(KEY) ?? ""));
  } catch {
    use("");
  }
})();
