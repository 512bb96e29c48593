// Suggestions under every search box, as a combobox with a list.

/**
 * @typedef {object} Suggestion
 * @property {string} number
 * @property {string | null} name
 * @property {string | null} detail
 * @property {string} matched_as
 * @property {string} match
 * @property {string} url
 *
 * @typedef {object} Answer
 * @property {Suggestion[]} suggestions
 * @property {boolean} more
 * @property {string[]} missing
 * @property {string} [marking]
 */

const PAUSE_MS = 150;
const SHORTEST = 2;
const LABEL = "[)>";

/** A scanner that acts as a keyboard presses Ctrl with these for GS, RS and EOT. */
const SEPARATORS = new Map([
  ["]", "\u241d"],
  ["^", "\u241e"],
  ["6", "\u241e"],
  ["d", "\u2404"],
]);

const FLAGS = new Map([
  ["near_miss", "near miss"],
  ["similar", "similar"],
  ["alone", "inexact"],
]);

/**
 * @param {string} tag
 * @param {string} className
 * @param {string} [text]
 */
function element(tag, className, text = "") {
  return Object.assign(document.createElement(tag), { className, textContent: text });
}

/**
 * @param {string} url
 * @param {HTMLElement[]} pieces
 */
function option(url, pieces) {
  const row = element("li", "");
  row.setAttribute("role", "option");
  row.dataset.url = url;
  row.append(...pieces.flatMap((piece) => [piece, " "]));
  return row;
}

/** @param {Suggestion} suggestion */
function optionFor({ number, name, detail, matched_as, match, url }) {
  const pieces = [
    ["meaning", matched_as === "serial" ? "Serial" : ""],
    ["number", number],
    ["name", name],
    ["flag", FLAGS.get(match)],
    ["meaning", detail],
  ];
  return option(
    url,
    pieces.flatMap(([className, text]) => (text ? [element("span", className ?? "", text)] : [])),
  );
}

class Combobox {
  /**
   * @param {HTMLInputElement} input
   * @param {string} id
   */
  constructor(input, id) {
    this.input = input;
    this.popup = element("div", "suggest no-print");
    this.list = element("ul", "");
    this.note = element("p", "");
    this.status = element("span", "suggest-status");
    this.active = -1;
    this.timer = 0;
    this.request = new AbortController();

    this.list.id = id;
    this.list.setAttribute("role", "listbox");
    this.list.setAttribute("aria-label", "Suggestions");
    this.status.setAttribute("role", "status");
    this.popup.append(this.list, this.note);
    input.parentElement?.classList.add("suggesting");
    input.parentElement?.append(this.popup, this.status);
    input.setAttribute("role", "combobox");
    input.setAttribute("aria-autocomplete", "list");
    input.setAttribute("aria-controls", id);
    this.close();

    input.addEventListener("input", () => this.changed());
    input.addEventListener("keydown", (event) => this.pressed(event));
    input.addEventListener("blur", () => this.close());
    input.form?.addEventListener("submit", () => this.close());
    // The box keeps the focus, or the list would close before the click.
    this.popup.addEventListener("mousedown", (event) => event.preventDefault());
    this.list.addEventListener("click", ({ target }) => {
      if (target instanceof Element) this.choose(target.closest("li"));
    });
  }

  /** Drops whatever is on its way: it answers what the box no longer holds. */
  cancel() {
    clearTimeout(this.timer);
    this.request.abort();
    this.select(-1);
  }

  close() {
    this.cancel();
    this.popup.hidden = true;
    this.status.textContent = "";
    this.input.setAttribute("aria-expanded", "false");
  }

  changed() {
    const text = this.input.value.trim();
    // A label ends with Enter, and a leading * has every site read all its keys.
    if (text.length < SHORTEST || text.startsWith("*") || text.includes(LABEL)) return this.close();
    this.cancel();
    this.timer = setTimeout(() => this.ask(this.input.value), PAUSE_MS);
  }

  /** @param {string} text */
  async ask(text) {
    const { signal } = (this.request = new AbortController());
    const query = new URLSearchParams({ q: text });
    try {
      const response = await fetch(`/api/v1/suggest?${query}`, { signal });
      if (!response.ok) throw new Error(response.statusText);
      const answer = await response.json();
      if (!signal.aborted) this.show(answer, `/search?${query}`);
    } catch {
      // The box works as well without.
      if (!signal.aborted) this.close();
    }
  }

  /**
   * @param {Answer} answer
   * @param {string} search The address of all the matches.
   */
  show({ suggestions, more, missing, marking }, search) {
    if (suggestions.length === 0 && missing.length === 0 && !more) {
      this.close();
      this.status.textContent = "No suggestions.";
      return;
    }
    const all = element("span", "all", more ? "More matches, and filters" : "All matches, and filters");
    const options = [...suggestions.map(optionFor), option(search, [all])];
    options.forEach((row, at) => (row.id = `${this.list.id}-${at}`));
    this.list.replaceChildren(...options);
    this.select(-1);

    const partial = missing.length > 0 ? `Partial: without ${missing.join(", ")}.` : "";
    this.note.textContent = [partial, suggestions.length > 0 && marking].filter(Boolean).join(" ");
    this.note.className = partial ? "partial" : "";
    this.note.hidden = this.note.textContent === "";
    this.status.textContent = `${suggestions.length} suggested. ${partial}`;
    this.popup.hidden = false;
    this.input.setAttribute("aria-expanded", "true");
  }

  /** @param {number} active -1 for the box itself. */
  select(active) {
    this.active = active;
    [...this.list.children].forEach((row, at) => row.setAttribute("aria-selected", `${at === active}`));
    const row = this.list.children[active];
    if (!row) return this.input.removeAttribute("aria-activedescendant");
    this.input.setAttribute("aria-activedescendant", row.id);
    row.scrollIntoView({ block: "nearest" });
  }

  /** @param {Element | null} row */
  choose(row) {
    const url = row?.getAttribute("data-url");
    if (!url) return;
    this.close();
    location.assign(url);
  }

  /** @param {KeyboardEvent} event */
  pressed(event) {
    if (event.isComposing) return;
    const { input, popup, active } = this;
    const separator = event.ctrlKey && input.value.includes(LABEL) && SEPARATORS.get(event.key.toLowerCase());
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (separator) {
      input.value += separator;
    } else if (step && popup.hidden) {
      this.changed();
    } else if (step) {
      const stops = this.list.children.length + 1;
      this.select(((active + 1 + step + stops) % stops) - 1);
    } else if (event.key === "Enter" && active >= 0) {
      this.choose(this.list.children[active]);
    } else if (event.key === "Escape" && !popup.hidden) {
      this.close();
    } else {
      return;
    }
    event.preventDefault();
  }
}

document.querySelectorAll("form[role=search] input[name=q]").forEach((input, at) => {
  if (input instanceof HTMLInputElement) new Combobox(input, `suggestions-${at}`);
});
