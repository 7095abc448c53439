// The map page. Moving the view only shifts a finished bitmap; a sharp one is then drawn in
// slices of a few milliseconds, so that frames stay short however large the network is.

/**
 * @typedef {"links" | "squares" | "ends" | "sites" | "existing" | "uncovered" | "weights"} Layer
 *
 * @typedef {object} Data The fields are described in `src/page.rs`.
 * @property {Record<Layer, string>} palette
 * @property {number} step
 * @property {boolean} isMetric
 * @property {[number, number]} extent
 * @property {number} side
 * @property {number[]} links
 * @property {number[]} squares
 * @property {number[]} existing
 * @property {number[]} sites
 * @property {number[]} holders
 * @property {number[]} weights
 * @property {string[]} labels
 *
 * @typedef {{x: number, y: number, scale: number}} View The centre, and the pixels to a step.
 * @typedef {{bitmap: HTMLCanvasElement, view: View}} Sheet
 * @typedef {{links: number[], square: number}} Selection A square of -1 is none.
 */

const SLICE_MILLISECONDS = 7;
const REST_MILLISECONDS = 90;
const SHAPES_PER_STROKE = 400;
const CLICK_PIXELS = 6;
const LISTED_LINKS = 200;

/**
 * @template {HTMLElement} T
 * @param {string} id
 * @param {new () => T} type
 * @returns {T}
 */
function element(id, type) {
  const found = document.getElementById(id);
  if (!(found instanceof type)) throw new Error(`the page has no #${id}`);
  return found;
}

/** @type {(target: HTMLCanvasElement) => CanvasRenderingContext2D} */
function penOf(target) {
  const pen = target.getContext("2d");
  if (!pen) throw new Error("the browser has no canvas");
  return pen;
}

/** @type {(differences: number[]) => Float64Array} */
function decode(differences) {
  const values = Float64Array.from(differences);
  for (let at = 2; at < values.length; at++) values[at] += values[at - 2];
  return values;
}

/** @type {Data} */
const data = JSON.parse(element("data", HTMLScriptElement).text);
const canvas = element("map", HTMLCanvasElement);
const details = element("details", HTMLElement);
const links = decode(data.links);
const sites = decode(data.sites);
const squares = Float64Array.from([...decode(data.squares), ...decode(data.existing)]);
const newSquares = data.squares.length / 4;
const heaviest = data.weights.reduce((most, weight) => Math.max(most, weight), 0);

/** @type {Set<Layer>} */
const visible = new Set(["links", "squares", "ends", "sites", "existing", "uncovered"]);
/** @type {Selection} */
let selection = { links: [], square: -1 };
/** @type {View} */
let view = { x: 0, y: 0, scale: 1 };

/** @type {(link: number) => number} */
const squareOf = (link) => Math.floor(data.holders[link] / 2) - 1;
/** @type {(link: number) => string} */
const labelOf = (link) => data.labels[link] ?? String(link + 1);
/** @type {(square: number) => string} */
const nameOf = (square) => (square < newSquares ? `Square ${square + 1}` : `Existing square ${square - newSquares + 1}`);

// Drawing

/** Draws shapes, given by their numbers, as one view shows them. */
class Painter {
  /**
   * @param {HTMLCanvasElement} target
   * @param {View} shown
   */
  constructor(target, shown) {
    this.pen = penOf(target);
    this.pen.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
    this.width = target.width / devicePixelRatio;
    this.height = target.height / devicePixelRatio;
    this.view = shown;
  }

  /** @type {(x: number) => number} */
  x = (x) => this.width / 2 + (x - this.view.x) * this.view.scale;
  /** @type {(y: number) => number} */
  y = (y) => this.height / 2 - (y - this.view.y) * this.view.scale;

  /**
   * The pixels of two points, or null if the box around them is out of sight.
   * @type {(values: Float64Array, first: number, second: number) => number[] | null}
   */
  place = (values, first, second) => {
    const [x1, y1, x2, y2] = [this.x(values[first]), this.y(values[first + 1]), this.x(values[second]), this.y(values[second + 1])];
    const isOutside = Math.max(x1, x2) < -9 || Math.max(y1, y2) < -9 || Math.min(x1, x2) > this.width + 9 || Math.min(y1, y2) > this.height + 9;
    return isOutside ? null : [x1, y1, x2, y2];
  };

