// A callout and its line select each other without a new page, and ticks go along to other figures.

const form = document.querySelector("#figure-form");

/**
 * @param {string} selector
 * @returns {(HTMLElement | SVGElement)[]}
 */
function all(selector) {
  return Array.from(document.querySelectorAll(selector), (it) => /** @type {HTMLElement} */ (it));
}

function picks() {
  return form instanceof HTMLFormElement ? new FormData(form).getAll("pick").map(String) : [];
}

/** @param {string} href */
function withPicks(href) {
  const address = new URL(href, location.href);
  address.searchParams.delete("pick");
  for (const id of picks()) address.searchParams.append("pick", id);
  for (const input of document.querySelectorAll("input")) {
    if (input.name.startsWith("qty.")) address.searchParams.set(input.name, input.value);
  }
  return address;
}

/**
 * @param {Element} element
 * @param {string | false} value
 */
function mark(element, value) {
  if (value) element.setAttribute("aria-current", value);
  else element.removeAttribute("aria-current");
}

/** @param {string | undefined} number */
function showSheet(number) {
  for (const sheet of all(".figure-sheet")) sheet.toggleAttribute("hidden", sheet.dataset.sheet !== number);
  for (const link of all("a[data-sheet]")) mark(link, link.dataset.sheet === number && "page");
}

/**
 * Brings a hotspot into its window, and leaves the page where it is.
 * @param {Element} spot
 */
function reveal(spot) {
  showSheet(spot.closest(".figure-sheet")?.getAttribute("data-sheet") ?? undefined);
  const frame = spot.closest(".plate-window");
  if (!frame) return;
  const [own, around] = [spot.getBoundingClientRect(), frame.getBoundingClientRect()];
  const across = own.left + own.right - around.left - around.right;
  frame.scrollBy(across / 2, (own.top + own.bottom - around.top - around.bottom) / 2);
}

/**
 * @param {Element[]} rows Of one callout.
 * @param {string} href
 */
function select(rows, href) {
  const item = rows[0]?.getAttribute("data-item");
  for (const row of all("tr[data-item]")) {
    mark(row, rows.includes(row) && "true");
    if (row === rows[0]) row.id = "selected";
    else row.removeAttribute("id");
  }
  const spots = all(".spots a");
  const own = spots.filter((spot) => spot.dataset.item === item);
  for (const spot of spots) mark(spot, own.includes(spot) && "true");
  const callout = item && rows[0]?.querySelector(".callout-link")?.textContent;
  let hint = `This figure has no hotspots.${callout ? ` Look for callout ${callout}.` : ""}`;
  if (spots.length > 0) {
    hint = callout ? `Item ${callout} ${own[0] ? "is marked" : "has no hotspot"}.` : "This line has no callout.";
  }
  document.querySelector("#hint")?.replaceChildren(hint);
  history.replaceState(null, "", withPicks(href));
  return own;
}

/** @param {MouseEvent} event */
function follow(event) {
  const { target } = event;
  const isPlain = !(event.ctrlKey || event.metaKey || event.shiftKey || event.defaultPrevented);
  if (!(target instanceof Element) || !isPlain) return;
  const [link, row] = [target.closest("a"), target.closest("tr[data-item]")];
  const href = link?.getAttribute("href") ?? "";
  const rows = all("tr[data-item]").filter((it) => it.dataset.item === link?.dataset.item);
  if (link?.dataset.sheet) {
    event.preventDefault();
    showSheet(link.dataset.sheet);
    const address = new URL(location.href);
    address.searchParams.set("sheet", link.dataset.sheet);
    history.replaceState(null, "", address);
  } else if (link?.closest(".spots") && rows[0]) {
    event.preventDefault();
    select(rows, href);
    rows[0].scrollIntoView({ block: "nearest" });
    // The keyboard goes on from the line.
    if (event.detail === 0) rows[0].querySelector("input")?.focus();
  } else if (row && (link?.matches(".callout-link") || !target.closest("a, input, summary"))) {
    event.preventDefault();
    const spots = select([row], row.querySelector(".callout-link")?.getAttribute("href") ?? "");
    const spot = spots.find((it) => !it.closest("[hidden]")) ?? spots[0];
    if (spot) reveal(spot);
  } else if (href.startsWith("/illustrated?")) {
    link?.setAttribute("href", withPicks(href).href);
  }
}

function countTicks() {
  const { length } = picks();
  const words = length === 0 ? "of the ticked lines" : `of ${length} ticked line${length === 1 ? "" : "s"}`;
  document.querySelector("#ticked")?.replaceChildren(words);
}

if (form) {
  document.querySelector("main")?.addEventListener("click", follow);
  document.querySelector(".figure-lines")?.addEventListener("change", () => {
    countTicks();
    history.replaceState(null, "", withPicks(location.href));
  });
  countTicks();
}

for (const button of all("#print")) {
  button.removeAttribute("hidden");
  button.addEventListener("click", () => print());
}
