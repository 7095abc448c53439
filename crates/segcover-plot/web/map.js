// The map page. Moving the view only shifts a finished bitmap; a sharp one is then drawn in
// slices of a few milliseconds, so that frames stay short however large the network is.

/**
 * @typedef {"links" | "squares" | "ends" | "sites" | "chosen" | "numbers" | "existing" | "uncovered" | "weights"} Layer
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
 * @property {number[]} bends
 * @property {number[]} bendCounts
 * @property {boolean} isPoints
 * @property {boolean} hasDiscs
 * @property {boolean} isMarks
 * @property {string[]} siteNames
 * @property {string[]} existingNames
 * @property {({site: number, details: [string, string][]} | null)[]} chosen
 * @property {string[]} types
 * @property {number[][] | null} backups
 * @property {[number, number] | null} north
 * @property {Whole | null} whole
 * @property {{vertices: number[], stretches: [number, string, number][], devices: number[][] | null, missed: number[]} | null} along
 *
 * @typedef {object} Whole
 * @property {number[]} vertices
 * @property {number[][]} parts
 * @property {number[][]} pages
 * @property {number[]} missed
 * @property {number[]} gaps
 * @property {number[]} marks
 * @property {number} margin
 * @property {boolean} isUnsplit
 *
 * @typedef {{x: number, y: number, scale: number}} View The centre, and the pixels to a step.
 * @typedef {[Layer, number, number, number, (shape: number) => unknown, string?]} Pass Layer, shapes, width, fill, how to trace one, and its own colour.
 * @typedef {{bitmap: HTMLCanvasElement, view: View}} Sheet
 * @typedef {{links: number[], square: number}} Selection A square of -1 is none.
 */

const SLICE_MILLISECONDS = 7;
const REST_MILLISECONDS = 90;
const SHAPES_PER_STROKE = 400;
const CLICK_PIXELS = 6;
/** The radius of the ring around a device that has no shape. */
const DEVICE_PIXELS = 12;
const LISTED_LINKS = 200;
/** The map on paper, in CSS pixels, which fits both A4 and Letter; and the dots to each. */
const PAPER = { width: 700, height: 760, density: 4 };
const PRINTED_ROWS = 2000;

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
const bends = decode(data.bends);
/** Where each link's bends start. */
const bendStarts = new Uint32Array(data.bendCounts.length + 1);
data.bendCounts.forEach((count, link) => (bendStarts[link + 1] = bendStarts[link] + 2 * count));
const sites = decode(data.sites);
const { whole, along } = data;
const courses = decode(along?.vertices ?? []);
/** Where the vertices of each stretch of a network start. */
const courseStarts = new Uint32Array((along?.stretches.length ?? 0) + 1);
along?.stretches.forEach(([count], stretch) => (courseStarts[stretch + 1] = courseStarts[stretch] + 2 * count));
const [vertices, gaps, marks] = [whole?.vertices, whole?.gaps, whole?.marks].map((points) => decode(points ?? []));
/** Where each figure's vertices start. */
const vertexStarts = new Uint32Array(data.holders.length + 1);
whole?.parts.forEach((parts, link) => (vertexStarts[link + 1] = parts.reduce((start, part) => start + 2 * Math.floor(part / 3), vertexStarts[link])));
const missed = new Set(whole?.missed ?? along?.missed);
const [noun, Noun] = whole ? ["feature", "Feature"] : data.isPoints ? ["point", "Point"] : ["link", "Link"];
const [shapeNoun, ShapeNoun] = data.isMarks ? ["device", "Device"] : data.hasDiscs ? ["disc", "Disc"] : whole ? ["page", "Page"] : ["square", "Square"];
const squares = Float64Array.from([...decode(data.squares), ...decode(data.existing)]);
const newSquares = data.squares.length / 4;
const heaviest = data.weights.reduce((most, weight) => Math.max(most, weight), 0);

/** @type {Set<Layer>} */
const visible = new Set(["links", "squares", "ends", "sites", "chosen", "numbers", "existing", "uncovered"]);
// A dot on each node would hide the network.
if (along && sites.length > data.holders.length) visible.delete("sites");
/** @type {Selection} */
let selection = { links: [], square: -1 };
/** @type {View} */
let view = { x: 0, y: 0, scale: 1 };