  /** @type {(link: number) => void} */
  line = (link) => {
    const at = this.place(links, 4 * link, 4 * link + 2);
    if (!at) return;
    this.pen.moveTo(at[0], at[1]);
    this.pen.lineTo(at[2] + 0.01, at[3]);
  };

  /** @type {(square: number) => void} */
  square = (square) => {
    const at = this.place(squares, 4 * square, 4 * square + 2);
    if (at) this.pen.rect(at[0], at[3], at[2] - at[0], at[1] - at[3]);
  };

  /** @type {(values: Float64Array, index: number, size: number) => void} */
  dot = (values, index, size) => {
    const at = this.place(values, index, index);
    if (at) this.pen.fillRect(at[0] - size / 2, at[1] - size / 2, size, size);
  };

  /** @type {(colour: string, width: number, fill: number, trace: () => void) => void} */
  stroke = (colour, width, fill, trace) => {
    Object.assign(this.pen, { strokeStyle: colour, fillStyle: colour, lineWidth: width, lineCap: width > 1.5 ? "round" : "butt" });
    this.pen.beginPath();
    trace();
    this.pen.globalAlpha = fill;
    if (fill > 0) this.pen.fill();
    this.pen.globalAlpha = 1;
    this.pen.stroke();
  };
}

/**
 * Paints the visible layers, and pauses after each few shapes.
 * @param {Painter} painter
 * @returns {Generator<void, void>}
 */
function* paintLayers(painter) {
  const side = data.side * painter.view.scale;
  const line = Math.min(1.2, Math.max(0.3, side / 14));
  const dot = Math.min(5, Math.max(0.5, side / 8));
  const count = data.holders.length;
  /** @type {(link: number, thirds: number) => boolean} */
  const weighs = (link, thirds) => Math.ceil((3 * data.weights[link]) / heaviest) === thirds;
  /** @type {[Layer, number, number, number, (shape: number) => unknown][]} Layer, shapes, width, fill, and how to trace one. */
  const passes = [
    ["existing", squares.length / 4 - newSquares, line, 0.2, (square) => painter.square(newSquares + square)],
    ["squares", newSquares, 0.8 * line, 0.2, painter.square],
    ["links", count, line, 0, painter.line],
    ["weights", count, 1.5 * line, 0, (link) => weighs(link, 1) && painter.line(link)],
    ["weights", count, 3 * line, 0, (link) => weighs(link, 2) && painter.line(link)],
    ["weights", count, 5 * line, 0, (link) => weighs(link, 3) && painter.line(link)],
    ["sites", sites.length / 2, 0, 0, (site) => painter.dot(sites, 2 * site, 1.5 * dot)],
    ["uncovered", count, Math.max(1.6, 2.5 * line), 0, (link) => data.holders[link] === 0 && painter.line(link)],
    ["ends", count, 0, 0, (link) => data.holders[link] > 0 && painter.dot(links, 4 * link + 2 * (data.holders[link] % 2), dot)],
  ];
  for (const [layer, shapes, width, fill, trace] of passes.filter(([layer]) => visible.has(layer))) {
    for (let start = 0; start < shapes; start += SHAPES_PER_STROKE) {
      painter.stroke(data.palette[layer], width, fill, () => {
        for (let shape = start; shape < Math.min(shapes, start + SHAPES_PER_STROKE); shape++) trace(shape);
      });
      yield;
    }
  }
}

/** @type {Sheet | null} The widest finished bitmap, which fills what the latest one lacks. */
let overview = null;
/** @type {Sheet | null} */
let latest = null;
/** @type {{sheet: Sheet, painter: Painter, steps: Generator<void, void>} | null} */
let job = null;
let lastChange = 0;
let isFrameDue = false;

