// The plan as the page holds it, unpacked.
import { element } from "./dom.js";

/**
 * @typedef {"links" | "squares" | "ends" | "sites" | "chosen" | "numbers" | "existing" | "uncovered" | "weights" | "avoid" | "inside" | "background"} Layer
 *
 * @typedef {object} Data The fields are described in `src/page.rs`.
 * @property {Record<Layer, string>} palette
 * @property {string} shape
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
 * @property {[string | null, string | null, string | null, (number | null)[] | null][]} places
 * @property {string[]} linkAliases
 * @property {string[]} siteAliases
 * @property {string[]} types
 * @property {([number, string] | null)[]} loads
 * @property {number[][] | null} backups
 * @property {[number, number] | null} north
 * @property {Whole | null} whole
 * @property {[number[][][], number[][][]]} zones
 * @property {[number[][][], number[][]]} background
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
 */

/** @type {(differences: number[]) => Float64Array} */
function decode(differences) {
  const values = Float64Array.from(differences);
  for (let at = 2; at < values.length; at++) values[at] += values[at - 2];
  return values;
}

/** @type {Data} */
export const data = JSON.parse(element("data", HTMLScriptElement).text);
export const links = decode(data.links);
export const bends = decode(data.bends);
/** Where each link's bends start. */
export const bendStarts = new Uint32Array(data.bendCounts.length + 1);
data.bendCounts.forEach((count, link) => (bendStarts[link + 1] = bendStarts[link] + 2 * count));
export const sites = decode(data.sites);
export const { whole, along } = data;
export const courses = decode(along?.vertices ?? []);
/** Where the vertices of each stretch of a network start. */
export const courseStarts = new Uint32Array((along?.stretches.length ?? 0) + 1);
along?.stretches.forEach(([count], stretch) => (courseStarts[stretch + 1] = courseStarts[stretch] + 2 * count));
export const [vertices, gaps, marks] = [whole?.vertices, whole?.gaps, whole?.marks].map((points) => decode(points ?? []));
/** Where each figure's vertices start. */
export const vertexStarts = new Uint32Array(data.holders.length + 1);
whole?.parts.forEach((parts, link) => (vertexStarts[link + 1] = parts.reduce((start, part) => start + 2 * Math.floor(part / 3), vertexStarts[link])));
export const [avoided, keptInside] = data.zones.map((zones) => zones.map((rings) => rings.map(decode)));
export const [shades, traces] = [data.background[0].map((rings) => rings.map(decode)), data.background[1].map(decode)];
export const missed = new Set(whole?.missed ?? along?.missed);
export const squares = Float64Array.from([...decode(data.squares), ...decode(data.existing)]);
export const newSquares = data.squares.length / 4;
export const showsService = (data.isMarks && !along) || data.loads.length > 0;
export const heaviest = data.weights.reduce((most, weight) => Math.max(most, weight), 0);
