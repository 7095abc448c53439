import { courseStarts, courses, data, links, newSquares, squares, whole } from "./data.js";
import { penOf } from "./dom.js";
import { centreOf, eachPiece, partsOf, squaresOf } from "./plan.js";

/** Draws shapes, given by their numbers, as one view shows them. */
export class Painter {
  /**
   * @param {HTMLCanvasElement} target
   * @param {import("./state.js").View} shown
   * @param {number} density The bitmap's pixels to a CSS pixel.
   */
  constructor(target, shown, density = devicePixelRatio) {
    this.pen = penOf(target);
    this.pen.setTransform(density, 0, 0, density, 0, 0);
    this.width = target.width / density;
    this.height = target.height / density;
    this.view = shown;
    /** The size of a device's marker. */
    this.marker = Math.min(11, Math.max(1.5, (data.side * shown.scale) / 4));
  }

  /** @type {(square: number) => boolean} Whether a device is drawn at all. */
  includes = () => true;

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

  /** @type {(square: number) => number[] | null} */
  box = (square) => (this.includes(square) ? this.span(squares[4 * square], squares[4 * square + 1], squares[4 * square + 2], squares[4 * square + 3]) : null);

  /** @type {(square: number) => number[] | null} The pixel of a device's marker, if that is in view. */
  centre = (square) => {
    const [across, up] = centreOf(square);
    const [x, y] = [this.x(across), this.y(up)];
    return x >= 0 && y >= 0 && x <= this.width && y <= this.height && this.includes(square) ? [x, y] : null;
  };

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

  /** @type {(points: Float64Array) => void} */
  trace = (points) => {
    const step = points.length > 2 ? 2 : 0;
    for (let at = step; at < points.length; at += 2) this.piece(points[at - step], points[at - step + 1], points[at], points[at + 1]);
  };

  /** @type {(path: Path2D, points: Float64Array) => void} */
  ring = (path, points) => {
    path.moveTo(this.x(points[0]), this.y(points[1]));
    for (let at = 2; at < points.length; at += 2) path.lineTo(this.x(points[at]), this.y(points[at + 1]));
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
      this.ring(path, points);
    }
    this.pen.fill(path, "evenodd");
  };

  /** @type {(rings: Float64Array[], opacity: number) => void} */
  zone = (rings, opacity) => {
    const path = new Path2D();
    for (const points of rings) this.ring(path, points);
    this.pen.globalAlpha = opacity;
    this.pen.fill(path, "evenodd");
    this.pen.globalAlpha = 1;
    this.pen.stroke(path);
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
   * Marks the middle of a square: with a diamond if it is new, and else with a block.
   * @type {(square: number, size: number) => void}
   */
  device = (square, size) => {
    const at = this.centre(square);
    if (!at) return;
    const [x, y, half] = [...at, 0.6 * size];
    if (square >= newSquares) return this.pen.fillRect(x - 0.4 * size, y - 0.4 * size, 0.8 * size, 0.8 * size);
    this.pen.moveTo(x, y - half);
    for (const [right, down] of [[1, 0], [0, 1], [-1, 0], [0, -1]]) this.pen.lineTo(x + half * right, y + half * down);
    this.pen.strokeStyle = "black";
  };

  /**
   * A bar under a device, which is dark as far as that is full.
   * @type {(square: number, size: number) => void}
   */
  gauge = (square, size) => {
    const [at, load] = [this.centre(square), data.loads[square]];
    if (!at || !load) return;
    const [left, top] = [at[0] - 1.2 * size, at[1] + 0.8 * size];
    this.pen.rect(left, top, 2.4 * size, 0.5 * size);
    this.pen.fillRect(left, top, 2.4 * size * load[0], 0.5 * size);
  };

  /**
   * Joins a demand to the device that serves it, if that is of the given kind.
   * @type {(link: number, isExisting: boolean) => void}
   */
  service = (link, isExisting) => {
    const end = 4 * link + 2 * (data.holders[link] % 2);
    for (const square of squaresOf(link)) {
      if (square >= newSquares === isExisting) this.piece(links[end], links[end + 1], ...centreOf(square));
    }
  };

  /** @type {(square: number, inset?: number) => void} */
  square = (square, inset = 0) => {
    const at = this.box(square)?.map((pixel, edge) => pixel + (edge % 3 ? -inset : inset));
    if (!at) return;
    if (!data.hasDiscs) return this.pen.rect(at[0], at[3], at[2] - at[0], at[1] - at[3]);
    const [x, y] = [(at[0] + at[2]) / 2, (at[1] + at[3]) / 2];
    const radius = at[2] - x;
    this.pen.moveTo(x + radius, y);
    this.pen.arc(x, y, radius, 0, 2 * Math.PI);
  };

  /** @type {(values: Float64Array, index: number, size: number) => void} */
  dot = (values, index, size) => {
    const at = this.span(values[index], values[index + 1], values[index], values[index + 1]);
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
