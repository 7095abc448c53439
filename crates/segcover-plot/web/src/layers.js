// What each layer draws, from the bottom up.
import { along, avoided, data, gaps, heaviest, keptInside, links, marks, missed, newSquares, shades, showsService, sites, squares, traces, whole } from "./data.js";
import { partsOf } from "./plan.js";
import { visible } from "./state.js";

/** @typedef {[import("./data.js").Layer, number, number, number, (shape: number) => unknown, string?]} Pass Layer, shapes, width, fill, how to trace one, and its own colour. */

const SHAPES_PER_STROKE = 400;

/**
 * Paints the visible layers, and pauses after each few shapes.
 * @param {import("./painter.js").Painter} painter
 * @returns {Generator<void, void>}
 */
export function* paintLayers(painter) {
  const side = data.side * painter.view.scale;
  const line = Math.min(1.2, Math.max(0.3, side / 14));
  const dot = Math.min(5, Math.max(0.5, side / 16));
  const device = painter.marker;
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
    ["background", shades.length, 0.01, 0, (area) => painter.zone(shades[area], 0.22)],
    ["background", traces.length, 0.7 * line, 0, (trace) => painter.trace(traces[trace])],
    ["inside", keptInside.length, 2, 0, (zone) => painter.zone(keptInside[zone], 0)],
    ["avoid", avoided.length, 0.7, 0, (zone) => painter.zone(avoided[zone], 0.22)],
    ["existing", showsService ? count : 0, line, 0, (link) => painter.service(link, true)],
    ["squares", showsService ? count : 0, line, 0, (link) => painter.service(link, false)],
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
    ["chosen", newSquares, device / 8, 1, (square) => painter.device(square, device)],
    ["numbers", data.loads.length, device / 12, 0, (square) => painter.gauge(square, device)],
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