/** @type {() => void} */
function startJob() {
  const bitmap = Object.assign(document.createElement("canvas"), { width: canvas.width, height: canvas.height });
  bitmap.getContext("2d", { willReadFrequently: true });
  const painter = new Painter(bitmap, view);
  painter.pen.fillStyle = "white";
  painter.pen.fillRect(0, 0, painter.width, painter.height);
  job = { sheet: { bitmap, view }, painter, steps: paintLayers(painter) };
}

/** @type {() => void} */
function continueJob() {
  const deadline = performance.now() + SLICE_MILLISECONDS;
  while (job && performance.now() < deadline) {
    if (job.steps.next().done) {
      latest = job.sheet;
      if (!overview || latest.view.scale <= overview.view.scale) overview = latest;
      job = null;
    } else {
      // Reading a pixel makes the browser draw now, so that the clock sees the cost.
      job.painter.pen.getImageData(0, 0, 1, 1);
    }
  }
}

/** @type {() => void} */
function frame() {
  isFrameDue = false;
  if (latest?.view !== view && (!latest || performance.now() - lastChange > REST_MILLISECONDS)) {
    if (!job) startJob();
    continueJob();
  }
  const painter = new Painter(canvas, view);
  painter.pen.clearRect(0, 0, painter.width, painter.height);
  for (const sheet of new Set([overview, latest ?? job?.sheet])) {
    if (!sheet) continue;
    const zoom = view.scale / sheet.view.scale / devicePixelRatio;
    const [width, height] = [sheet.bitmap.width * zoom, sheet.bitmap.height * zoom];
    painter.pen.drawImage(sheet.bitmap, painter.x(sheet.view.x) - width / 2, painter.y(sheet.view.y) - height / 2, width, height);
  }
  if (selection.square >= 0) painter.stroke("black", 3, 0.08, () => painter.square(selection.square));
  painter.stroke("black", 3.5, 0, () => selection.links.slice(0, 5000).forEach(painter.line));
  canvas.ariaBusy = String(latest?.view !== view);
  if (latest?.view !== view) requestFrame();
}

/** @type {() => void} */
function requestFrame() {
  if (!isFrameDue) requestAnimationFrame(frame);
  isFrameDue = true;
}

// The view

/** @type {(width: number, height: number) => number} */
const scaleToFit = (width, height) => 0.92 * Math.min(canvas.clientWidth / width, canvas.clientHeight / height);

/** @type {(next: View) => void} */
function show(next) {
  view = { ...next };
  job = null;
  lastChange = performance.now();
  canvas.ariaBusy = "true";
  const room = (140 / view.scale) * data.step;
  const power = 10 ** Math.floor(Math.log10(room));
  const length = Number((([5, 2].find((digit) => digit * power <= room) ?? 1) * power).toPrecision(1));
  const bar = element("scale", HTMLElement);
  bar.style.width = `${(length / data.step) * view.scale}px`;
  bar.textContent = !data.isMetric ? String(length) : length >= 1000 ? `${length / 1000} km` : `${length} m`;
  requestFrame();
}

/** @type {() => void} */
const showAll = () => show({ x: data.extent[0] / 2, y: data.extent[1] / 2, scale: scaleToFit(...data.extent) });
/** @type {(right: number, down: number) => void} */
const pan = (right, down) => show({ ...view, x: view.x - right / view.scale, y: view.y + down / view.scale });

/** @type {(clientX: number, clientY: number) => [number, number]} */
function pointAt(clientX, clientY) {
  const box = canvas.getBoundingClientRect();
  return [view.x + (clientX - box.left - box.width / 2) / view.scale, view.y - (clientY - box.top - box.height / 2) / view.scale];
}

/** @type {(factor: number, fixed?: [number, number]) => void} */
function zoom(factor, [x, y] = [view.x, view.y]) {
  const scale = Math.max(scaleToFit(...data.extent) / 4, Math.min(view.scale * factor, 3000 / data.side));
  show({ x: x + ((view.x - x) * view.scale) / scale, y: y + ((view.y - y) * view.scale) / scale, scale });
}

