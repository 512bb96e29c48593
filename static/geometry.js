// Turns a part's drawing, and lights the entities of whatever row the pointer or the focus is on.
// It paints as geometry/src/draw/svg.rs does, from the same tree of sorted faces.

/**
 * @typedef {[number, number, number]} Vector
 * @typedef {{ owner: number, ends: Vector[] }} Stroke
 * @typedef {{ title: string, owner: number, rings: Vector[][], strokes: Stroke[] }} Piece
 * @typedef {{ normal: Vector, pieces: Piece[], front: number | null, back: number | null }} Cell
 * @typedef {{ owner: number, shown: boolean, broken: boolean, paths: Vector[][] }} Mark
 * @typedef {{ nodes: Cell[], marks: Mark[], colours: Vector[] }} Scene
 */

/** @type {Vector} */
const LIGHT = [-0.35, 0.6, 0.72];
const DEGREES_PER_PIXEL = 0.5;
/** @type {Record<string, [number, number] | undefined>} */
const KEYS = { ArrowLeft: [10, 0], ArrowRight: [-10, 0], ArrowUp: [0, -10], ArrowDown: [0, 10] };

/** @type {(a: Vector, b: Vector) => number} */
const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];

/**
 * @param {string} name
 * @param {Record<string, string | number>} attributes
 * @param {(Node | string)[]} children
 */
function shape(name, attributes, ...children) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", name);
  for (const [key, value] of Object.entries(attributes)) element.setAttribute(key, String(value));
  element.append(...children);
  return element;
}

class Drawing {
  /**
   * @param {HTMLElement} figure
   * @param {SVGElement} svg
   */
  constructor(figure, svg) {
    this.svg = svg;
    /** @type {Scene} */
    this.scene = JSON.parse(figure.dataset.scene ?? "");
    this.around = Number(figure.dataset.around);
    this.up = Number(figure.dataset.up);
    /** @type {number[]} */
    this.lit = [];
    this.glow = svg.appendChild(shape("g", { class: "lit" }));
    this.isWaiting = false;
    this.axes = this.findAxes();
  }

  /** @returns {[Vector, Vector, Vector]} The picture's right, its up, and the way to the eye. */
  findAxes() {
    const [around, up] = [(this.around * Math.PI) / 180, (this.up * Math.PI) / 180];
    const [sine, cosine, rise, level] = [Math.sin(around), Math.cos(around), Math.sin(up), Math.cos(up)];
    return [
      [cosine, sine, 0],
      [-rise * sine, rise * cosine, level],
      [level * sine, -level * cosine, rise],
    ];
  }

  /**
   * @param {number} around
   * @param {number} up
   */
  turnTo(around, up) {
    this.around = around % 360;
    this.up = Math.max(-90, Math.min(90, up));
    this.axes = this.findAxes();
    if (this.isWaiting) return;
    this.isWaiting = true;
    requestAnimationFrame(() => {
      this.isWaiting = false;
      this.paint();
    });
  }

  /** @param {Vector[][]} all */
  path(all) {
    const [right, up] = this.axes;
    const place = (/** @type {Vector} */ it) => `${dot(it, right).toFixed(1)} ${(-dot(it, up)).toFixed(1)}`;
    return all.map((points) => `M${points.map(place).join("L")}${points.length === 1 ? "h0" : ""}`).join("");
  }

  /**
   * @param {number} owner
   * @param {number} light
   */
  colour(owner, light = owner === 0 ? 0.22 : 0.5) {
    return `rgb(${this.scene.colours[owner].map((it) => Math.round(it * light)).join(" ")})`;
  }

  /** The tree's nodes, the farthest first. */
  *fromAfar() {
    /** @type {(number | Cell | null)[]} */
    const pending = this.scene.nodes.length > 0 ? [0] : [];
    while (pending.length > 0) {
      const next = pending.pop();
      if (typeof next === "number") {
        const node = this.scene.nodes[next];
        const facesUs = dot(node.normal, this.axes[2]) > 0;
        pending.push(facesUs ? node.front : node.back, node, facesUs ? node.back : node.front);
      } else if (next) yield next;
    }
  }

  /** @param {Cell} node */
  *faces({ normal, pieces }) {
    const [x, y, z] = this.axes.map((axis) => dot(axis, normal));
    const light = 0.83 + 0.24 * Math.sign(z) * dot([x, y, z], LIGHT);
    for (const { title, owner, rings } of pieces) {
      if (rings.length === 0 || Math.abs(z) < 1e-4) continue;
      const d = this.path(rings);
      yield shape("path", { d, fill: this.colour(owner, light), "shape-rendering": "crispEdges" }, shape("title", {}, title));
      if (owner > 0) yield shape("path", { d, fill: `url(#${this.svg.id}-${owner})`, "pointer-events": "none" });
    }
    const strokes = pieces.flatMap((piece) => piece.strokes);
    for (const owner of Array.from(new Set(strokes.map((it) => it.owner))).sort((a, b) => a - b)) {
      const d = this.path(strokes.filter((it) => it.owner === owner).map((it) => it.ends));
      yield shape("path", { d, fill: "none", stroke: this.colour(owner), "stroke-width": owner === 0 ? 2.5 : 5 });
    }
  }