/** @type {(link: number) => number} */
const squareOf = (link) => Math.floor(data.holders[link] / 2) - 1;
/** @type {(link: number) => number[]} */
const squaresOf = (link) => whole?.pages[link] ?? along?.devices?.[link] ?? data.backups?.[link] ?? (data.holders[link] ? [squareOf(link)] : []);
/** @type {(square: number) => [number, number]} */
const centreOf = (square) => [(squares[4 * square] + squares[4 * square + 2]) / 2, (squares[4 * square + 1] + squares[4 * square + 3]) / 2];
/** @type {(link: number) => boolean} */
const isMissed = (link) => (whole || along?.devices ? missed.has(link) : data.holders[link] === 0);
/** @type {(link: number) => string} */
const labelOf = (link) => data.labels[link] ?? String(link + 1);
/** @type {(square: number) => string} */
const nameOf = (square) => (square < newSquares ? `${ShapeNoun} ${square + 1}` : `Existing ${shapeNoun} ${square - newSquares + 1}`);
/** @type {(square: number) => string} */
const siteNameOf = (square) => (square < newSquares ? data.siteNames[data.chosen[square]?.site ?? -1] : data.existingNames[square - newSquares]) ?? "";
/** @type {(count: number) => string} */
const counted = (count) => `${count} ${noun}${count === 1 ? "" : "s"}`;

/**
 * The parts of a figure. A kind is 0 for a line or a point, 1 for a ring, and 2 for a hole.
 * @type {(link: number) => {kind: number, points: Float64Array}[]}
 */
function partsOf(link) {
  let past = vertexStarts[link];
  return (whole?.parts[link] ?? []).map((part) => ({ kind: part % 3, points: vertices.subarray(past, (past += 2 * Math.floor(part / 3))) }));
}

/**
 * Visits each straight piece of a link.
 * @type {(link: number, visit: (x1: number, y1: number, x2: number, y2: number) => void) => void}
 */
function eachPiece(link, visit) {
  if (whole) {
    for (const { points } of partsOf(link)) {
      const step = points.length > 2 ? 2 : 0;
      for (let at = step; at < points.length; at += 2) visit(points[at - step], points[at - step + 1], points[at], points[at + 1]);
    }
    return;
  }
  let [x, y] = [links[4 * link], links[4 * link + 1]];
  for (let at = bendStarts[link]; at < bendStarts[link + 1]; at += 2) {
    visit(x, y, bends[at], bends[at + 1]);
    [x, y] = [bends[at], bends[at + 1]];
  }
  visit(x, y, links[4 * link + 2], links[4 * link + 3]);
}

// Drawing

/** Draws shapes, given by their numbers, as one view shows them. */
class Painter {
  /**
   * @param {HTMLCanvasElement} target
   * @param {View} shown
   * @param {number} density The bitmap's pixels to a CSS pixel.
   */
  constructor(target, shown, density = devicePixelRatio) {
    this.pen = penOf(target);
    this.pen.setTransform(density, 0, 0, density, 0, 0);
    this.width = target.width / density;
    this.height = target.height / density;
    this.view = shown;
  }

  /** @type {(x: number) => number} */
  x = (x) => this.width / 2 + (x - this.view.x) * this.view.scale;
  /** @type {(y: number) => number} */
  y = (y) => this.height / 2 - (y - this.view.y) * this.view.scale;

  /**
   * The pixels of two points, or null if the box around them is out of sight.
   * @type {(fromX: number, fromY: number, toX: number, toY: number) => number[] | null}
   */
  span = (fromX, fromY, toX, toY) => {
    const [x1, y1, x2, y2] = [this.x(fromX), this.y(fromY), this.x(toX), this.y(toY)];
    const isOutside = Math.max(x1, x2) < -9 || Math.max(y1, y2) < -9 || Math.min(x1, x2) > this.width + 9 || Math.min(y1, y2) > this.height + 9;
    return isOutside ? null : [x1, y1, x2, y2];
  };

  /** @type {(values: Float64Array, first: number, second: number) => number[] | null} */
  place = (values, first, second) => this.span(values[first], values[first + 1], values[second], values[second + 1]);