/** @type {(values: Float64Array, index: number) => void} */
function goTo(values, index) {
  const [x1, y1, x2, y2] = values.subarray(4 * index, 4 * index + 4);
  const room = 5 * data.side;
  show({ x: (x1 + x2) / 2, y: (y1 + y2) / 2, scale: scaleToFit(Math.abs(x2 - x1) + room, Math.abs(y2 - y1) + room) });
}

// Selection. Ids reach the page through `textContent` and `append` alone, which never parse markup.

/** @type {(text: string, action: () => void) => HTMLButtonElement} */
const button = (text, action) => Object.assign(document.createElement("button"), { textContent: text, onclick: action });

/** @type {(next: Selection, title: string, ...content: (string | Node)[]) => void} */
function select(next, title, ...content) {
  selection = next;
  details.replaceChildren(Object.assign(document.createElement("h2"), { textContent: title }), ...content);
  requestFrame();
}

/** @type {(found: number[]) => (string | Node)[]} */
function listOf(found) {
  const buttons = found.slice(0, LISTED_LINKS).map((link) => button(labelOf(link), () => visitLink(link)));
  return found.length > LISTED_LINKS ? [...buttons, ` and ${found.length - LISTED_LINKS} more`] : buttons;
}

/** @type {(accepts: (link: number) => boolean) => number[]} */
const linksWhere = (accepts) => [...data.holders.keys()].filter(accepts);

/** @type {(square: number) => void} */
function selectSquare(square) {
  const own = linksWhere((link) => squareOf(link) === square);
  select({ links: own, square }, nameOf(square), `Looks after ${own.length} ${own.length === 1 ? "link" : "links"}: `, ...listOf(own));
}

/** @type {(link: number) => void} */
function selectLink(link) {
  const square = squareOf(link);
  const end = data.holders[link] % 2 ? "second" : "first";
  const status = square < 0 ? ["Not covered."] : [`Covered at its ${end} end by `, button(nameOf(square), () => selectSquare(square))];
  const weight = data.weights[link] ? [` Its weight in the certificate is ${data.weights[link]}.`] : [];
  select({ links: [link], square }, `Link ${labelOf(link)}`, ...status, ...weight);
}

/** @type {(link: number) => void} */
function visitLink(link) {
  goTo(links, link);
  selectLink(link);
}

/** @type {(link: number, x: number, y: number) => number} */
function distanceTo(link, x, y) {
  const [dx, dy] = [links[4 * link + 2] - links[4 * link], links[4 * link + 3] - links[4 * link + 1]];
  const [right, up] = [x - links[4 * link], y - links[4 * link + 1]];
  const along = Math.max(0, Math.min(1, (right * dx + up * dy) / (dx * dx + dy * dy || 1)));
  return Math.hypot(right - along * dx, up - along * dy);
}

/** @type {(point: [number, number]) => void} */
function selectAt([x, y]) {
  /** @type {(square: number) => boolean} */
  const holds = (square) => squares[4 * square] <= x && x <= squares[4 * square + 2] && squares[4 * square + 1] <= y && y <= squares[4 * square + 3];
  const square = [...Array(squares.length / 4).keys()].find((square) => visible.has(square < newSquares ? "squares" : "existing") && holds(square));
  // Inside a small square a link has to be hit closely, or the square could never be picked.
  let nearest = { link: -1, distance: Math.min(CLICK_PIXELS / view.scale, square === undefined ? Infinity : data.side / 25) };
  for (let link = 0; link < data.holders.length; link++) {
    const distance = visible.has(data.holders[link] ? "links" : "uncovered") ? distanceTo(link, x, y) : Infinity;
    if (distance < nearest.distance) nearest = { link, distance };
  }
  if (nearest.link >= 0) selectLink(nearest.link);
  else if (square !== undefined) selectSquare(square);
  else select({ links: [], square: -1 }, "Nothing here");
}

