// Pan and zoom. A picture's window scrolls by itself, so fingers and arrow keys already move it;
// zooming makes the stage within it larger.

const MOST_ZOOM = 24;
const STEP = 1.5;
/** A mouse that moves less than this many pixels has clicked. */
const SLACK = 4;

class Plate {
  zoom = 1;

  /**
   * @param {HTMLElement} frame
   * @param {HTMLElement} stage
   * @param {HTMLImageElement} image
   */
  constructor(frame, stage, image) {
    this.frame = frame;
    this.stage = stage;
    this.image = image;
  }

  /** The picture's width and height on the screen. */
  size() {
    const { clientWidth, clientHeight } = this.frame;
    const ratio = this.image.naturalWidth / this.image.naturalHeight || 1;
    const width = Math.min(clientWidth, clientHeight * ratio) * this.zoom;
    return { width, height: width / ratio };
  }

  /**
   * Keeps the point at `x` and `y` of the screen where it is; by default, the middle.
   * @param {number} zoom
   * @param {{x: number, y: number}} [at]
   */
  zoomTo(zoom, at) {
    const { frame, stage, image } = this;
    const { x, y } = at ?? middle(frame.getBoundingClientRect());
    const before = middle(stage.getBoundingClientRect());
    const previous = this.zoom;
    this.zoom = Math.min(Math.max(zoom, 1), MOST_ZOOM);
    const { width, height } = this.size();
    const isZoomed = this.zoom > 1;
    frame.classList.toggle("zoomed", isZoomed);
    stage.style.width = isZoomed ? `max(100%, ${width}px)` : "";
    stage.style.height = isZoomed ? `max(100%, ${height}px)` : "";
    const after = middle(stage.getBoundingClientRect());
    const factor = this.zoom / previous;
    frame.scrollBy(after.x + (x - before.x) * factor - x, after.y + (y - before.y) * factor - y);
    if (image.dataset.finer && isZoomed && width * devicePixelRatio > image.naturalWidth) {
      image.src = image.dataset.finer;
      delete image.dataset.finer;
    }
  }

  /** @param {Element} bar */
  addButtons(bar) {
    /** @type {[string, string, () => number][]} */
    const buttons = [
      ["+", "Zoom in", () => this.zoom * STEP],
      ["−", "Zoom out", () => this.zoom / STEP],
      ["Fit", "Fit the picture", () => 1],
    ];
    bar.replaceChildren(
      ...buttons.map(([text, label, zoom]) => {
        const button = document.createElement("button");
        Object.assign(button, { type: "button", className: "quiet", textContent: text });
        button.setAttribute("aria-label", label);
        button.addEventListener("click", () => this.zoomTo(zoom()));
        return button;
      }),
    );
  }

  followKeys() {
    this.frame.addEventListener("keydown", (event) => {
      const factor = { "+": STEP, "=": STEP, "-": 1 / STEP, 0: 0 }[event.key];
      if (factor === undefined || event.ctrlKey || event.metaKey || event.altKey) return;
      event.preventDefault();
      this.zoomTo(this.zoom * factor);
    });
  }

  followMouse() {
    const { frame } = this;
    let travel = 0;
    const zoom = (/** @type {WheelEvent} */ event) => {
      // A picture that already fits lets the page scroll on, and one that is passed on the way up too.
      const isPassing = this.zoom === 1 && !event.ctrlKey && (event.deltaY > 0 || isScrolling);
      if (isPassing || event.deltaY === 0) return;
      event.preventDefault();
      const pixels = event.deltaY * (event.deltaMode ? 30 : 1);
      this.zoomTo(this.zoom * STEP ** -Math.max(-1, Math.min(pixels / 100, 1)), event);
    };
    frame.addEventListener("wheel", zoom, { passive: false });
    frame.addEventListener("dblclick", (event) => this.zoomTo(this.zoom * 2, event));
    frame.addEventListener("dragstart", (event) => event.preventDefault());
    frame.addEventListener("pointerdown", (down) => {
      travel = 0;
      if (down.pointerType !== "mouse" || down.button !== 0) return;
      const held = new AbortController();
      let last = down;
      const drag = (/** @type {PointerEvent} */ event) => {
        frame.scrollBy(last.x - event.x, last.y - event.y);
        travel += Math.hypot(last.x - event.x, last.y - event.y);
        last = event;
      };
      addEventListener("pointermove", drag, { signal: held.signal });
      for (const end of ["pointerup", "pointercancel"]) {
        addEventListener(end, () => held.abort(), { signal: held.signal });
      }
    });
    const unlessDragged = (/** @type {MouseEvent} */ event) => {
      if (travel > SLACK && event.detail > 0) event.preventDefault();
    };
    frame.addEventListener("click", unlessDragged, { capture: true });
  }

  followFingers() {
    let spread = 0;
    const pinch = (/** @type {TouchEvent} */ event) => {
      const [one, other] = [event.touches[0], event.touches[1]];
      if (!one || !other) return;
      if (event.cancelable) event.preventDefault();
      const now = Math.hypot(one.clientX - other.clientX, one.clientY - other.clientY);
      const between = { x: (one.clientX + other.clientX) / 2, y: (one.clientY + other.clientY) / 2 };
      if (event.type === "touchmove" && spread > 0) this.zoomTo((this.zoom * now) / spread, between);
      spread = now;
    };
    this.frame.addEventListener("touchstart", pinch, { passive: false });
    this.frame.addEventListener("touchmove", pinch, { passive: false });
  }
}

/** @param {DOMRect} box */
function middle(box) {
  return { x: box.left + box.width / 2, y: box.top + box.height / 2 };
}

let isScrolling = false;
addEventListener("scroll", () => (isScrolling = true));
addEventListener("pointermove", () => (isScrolling = false));

for (const figure of document.querySelectorAll(".plate")) {
  const [frame, stage, image, bar] = [".plate-window", ".plate-stage", "img", ".plate-zoom"].map(
    (selector) => figure.querySelector(selector),
  );
  const isPicture = frame instanceof HTMLElement && stage instanceof HTMLElement;
  if (isPicture && image instanceof HTMLImageElement && bar) {
    const plate = new Plate(frame, stage, image);
    plate.addButtons(bar);
    plate.followKeys();
    plate.followMouse();
    plate.followFingers();
  }
}
