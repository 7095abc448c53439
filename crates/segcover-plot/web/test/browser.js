import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";

/** Opens a file in the Chromium that CHROMIUM names, or the one on the PATH. */
export async function open(file) {
  const onPath = process.env.PATH.split(delimiter).flatMap((folder) => ["chromium", "chromium-browser"].map((name) => join(folder, name)));
  const browser = await chromium.launch({ executablePath: process.env.CHROMIUM ?? onPath.find(existsSync) });
  const page = await browser.newPage({ viewport: { width: 1300, height: 800 }, hasTouch: true });
  const [errors, requests] = [[], []];
  page.on("pageerror", (error) => errors.push(error.message));
  page.on("console", (message) => message.type() === "error" && errors.push(message.text()));
  page.on("request", (request) => requests.push(request.url()));
  const settled = () => page.waitForSelector('#map[aria-busy="false"]');
  await page.goto(pathToFileURL(file).href);
  await settled();
  return { browser, page, errors, requests, settled };
}
