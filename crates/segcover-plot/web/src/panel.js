// The panel that describes what is selected, and the list of things to visit.
import { data, gaps, links, sites, squares, vertexStarts, vertices, whole } from "./data.js";
import { button, element, tableOf, tagged } from "./dom.js";
import { attributesOf, factsOf, neighboursOf } from "./facts.js";
import { requestFrame } from "./frames.js";
import { capital, centreOf, counted, eachPiece, isMissed, isShared, labelOf, linksWhere, nameOf, noun, squareOf, squaresOf } from "./plan.js";
import { state, visible } from "./state.js";
import { goTo } from "./view.js";

/** @typedef {[string, () => void]} Lead A name, and how to visit it. */

const LEADS_AT_ONCE = 200;

/** @type {() => void} Describes the selection again, if that depends on the layers. */
export let describeAgain = () => {};

/** @type {(selection: import("./state.js").Selection, title: string, ...content: (string | Node)[]) => void} */
export function select(selection, title, ...content) {
  state.selection = selection;
  describeAgain = () => {};
  element("details", HTMLElement).replaceChildren(tagged("h2", title), ...content);
  element("result", HTMLElement).scrollIntoView({ block: "nearest" });
  requestFrame();
}

/**
 * A button for each of the first items, and one that brings the next.
 * @template T
 * @param {T[]} items
 * @param {(item: T) => Lead} leadOf
 * @returns {HTMLElement[]}
 */
function buttonsFor(items, leadOf) {
  const rest = items.slice(LEADS_AT_ONCE);
  const more = button(`${rest.length} more…`, () => more.replaceWith(...buttonsFor(rest, leadOf)));
  return [...items.slice(0, LEADS_AT_ONCE).map((item) => button(...leadOf(item))), ...(rest.length > 0 ? [more] : [])];
}

/** @type {(title: string, leads: Lead[]) => void} The list stays while its items are visited. */
export function list(title, leads) {
  element("list", HTMLElement).hidden = leads.length === 0;
  element("list-title", HTMLElement).textContent = title;
  element("leads", HTMLElement).replaceChildren(...buttonsFor(leads, (lead) => lead));
  element("leads", HTMLElement).scrollTo(0, 0);
}

/** @type {(link: number) => Lead} */
export const leadToLink = (link) => [labelOf(link), () => visitLink(link)];
/** @type {(square: number) => Lead} */
export const leadToSquare = (square) => [nameOf(square), () => visitSquare(square)];

/** @type {(square: number) => void} */
export function selectSquare(square) {
  const own = linksWhere((link) => squaresOf(link).includes(square));
  const neighbours = neighboursOf(square).map(([way, next]) => [way, button(...leadToSquare(next))]);
  const facts = tableOf([...factsOf(square).filter(([, value]) => value), ...neighbours, ...attributesOf(square)]);
  const selection = { links: own, square, point: data.isMarks ? centreOf(square) : undefined };
  select(selection, nameOf(square), facts, `${whole ? "Has" : "Looks after"} ${counted(own.length)}: `, ...buttonsFor(own, leadToLink));
}

/** @type {(square: number) => void} */
export function visitSquare(square) {
  goTo(squares.subarray(4 * square, 4 * square + 4));
  selectSquare(square);
}

/** @type {(site: number) => void} */
export function selectSite(site) {
  const title = `Site ${data.siteNames[site] ?? ""}`.trim();
  select({ links: [], square: -1, point: [...sites.subarray(2 * site, 2 * site + 2)] }, title, ...aliasOf(data.siteAliases[site]), "Not chosen. The ring marks it.");
}

/** @type {(site: number) => void} */
export function visitSite(site) {
  const [x, y] = sites.subarray(2 * site);
  goTo([x, y, x, y]);
  selectSite(site);
}

/** @type {(alias?: string) => HTMLElement[]} */
const aliasOf = (alias) => (alias ? [tagged("p", alias)] : []);

/** @type {(link: number) => (string | Node)[]} */
function statusOf(link) {
  const devices = buttonsFor(squaresOf(link), leadToSquare);
  if (isShared) {
    const fault = !isMissed(link) ? "" : whole?.isUnsplit ? `Not in one ${data.shape}. ` : data.backups ? "It has too few devices. " : "Not wholly covered. ";
    return [fault, devices.length === 0 ? "" : whole ? "It is on " : "It is reached by ", ...devices];
  }
  return isMissed(link) ? ["Not covered."] : [data.isPoints ? "Covered by " : `Covered at its ${data.holders[link] % 2 ? "second" : "first"} end by `, ...devices];
}

/** @type {(link: number) => void} */
export function selectLink(link) {
  const gap = whole?.missed.indexOf(link) ?? -1;
  const point = gap >= 0 ? [...gaps.subarray(2 * gap, 2 * gap + 2)] : data.isPoints ? [...links.subarray(4 * link, 4 * link + 2)] : undefined;
  const square = isShared ? -1 : squareOf(link);
  const weight = visible.has("weights") && data.weights[link] ? [tagged("p", `Its weight in the certificate is ${data.weights[link]}.`)] : [];
  select({ links: [link], square, point }, `${capital(noun)} ${labelOf(link)}`, ...aliasOf(data.linkAliases[link]), ...statusOf(link), ...weight);
  describeAgain = () => selectLink(link);
}

/** @type {(link: number) => void} */
function visitLink(link) {
  const [x, y] = whole ? vertices.subarray(vertexStarts[link]) : links.subarray(4 * link);
  let box = [x, y, x, y];
  eachPiece(link, (...ends) => (box = box.map((edge, at) => (at < 2 ? Math.min : Math.max)(edge, ends[at % 2], ends[2 + (at % 2)]))));
  goTo(box);
  selectLink(link);
}