/** @type {(query: string) => void} */
function search(query) {
  const exact = linksWhere((link) => labelOf(link) === query);
  const found = exact.length > 0 ? exact : linksWhere((link) => labelOf(link).toLowerCase().includes(query.toLowerCase()));
  const square = Number(/^square\s*(\d+)$/i.exec(query)?.[1]) - 1;
  if (exact.length === 0 && square >= 0 && square < newSquares) {
    goTo(squares, square);
    selectSquare(square);
  } else if (found.length === 1) {
    visitLink(found[0]);
  } else {
    select({ links: found, square: -1 }, found.length > 0 ? `${found.length} links match` : "No link has that id", ...listOf(found));
  }
}

// Input

/** @type {Map<number, PointerEvent>} */
const pointers = new Map();
let travelled = 0;

canvas.onpointerdown = (event) => {
  canvas.setPointerCapture(event.pointerId);
  travelled = pointers.size > 0 ? Infinity : 0;
  pointers.set(event.pointerId, event);
};
canvas.onpointermove = (event) => {
  const before = pointers.get(event.pointerId);
  if (!before) return;
  pointers.set(event.pointerId, event);
  const other = [...pointers.values()].find((pointer) => pointer !== event);
  /** @type {(a: PointerEvent, b: PointerEvent) => number} */
  const apart = (a, b) => Math.hypot(a.clientX - b.clientX, a.clientY - b.clientY);
  travelled += apart(event, before);
  if (other) zoom(apart(event, other) / (apart(before, other) || 1), pointAt(other.clientX, other.clientY));
  else pan(event.clientX - before.clientX, event.clientY - before.clientY);
};
canvas.onpointerup = (event) => {
  if (pointers.delete(event.pointerId) && travelled < CLICK_PIXELS) selectAt(pointAt(event.clientX, event.clientY));
};
canvas.onpointercancel = (event) => pointers.delete(event.pointerId);
canvas.onwheel = (event) => {
  event.preventDefault();
  zoom(Math.exp(-event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 0.003 : 0.08)), pointAt(event.clientX, event.clientY));
};

/** @type {Partial<Record<string, () => void>>} */
const keys = {
  ArrowLeft: () => pan(80, 0),
  ArrowRight: () => pan(-80, 0),
  ArrowUp: () => pan(0, 80),
  ArrowDown: () => pan(0, -80),
  "+": () => zoom(2),
  "=": () => zoom(2),
  "-": () => zoom(0.5),
  0: showAll,
};
document.onkeydown = (event) => {
  const action = keys[event.key];
  if (!action || event.ctrlKey || event.metaKey || event.altKey || event.target === element("query", HTMLInputElement)) return;
  event.preventDefault();
  action();
};
element("zoom-in", HTMLElement).onclick = () => zoom(2);
element("zoom-out", HTMLElement).onclick = () => zoom(0.5);
element("zoom-all", HTMLElement).onclick = showAll;
element("search", HTMLElement).onsubmit = (event) => {
  event.preventDefault();
  const query = element("query", HTMLInputElement).value.trim();
  if (query) search(query);
};

/** @type {[Layer, string, boolean][]} Each layer, its name, and whether it has anything. */
const legend = [
  ["squares", "Squares", true],
  ["existing", "Existing squares", data.existing.length > 0],
  ["links", "Links", true],
  ["ends", "Covered ends", true],
  ["uncovered", "Uncovered links", data.holders.includes(0)],
  ["sites", "Sites", sites.length > 0],
  ["weights", "Certificate weights", heaviest > 0],
];
for (const [layer, name] of legend.filter(([, , isPresent]) => isPresent)) {
  const box = Object.assign(document.createElement("input"), { type: "checkbox", checked: visible.has(layer) });
  const swatch = Object.assign(document.createElement("span"), { className: "swatch" });
  swatch.style.background = data.palette[layer];
  box.onchange = () => {
    if (!visible.delete(layer)) visible.add(layer);
    overview = null;
    show(view);
  };
  element("layers", HTMLElement).appendChild(document.createElement("label")).append(box, swatch, name);
}

new ResizeObserver(() => {
  canvas.width = Math.max(1, Math.round(canvas.clientWidth * devicePixelRatio));
  canvas.height = Math.max(1, Math.round(canvas.clientHeight * devicePixelRatio));
  if (latest) show(view);
  else showAll();
}).observe(canvas);
