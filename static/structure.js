// Opens a tree's assemblies in place, and moves among its lines with the arrow keys.
//
// Each toggle is a link to the whole page as it should then be. That page takes this one's place,
// so that its address, its notices and its marking always go with the lines on the screen.

/** @type {AbortController | undefined} */
let underWay;

/** @param {HTMLAnchorElement} toggle */
async function follow(toggle) {
  underWay?.abort();
  const { signal } = (underWay = new AbortController());
  const id = toggle.closest("li")?.id ?? "";
  toggle.setAttribute("aria-busy", "true");
  try {
    const response = await fetch(toggle.href, { signal });
    const page = new DOMParser().parseFromString(await response.text(), "text/html");
    const main = page.querySelector("main");
    if (!response.ok || !main || !page.getElementById(id) || frameOf(page) !== frameOf(document)) {
      throw new Error("more than the tree has changed");
    }
    const top = toggle.getBoundingClientRect().top;
    document.querySelector("main")?.replaceWith(main);
    history.replaceState(null, "", response.url);
    const link = document.getElementById(id)?.querySelector("a");
    link?.focus({ preventScroll: true });
    scrollBy(0, (link?.getBoundingClientRect().top ?? top) - top);
  } catch {
    toggle.removeAttribute("aria-busy");
    if (!signal.aborted) location.assign(toggle.href);
  }
}

/**
 * The markings above and below a page.
 * @param {Document} page
 */
function frameOf(page) {
  return [...page.querySelectorAll(".marking-banner")].map((it) => it.textContent).join();
}

document.addEventListener("click", (event) => {
  const toggle = event.target;
  const isPlain = !(event.ctrlKey || event.metaKey || event.shiftKey || event.altKey);
  // One with no fragment leads to a tree of its own.
  if (toggle instanceof HTMLAnchorElement && toggle.matches("#tree .toggle") && toggle.hash && isPlain) {
    event.preventDefault();
    follow(toggle);
  }
});

document.addEventListener("keydown", (event) => {
  const item = event.target instanceof Element ? event.target.closest("#tree li") : null;
  if (!item || event.ctrlKey || event.metaKey || event.shiftKey || event.altKey) return;
  const items = [...document.querySelectorAll("#tree li")];
  const at = items.indexOf(item);
  const toggle = item.querySelector(":scope > .line > .toggle");
  const isOpen = toggle?.ariaExpanded === "true";
  const toggles = event.key === (isOpen ? "ArrowLeft" : "ArrowRight");
  if (toggle instanceof HTMLAnchorElement && toggles) {
    event.preventDefault();
    toggle.click();
    return;
  }
  /** @type {Record<string, Element | null | undefined>} */
  const targets = {
    ArrowDown: items[at + 1],
    ArrowUp: items[at - 1],
    ArrowRight: item.querySelector("li"),
    ArrowLeft: item.parentElement?.closest("#tree li"),
    Home: items[0],
    End: items.at(-1),
  };
  if (event.key in targets) {
    event.preventDefault();
    targets[event.key]?.querySelector("a")?.focus();
  }
});
