// Making and finding elements. Users' text reaches the page through `textContent` and `append` alone, which never parse markup.

/**
 * @template {HTMLElement} T
 * @param {string} id
 * @param {new () => T} type
 * @returns {T}
 */
export function element(id, type) {
  const found = document.getElementById(id);
  if (!(found instanceof type)) throw new Error(`the page has no #${id}`);
  return found;
}

/** @type {(target: HTMLCanvasElement) => CanvasRenderingContext2D} */
export function penOf(target) {
  const pen = target.getContext("2d");
  if (!pen) throw new Error("the browser has no canvas");
  return pen;
}

/** @type {(tag: string, text: string) => HTMLElement} */
export const tagged = (tag, text) => Object.assign(document.createElement(tag), { textContent: text });

/** @type {(text: string, action: () => void) => HTMLButtonElement} */
export const button = (text, action) => Object.assign(document.createElement("button"), { textContent: text, onclick: action });

/** @type {(rows: (string | Node)[][], headings?: string[]) => HTMLTableElement} */
export function tableOf(rows, headings) {
  const table = document.createElement("table");
  if (headings) table.createTHead().insertRow().append(...headings.map((heading) => tagged("th", heading)));
  const body = table.createTBody();
  for (const cells of rows) {
    const row = body.appendChild(document.createElement("tr"));
    for (const cell of cells) row.insertCell().append(cell);
  }
  return table;
}

export const canvas = element("map", HTMLCanvasElement);