  /** @type {(fromX: number, fromY: number, toX: number, toY: number) => void} */
  piece = (fromX, fromY, toX, toY) => {
    const at = this.span(fromX, fromY, toX, toY);
    if (!at) return;
    this.pen.moveTo(at[0], at[1]);
    this.pen.lineTo(at[2] + 0.01, at[3]);
  };

  /** @type {(link: number) => void} */
  line = (link) => eachPiece(link, this.piece);

  /** @type {(stretch: number) => void} */
  stretch = (stretch) => {
    for (let at = courseStarts[stretch] + 2; at < courseStarts[stretch + 1]; at += 2) this.piece(courses[at - 2], courses[at - 1], courses[at], courses[at + 1]);
  };

  /** @type {(link: number, opacity: number) => void} */
  area = (link, opacity) => {
    let path = new Path2D();
    this.pen.globalAlpha = opacity;
    for (const { kind, points } of partsOf(link).filter((part) => part.kind > 0)) {
      if (kind === 1) {
        this.pen.fill(path, "evenodd");
        path = new Path2D();
      }
      path.moveTo(this.x(points[0]), this.y(points[1]));
      for (let at = 2; at < points.length; at += 2) path.lineTo(this.x(points[at]), this.y(points[at + 1]));
    }
    this.pen.fill(path, "evenodd");
  };

  /**
   * Paints a square's reach white, so that only gaps are left of what was painted before.
   * @type {(square: number) => void}
   */
  wipe = (square) => {
    this.square(square, (whole?.margin ?? 0) * this.view.scale);
    this.pen.fillStyle = "white";
    this.pen.strokeStyle = "transparent";
  };

  /**
   * Marks the middle of a square: with a diamond for a chosen site, and else with a block.
   * @type {(square: number, size: number) => void}
   */
  device = (square, size) => {
    const at = this.place(squares, 4 * square, 4 * square + 2);
    if (!at) return;
    const [x, y, half] = [(at[0] + at[2]) / 2, (at[1] + at[3]) / 2, 0.6 * size];
    if (square >= newSquares) return this.pen.fillRect(x - 0.4 * size, y - 0.4 * size, 0.8 * size, 0.8 * size);
    this.pen.moveTo(x, y - half);
    for (const [right, down] of [[1, 0], [0, 1], [-1, 0], [0, -1]]) this.pen.lineTo(x + half * right, y + half * down);
    this.pen.strokeStyle = "black";
  };

  /** @type {Set<number>} The blocks of the view that have a number on them. */
  numbered = new Set();

  /**
   * Writes a square's number into the first of its corners that has room.
   * @type {(square: number, size: number) => void}
   */
  number = (square, size) => {
    const box = this.place(squares, 4 * square, 4 * square + 2);
    if (box && data.isMarks) return this.write(String(square + 1), size, (box[0] + box[2]) / 2 + 8, (box[1] + box[3]) / 2 - 6);
    // In a disc it goes into the largest square that fits.
    const at = box?.map((pixel, edge) => pixel + (data.hasDiscs ? 0.13 * (box[edge ^ 2] - pixel) : 0));
    const [text, pad] = [String(square + 1), 0.15 * size];
    const width = 0.6 * size * text.length;
    if (!at || width + 2 * pad > at[2] - at[0] || 1.2 * size > at[1] - at[3]) return;
    /** @type {(corner: number[]) => number[]} */
    const blocks = ([x, y]) => [...text, ""].flatMap((_, digit) => [y, y - 0.7 * size].map((row) => Math.floor(row / (0.7 * size)) * 1e5 + Math.floor(x / (0.6 * size)) + digit));
    const corners = [at[3] + size, at[1] - 2 * pad].flatMap((y) => [[at[0] + pad, y], [at[2] - pad - width, y]]);
    const free = corners.find((corner) => !blocks(corner).some((block) => this.numbered.has(block)));
    if (!free) return;
    blocks(free).forEach((block) => this.numbered.add(block));
    this.write(text, size, free[0], free[1]);
  };

  /** @type {(text: string, size: number, x: number, y: number) => void} */
  write = (text, size, x, y) => {
    Object.assign(this.pen, { font: `${size}px system-ui, sans-serif`, strokeStyle: "white", lineJoin: "round" });
    this.pen.strokeText(text, x, y);
    this.pen.fillText(text, x, y);
  };