  *marks() {
    const shown = this.scene.marks.filter((mark) => mark.shown);
    for (const { owner, broken, paths } of shown.sort((a, b) => Number(a.broken) - Number(b.broken))) {
      const isDot = paths.every((path) => path.length === 1);
      const [width, dashes] = broken ? [7, "20 16"] : [2, "6 8"];
      yield shape("path", {
        class: broken ? "broken" : "linked",
        d: this.path(paths),
        fill: "none",
        stroke: broken ? "#d11a2a" : this.colour(owner),
        "stroke-width": isDot ? 20 : width,
        "stroke-dasharray": isDot ? "none" : dashes,
      });
    }
  }

  *compass() {
    for (const [axis, name] of ["x", "y", "z"].entries()) {
      const [x, y] = [this.axes[0][axis], -this.axes[1][axis]];
      if (Math.hypot(x, y) <= 0.2) continue;
      yield shape("path", { d: `M-420 420l${x * 45} ${y * 45}`, stroke: "gray", "stroke-width": 2.5 });
      yield shape("text", { x: x * 62 - 420, y: y * 62 + 428, "font-size": 28, "text-anchor": "middle", fill: "dimgray" }, name);
    }
  }

  paint() {
    const painted = shape("g", { class: "painted" });
    for (const node of this.fromAfar()) painted.append(...this.faces(node));
    for (const element of [...this.marks(), ...this.compass()]) painted.append(element);
    this.svg.querySelector(".painted")?.replaceWith(painted);
    this.light(this.lit);
  }

  /** @param {number[]} marks */
  light(marks) {
    this.lit = marks;
    this.glow.replaceChildren();
    for (const { paths } of marks.map((at) => this.scene.marks[at])) {
      this.glow.append(shape("path", { d: this.path(paths), class: paths[0].length === 1 ? "dot" : "outline" }));
    }
  }
}

/**
 * @param {HTMLElement} figure
 * @param {Drawing} drawing
 */
function letTurn(figure, drawing) {
  const { svg } = drawing;
  const links = Array.from(figure.querySelectorAll("a"));
  /** @type {(around: number, up: number, chosen?: Element) => void} */
  const turnTo = (around, up, chosen) => {
    drawing.turnTo(around, up);
    for (const link of links) link.ariaCurrent = link === chosen ? "true" : null;
  };
  for (const link of links.filter((it) => it.dataset.around)) {
    link.addEventListener("click", (event) => {
      if (event.ctrlKey || event.metaKey || event.shiftKey) return;
      event.preventDefault();
      turnTo(Number(link.dataset.around), Number(link.dataset.up), link);
      if (link.pathname === location.pathname) history.replaceState(null, "", link.href);
    });
  }
  svg.addEventListener("keydown", (event) => {
    const step = KEYS[event.key];
    if (!step || event.altKey || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    turnTo(drawing.around + step[0], drawing.up + step[1]);
  });
  let last = { x: 0, y: 0 };
  svg.addEventListener("pointerdown", (event) => {
    if (!event.isPrimary || event.button !== 0) return;
    svg.setPointerCapture(event.pointerId);
    last = event;
  });
  svg.addEventListener("pointermove", (event) => {
    if (!event.isPrimary || !svg.hasPointerCapture(event.pointerId)) return;
    turnTo(drawing.around - (event.x - last.x) * DEGREES_PER_PIXEL, drawing.up + (event.y - last.y) * DEGREES_PER_PIXEL);
    last = event;
  });
  svg.tabIndex = 0;
  svg.setAttribute("aria-describedby", figure.querySelector(".how-to-turn")?.id ?? "");
  figure.classList.add("turnable");
}

/**
 * @param {Element} model
 * @param {Drawing} drawing
 */
function letLight(model, drawing) {
  const light = (/** @type {Element | null} */ row) => {
    drawing.light(row?.getAttribute("data-marks")?.split(" ").map(Number) ?? []);
  };
  for (const row of model.querySelectorAll("[data-marks]")) {
    row.setAttribute("tabindex", "0");
    for (const type of ["pointerenter", "focus"]) row.addEventListener(type, () => light(row));
    row.addEventListener("pointerleave", () => light(model.querySelector(":focus")));
    row.addEventListener("blur", () => light(null));
  }
}

/** @param {Element} model */
function enliven(model) {
  const figure = model.querySelector("figure[data-scene]");
  const svg = figure?.querySelector("svg");
  if (!(figure instanceof HTMLElement) || !svg) return;
  const drawing = new Drawing(figure, svg);
  letTurn(figure, drawing);
  letLight(model, drawing);
}

document.querySelectorAll(".geometry").forEach(enliven);
document.addEventListener("model-shown", ({ target }) => {
  if (target instanceof Element) enliven(target);
});
