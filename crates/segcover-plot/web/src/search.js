// Finding a device, a site or a link by its number or its name.
import { data, newSquares } from "./data.js";
import { leadToLink, leadToSquare, list, select, visitSite, visitSquare } from "./panel.js";
import { capital, labelOf, nameOf, noun, numberOf, siteNameOf, squaresWhere } from "./plan.js";

/**
 * @typedef {import("./panel.js").Lead} Lead
 * @typedef {{word: RegExp, names: string[][], leadTo: (item: number) => Lead}} Kind The word that may come first, and lists of the items' names.
 */

/** Letters that Unicode does not take apart, as a plain keyboard types them. */
const PLAIN_LETTERS = new Map(Object.entries({ ß: "ss", æ: "ae", œ: "oe", ø: "o", ł: "l", đ: "d", ð: "d", ħ: "h", ı: "i", þ: "th", ς: "σ", "’": "'" }));
const DEVICE_WORD = "(?:device|square|rectangle|disc|disk|page|sheet)";

/** @type {(text: string) => string} Without case, accents or spare spaces. */
const folded = (text) => text.normalize("NFKD").toLowerCase().replace(/[^ -~]/gu, (letter) => PLAIN_LETTERS.get(letter) ?? letter.replace(/\p{Mn}/u, "")).replace(/\s+/g, " ").trim();

/** @type {() => Kind[]} In the order in which equal matches are listed. */
function allKinds() {
  const existing = squaresWhere((square) => square >= newSquares);
  const deviceAt = new Map(data.chosen.map((chosen, square) => [chosen?.site, square]));
  /** @type {(site: number) => Lead} */
  const leadToSite = (site) => {
    const [square, name] = [deviceAt.get(site), `Site ${data.siteNames[site]}`];
    return square === undefined ? [name, () => visitSite(site)] : [`${name}: ${nameOf(square)}`, () => visitSquare(square)];
  };
  /** @type {Kind[]} */
  const kinds = [
    { word: new RegExp(`^(?:${DEVICE_WORD} ?#?|no\\.? ?|#)`), names: [squaresWhere((square) => square < newSquares).map(numberOf)], leadTo: leadToSquare },
    {
      word: new RegExp(`^(?:existing ?${DEVICE_WORD}?|${DEVICE_WORD}(?= ?e)) ?e?(?=\\d)|^existing ?${DEVICE_WORD}? ?`),
      names: [existing.map(numberOf), existing.map((square) => numberOf(square).slice(1)), existing.map(siteNameOf)],
      leadTo: (at) => [`${nameOf(existing[at])} ${siteNameOf(existing[at])}`.trim(), () => visitSquare(existing[at])],
    },
    { word: /^(?:site|node) ?#?/, names: [data.siteNames, data.siteAliases], leadTo: leadToSite },
    {
      word: /^(?:link|point|feature|segment) ?#?/,
      names: [data.holders.map((_, link) => labelOf(link)), data.linkAliases],
      leadTo: (link) => [`${capital(noun)} ${labelOf(link)} ${data.linkAliases[link] ?? ""}`.trim(), leadToLink(link)[1]],
    },
  ];
  return kinds.map((kind) => ({ ...kind, names: kind.names.map((names) => names.map(folded)) }));
}

/** @type {Kind[] | undefined} */
let searched;

/** @type {(text: string) => void} */
export function search(text) {
  const query = folded(text);
  /** @type {(accepts: (name: string, wanted: string) => boolean) => Lead[]} */
  const matches = (accepts) =>
    (searched ??= allKinds()).flatMap(({ word, names, leadTo }) => {
      const wanted = [query.replace(word, ""), query];
      const items = names.flatMap((own) => [...own.keys()].filter((item) => own[item] && wanted.some((text) => accepts(own[item], text))));
      return [...new Set(items)].map(leadTo);
    });
  const exact = matches((name, wanted) => name === wanted);
  // Part of a number is another number.
  const partial = exact.length > 0 && /\d$/.test(query) ? [] : matches((name, wanted) => name !== wanted && name.includes(wanted) && !(/^\d+$/.test(name) && wanted));
  const all = [...new Map([...exact, ...partial].map((lead) => [lead[0], lead])).values()];
  list(`${all.length.toLocaleString("en")} matches`, all.length > 1 ? all : []);
  if (exact.length > 0 || all.length === 1) all[0][1]();
  else select({ links: [], square: -1 }, all.length > 0 ? "Choose a match" : `Nothing is called “${text}”`);
}