  /**
   * Joins a demand of a table to the device that serves it, if that is of the given kind.
   * @type {(link: number, isExisting: boolean) => void}
   */
  service = (link, isExisting) => {
    for (const square of squaresOf(link)) {
      if (square >= newSquares === isExisting) this.piece(links[4 * link], links[4 * link + 1], ...centreOf(square));
    }
  };

  /** @type {(square: number, inset?: number) => void} */
  square = (square, inset = 0) => {
    const at = this.place(squares, 4 * square, 4 * square + 2)?.map((pixel, edge) => pixel + (edge % 3 ? -inset : inset));
    if (!at) return;
    if (!data.hasDiscs && !data.isMarks) return this.pen.rect(at[0], at[3], at[2] - at[0], at[1] - at[3]);
    const [x, y] = [(at[0] + at[2]) / 2, (at[1] + at[3]) / 2];
    const radius = data.isMarks ? DEVICE_PIXELS : at[2] - x;
    this.pen.moveTo(x + radius, y);
    this.pen.arc(x, y, radius, 0, 2 * Math.PI);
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
 * @param {number} leastDigits The size of the smallest digits that can be read.
 * @returns {Generator<void, void>}
 */
function* paintLayers(painter, leastDigits = 9) {
  const side = data.side * painter.view.scale;
  const line = Math.min(1.2, Math.max(0.3, side / 14));
  const dot = Math.min(5, Math.max(0.5, side / 8));
  const device = Math.min(11, Math.max(1.5, side / 4));
  const digits = Math.min(18, Math.max(leastDigits, side / 3.5));
  const hasRoom = 0.6 * digits * (String(newSquares).length - 1) < side;
  const count = data.holders.length;
  /** @type {(link: number, thirds: number) => boolean} */
  const weighs = (link, thirds) => Math.ceil((3 * data.weights[link]) / heaviest) === thirds;
  /** @type {(colour: string) => Pass} */
  const tinted = (colour) => {
    const own = [...(along?.stretches.keys() ?? [])].filter((stretch) => along?.stretches[stretch][1] === colour);
    const isReached = (along?.stretches[own[0]][2] ?? -1) >= 0;
    return [isReached ? "squares" : "links", own.length, isReached ? 2.2 * line : line, 0, (at) => painter.stretch(own[at]), colour];
  };
  /** @type {Pass[]} */
  const passes = [
    ["uncovered", whole ? missed.size : 0, 0, 0, (gap) => painter.area(whole?.missed[gap] ?? 0, 0.8)],
    ["uncovered", whole ? missed.size : 0, 3, 0, (gap) => painter.line(whole?.missed[gap] ?? 0)],
    ["uncovered", whole && missed.size > 0 && !whole.isUnsplit && !data.backups ? squares.length / 4 : 0, 0, 1, painter.wipe],
    ["existing", data.isMarks && !along ? count : 0, line, 0, (link) => painter.service(link, true)],
    ["squares", data.isMarks && !along ? count : 0, line, 0, (link) => painter.service(link, false)],
    ["existing", data.isMarks ? 0 : squares.length / 4 - newSquares, line, 0.2, (square) => painter.square(newSquares + square)],
    ["squares", data.isMarks ? 0 : newSquares, 0.8 * line, 0.2, painter.square],
    ["links", whole ? count : 0, 0, 0, (link) => whole?.parts[link].some((part) => part % 3) && painter.area(link, 0.22)],
    ["links", along ? 0 : count, line, 0, painter.line],
    ...[...new Set(along?.stretches.map((own) => own[1]))].map(tinted),
    ["links", whole ? count : 0, 0, 0, (link) => whole?.parts[link].includes(3) && partsOf(link).forEach(({ points }) => points.length === 2 && painter.dot(points, 0, dot))],
    ["weights", marks.length / 2, 0, 0, (mark) => painter.dot(marks, 2 * mark, 1.2 * dot)],
    ["uncovered", gaps.length / 2, 0, 0, (gap) => painter.dot(gaps, 2 * gap, 8)],
    ["weights", count, 1.5 * line, 0, (link) => weighs(link, 1) && painter.line(link)],
    ["weights", count, 3 * line, 0, (link) => weighs(link, 2) && painter.line(link)],
    ["weights", count, 5 * line, 0, (link) => weighs(link, 3) && painter.line(link)],
    ["sites", sites.length / 2, 0, 0, (site) => painter.dot(sites, 2 * site, 1.5 * dot)],
    ["uncovered", whole || along?.devices ? 0 : count, Math.max(1.6, 2.5 * line), 0, (link) => data.holders[link] === 0 && painter.line(link)],
    ["ends", whole || (along && !data.isPoints) ? 0 : count, 0, 0, (link) => data.holders[link] > 0 && painter.dot(links, 4 * link + 2 * (data.holders[link] % 2), dot)],
    ["existing", squares.length / 4 - newSquares, 0, 0, (square) => painter.device(newSquares + square, device)],
    ["chosen", data.isMarks ? newSquares : data.chosen.length, device / 8, 1, (square) => painter.device(square, device)],
    ["numbers", hasRoom ? newSquares : 0, digits / 4, 0, (square) => painter.number(square, digits)],
  ];
  for (const [layer, shapes, width, fill, trace, colour] of passes.filter(([layer]) => visible.has(layer))) {
    for (let start = 0; start < shapes; start += SHAPES_PER_STROKE) {
      painter.stroke(colour ?? data.palette[layer], width, fill, () => {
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
  const isReach = along && selection.square >= 0 && selection.links.length !== 1;
  if (isReach) painter.stroke("black", 3.5, 0, () => along.stretches.forEach((own, stretch) => own[2] === selection.square && painter.stretch(stretch)));
  else painter.stroke("black", 3.5, 0, () => selection.links.slice(0, 5000).forEach(painter.line));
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

/** @type {(bar: HTMLElement, scale: number) => void} */
function setScaleBar(bar, scale) {
  const room = (140 / scale) * data.step;
  const power = 10 ** Math.floor(Math.log10(room));
  const length = Number((([5, 2].find((digit) => digit * power <= room) ?? 1) * power).toPrecision(1));
  bar.style.width = `${(length / data.step) * scale}px`;
  bar.textContent = !data.isMetric ? String(length) : length >= 1000 ? `${length / 1000} km` : `${length} m`;
}

/** @type {(next: View) => void} */
function show(next) {
  view = { ...next };
  job = null;
  lastChange = performance.now();
  canvas.ariaBusy = "true";
  setScaleBar(element("scale", HTMLElement), view.scale);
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

/** @type {(square: number) => string[][]} */
function detailsOf(square) {
  return [...(data.types[square] ? [["Type", data.types[square]]] : []), ...(data.chosen[square]?.details ?? [])];
}

/** @type {(square: number) => void} */
function selectSquare(square) {
  const own = linksWhere((link) => squaresOf(link).includes(square));
  const known = siteNameOf(square) ? [["Site", siteNameOf(square)]] : [];
  const facts = tableOf([...known, ...detailsOf(square)]);
  select({ links: own, square }, nameOf(square), facts, `${whole ? "Has" : "Looks after"} ${counted(own.length)}: `, ...listOf(own));
}

/** @type {(rows: string[][]) => HTMLTableElement} */
function tableOf(rows) {
  const table = document.createElement("table");
  for (const cells of rows) {
    const row = table.insertRow();
    for (const cell of cells) row.insertCell().append(cell);
  }
  return table;
}

/** @type {(site: number) => void} */
function visitSite(site) {
  const [x, y] = sites.subarray(2 * site);
  const square = data.chosen.findIndex((chosen) => chosen?.site === site);
  goTo(Float64Array.of(x, y, x, y), 0);
  if (square >= 0) selectSquare(square);
  else select({ links: [], square: -1 }, `Site ${data.siteNames[site]}`, "Not chosen. It is in the middle of the map.");
}

/** @type {(square: number) => void} */
function visitSquare(square) {
  goTo(squares, square);
  selectSquare(square);
}

/** @type {(link: number) => void} */
function selectLink(link) {
  if (whole || along?.devices || data.backups) {
    const pages = squaresOf(link).slice(0, LISTED_LINKS).map((square) => button(nameOf(square), () => visitSquare(square)));
    const fault = !isMissed(link) ? "" : whole?.isUnsplit ? `Not in one ${shapeNoun}. ` : data.backups ? "It has too few devices. " : "Not wholly covered. ";
    return select({ links: [link], square: -1 }, `${Noun} ${labelOf(link)}`, fault, pages.length === 0 ? "" : whole ? "It is on " : "It is reached by ", ...pages);
  }
  const square = squareOf(link);
  const end = data.holders[link] % 2 ? "second" : "first";
  const status = square < 0 ? ["Not covered."] : [data.isPoints ? "Covered by " : `Covered at its ${end} end by `, button(nameOf(square), () => selectSquare(square))];
  const weight = data.weights[link] ? [` Its weight in the certificate is ${data.weights[link]}.`] : [];
  select({ links: [link], square }, `${Noun} ${labelOf(link)}`, ...status, ...weight);
}

/** @type {(link: number) => void} */
function visitLink(link) {
  const own = vertices.subarray(vertexStarts[link], vertexStarts[link + 1]);
  /** @type {(pick: (a: number, b: number) => number) => number[]} */
  const corner = (pick) => [0, 1].map((axis) => own.reduce((best, value, at) => (at % 2 === axis ? pick(best, value) : best), own[axis]));
  if (whole) goTo(Float64Array.of(...corner(Math.min), ...corner(Math.max)), 0);
  else goTo(links, link);
  selectLink(link);
}

/** @type {(link: number, x: number, y: number) => number} */
function distanceTo(link, x, y) {
  let least = Infinity;
  eachPiece(link, (x1, y1, x2, y2) => {
    const [dx, dy, right, up] = [x2 - x1, y2 - y1, x - x1, y - y1];
    const along = Math.max(0, Math.min(1, (right * dx + up * dy) / (dx * dx + dy * dy || 1)));
    least = Math.min(least, Math.hypot(right - along * dx, up - along * dy));
  });
  return least;
}

/** @type {(point: [number, number]) => void} */
function selectAt([x, y]) {
  /** @type {(square: number) => boolean} */
  const holds = (square) => {
    const [left, bottom, right, top] = squares.subarray(4 * square);
    if (data.isMarks) return Math.hypot(2 * x - left - right, 2 * y - bottom - top) <= (2 * DEVICE_PIXELS) / view.scale;
    if (data.hasDiscs) return Math.hypot(2 * x - left - right, 2 * y - bottom - top) <= right - left;
    return left <= x && x <= right && bottom <= y && y <= top;
  };
  const square = [...Array(squares.length / 4).keys()].find((square) => visible.has(square < newSquares ? "squares" : "existing") && holds(square));
  // Inside a small square a link has to be hit closely, or the square could never be picked.
  let nearest = { link: -1, distance: Math.min(CLICK_PIXELS / view.scale, square === undefined ? Infinity : data.side / 25) };
  for (let link = 0; link < data.holders.length; link++) {
    const distance = visible.has(isMissed(link) ? "uncovered" : "links") ? distanceTo(link, x, y) : Infinity;
    if (distance < nearest.distance) nearest = { link, distance };
  }
  if (nearest.link >= 0) selectLink(nearest.link);
  else if (square !== undefined) selectSquare(square);
  else select({ links: [], square: -1 }, "Nothing here");
}

/** @type {(query: string) => void} */
function search(query) {
  const square = Number(/^(?:square\s*|device\s*|disc\s*|page\s*|#)?(\d+)$/i.exec(query)?.[1]) - 1;
  /** @type {(accepts: (name: string) => boolean) => [string, () => void][]} */
  const matches = (accepts) => [
    ...linksWhere((link) => accepts(labelOf(link))).map((link) => found(labelOf(link), () => visitLink(link))),
    ...data.siteNames.flatMap((name, site) => (accepts(name) ? [found(`Site ${name}`, () => visitSite(site))] : [])),
    ...data.existingNames.flatMap((name, index) => (accepts(name) ? [found(`Existing ${name}`, () => visitSquare(newSquares + index))] : [])),
  ];
  /** @type {(text: string, visit: () => void) => [string, () => void]} */
  const found = (text, visit) => [text, visit];
  const exact = matches((name) => name === query);
  if (exact.length === 0 && square >= 0 && square < newSquares) return visitSquare(square);
  /** @type {(name: string) => boolean} */
  const accepts = (name) => (exact.length > 0 ? name === query : name.toLowerCase().includes(query.toLowerCase()));
  const all = matches(accepts);
  if (all.length === 1) return all[0][1]();
  const buttons = all.slice(0, LISTED_LINKS).map(([text, visit]) => button(text, visit));
  const more = all.length > buttons.length ? [` and ${all.length - buttons.length} more`] : [];
  const title = all.length > 0 ? `${all.length} matches` : `No ${noun} ${data.siteNames.length > 0 ? "or site " : ""}has that id`;
  select({ links: linksWhere((link) => accepts(labelOf(link))), square: -1 }, title, ...buttons, ...more);
}

// Printing

/** Draws what is in view again, as finely as paper can show, and lists the squares in it. */
window.onbeforeprint = () => {
  const paper = element("paper", HTMLCanvasElement);
  const [width, height] = [canvas.clientWidth, canvas.clientHeight].map((pixels, axis) => Math.min(pixels / view.scale, 1.04 * data.extent[axis]));
  const scale = Math.min(PAPER.width / width, PAPER.height / height);
  Object.assign(paper, { width: PAPER.density * PAPER.width, height: PAPER.density * Math.ceil(scale * height + 40) });
  const painter = new Painter(paper, { ...view, scale }, PAPER.density);
  Array.from(paintLayers(painter, 6));
  setScaleBar(element("paper-scale", HTMLElement), scale);

  const loads = new Uint32Array(squares.length / 4);
  for (const link of data.holders.keys()) squaresOf(link).forEach((square) => loads[square]++);
  const shown = [...Array(data.isMarks || data.types.length > 0 ? newSquares : data.chosen.length).keys()].filter((square) => painter.place(squares, 4 * square, 4 * square + 2)).slice(0, PRINTED_ROWS);
  const rows = shown.map((square) => {
    const details = detailsOf(square).map((pair) => pair.join(": "));
    return [String(square + 1), siteNameOf(square), counted(loads[square]), details.join("; ")];
  });
  element("listing", HTMLElement).replaceChildren(tableOf(rows));
};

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
  ["squares", along ? "Reached" : data.isMarks ? "Served by" : `${ShapeNoun}s`, true],
  ["existing", `Existing ${shapeNoun}s`, data.existing.length > 0],
  ["numbers", "Numbers", newSquares > 0],
  ["links", along ? "Out of reach" : `${Noun}s`, !data.isPoints || along !== null],
  ["ends", data.isPoints ? "Covered points" : "Covered ends", !whole && (!along || data.isPoints)],
  ["uncovered", whole && !whole.isUnsplit ? "Gaps" : `Uncovered ${noun}s`, whole ? missed.size > 0 : !along?.devices && data.holders.includes(0)],
  ["chosen", data.chosen.length > 0 ? "Chosen sites" : "Devices", data.chosen.length > 0 || data.isMarks],
  ["sites", "Unused sites", sites.length > 0],
  ["weights", "Certificate weights", heaviest > 0 || marks.length > 0],
];
for (const [layer, name] of legend.filter(([, , isPresent]) => isPresent)) {
  const box = Object.assign(document.createElement("input"), { type: "checkbox", checked: visible.has(layer) });
  const swatch = Object.assign(document.createElement("span"), { className: "swatch" });
  swatch.style.background = data.palette[layer === "links" && along?.devices ? "uncovered" : layer];
  box.onchange = () => {
    if (!visible.delete(layer)) visible.add(layer);
    overview = null;
    show(view);
  };
  element("layers", HTMLElement).appendChild(document.createElement("label")).append(box, swatch, name);
}

const arrow = element("north", HTMLElement);
arrow.hidden = !data.north;
if (data.north) arrow.style.rotate = `${Math.atan2(...data.north)}rad`;

new ResizeObserver(() => {
  // While it prints, the browser hides the canvas.
  if (canvas.clientWidth === 0) return;
  canvas.width = Math.max(1, Math.round(canvas.clientWidth * devicePixelRatio));
  canvas.height = Math.max(1, Math.round(canvas.clientHeight * devicePixelRatio));
  if (latest) show(view);
  else showAll();
}).observe(canvas);
