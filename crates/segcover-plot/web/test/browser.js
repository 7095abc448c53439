// Writes pages with the binary in SEGCOVER, and opens them in Chromium, or in Firefox if ENGINE says so.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { existsSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { chromium, firefox } from "playwright-core";

// Playwright is pinned, since later ones send a command that Firefox ESR lacks.
export const isFirefox = process.env.ENGINE === "firefox";
export const DESK = { width: 1300, height: 800 };

const onPath = (...names) => process.env.PATH.split(delimiter).flatMap((folder) => names.map((name) => join(folder, name))).find(existsSync);

/** The browser that CHROMIUM or FIREFOX names, or the one on the PATH. */
export function launch() {
  if (isFirefox) return firefox.launch({ channel: "moz-firefox", executablePath: process.env.FIREFOX ?? onPath("firefox-esr", "firefox") });
  return chromium.launch({ executablePath: process.env.CHROMIUM ?? onPath("chromium", "chromium-browser") });
}

export async function open(browser, file, viewport = DESK, script = () => {}) {
  const page = await browser.newPage({ viewport, hasTouch: viewport !== DESK && !isFirefox });
  const [errors, requests] = [[], []];
  page.on("pageerror", (error) => errors.push(error.message));
  page.on("console", (message) => message.type() === "error" && errors.push(message.text()));
  page.on("request", (request) => requests.push(request.url()));
  await page.addInitScript(script);
  await page.goto(pathToFileURL(file).href);
  const settled = () => page.waitForSelector('#map[aria-busy="false"]');
  await settled();
  return { page, errors, requests, settled };
}

/** Keeps, for each canvas, the text on it: its box in CSS pixels. This runs in the page. */
function recordText() {
  const pen = CanvasRenderingContext2D.prototype;
  const { clearRect, fillText, setTransform } = pen;
  pen.clearRect = function (...box) {
    this.canvas.texts = [];
    clearRect.apply(this, box);
  };
  pen.setTransform = function (...matrix) {
    if (this.canvas.id === "paper") this.canvas.texts = [];
    setTransform.apply(this, matrix);
  };
  pen.fillText = function (text, x, y) {
    const { width, actualBoundingBoxAscent } = this.measureText(text);
    this.canvas.texts.push({ text, box: [x, y - actualBoundingBoxAscent, x + width, y] });
    fillText.call(this, text, x, y);
  };
}

/** A folder and a browser for the tests of one file. */
export async function workshop() {
  const [folder, browser] = [mkdtempSync(join(tmpdir(), "segcover-")), await launch()];
  symlinkSync(fileURLToPath(new URL("../../../../fixtures", import.meta.url)), join(folder, "fixtures"));
  const made = new Map();
  return {
    folder,
    write: (name, ...lines) => writeFileSync(join(folder, name), `${lines.join("\n")}\n`),
    /** Runs a command, once, and opens its page. Its cover is the CSV file beside that. */
    async visit(t, command, { viewport, status = 0 } = {}) {
      if (!made.has(command)) {
        const name = join(folder, `plan${made.size}`);
        const outcome = spawnSync(process.env.SEGCOVER, [...command.split(" "), "-o", `${name}.html`, "-o", `${name}.csv`], { cwd: folder, encoding: "utf8" });
        assert.equal(outcome.status, status, outcome.stderr);
        made.set(command, name);
      }
      const { page, errors, requests, settled } = await open(browser, `${made.get(command)}.html`, viewport, recordText);
      t.after(async () => {
        const outside = requests.filter((url) => url !== page.url() && !url.startsWith("data:"));
        await page.close();
        assert.deepEqual([errors, outside], [[], []]);
      });
      return {
        page,
        settled,
        cover: `${made.get(command)}.csv`,
        heading: () => page.textContent("#details h2"),
        texts: (selector) => page.locator(selector).allTextContents(),
        pixelsPerUnit: () => page.$eval("#scale", (bar) => parseFloat(bar.style.width) / parseFloat(bar.textContent)),
        numbers: (canvas) => page.$eval(canvas, (own) => own.texts),
        print: () => (isFirefox ? page.evaluate(() => dispatchEvent(new Event("beforeprint"))) : page.pdf()),
        async find(query) {
          await page.fill("#query", query);
          await page.press("#query", "Enter");
          await settled();
        },
        async press(selector) {
          await page.click(selector);
          await settled();
        },
      };
    },
    async close() {
      await browser.close();
      rmSync(folder, { recursive: true });
    },
  };
}
