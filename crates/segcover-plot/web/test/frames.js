// Measures the time between frames while a page is dragged: npm run frames -- PAGE.html [SHOT.png]
import { launch, open } from "./browser.js";

const browser = await launch();
const { page, settled } = await open(browser, process.argv[2]);
for (const view of ["whole", "zoomed in"]) {
  await page.evaluate(() => {
    const times = (window.times = []);
    const tick = (now) => window.times === times && times.push(now) && requestAnimationFrame(tick);
    requestAnimationFrame(tick);
  });
  await page.mouse.move(700, 400);
  await page.mouse.down();
  for (let step = 0; step < 180; step++) await page.mouse.move(700 + 200 * Math.sin(step / 28.5), 400 + 100 * Math.sin(step / 14.25));
  await page.mouse.up();
  await settled();
  const times = await page.evaluate(() => window.times);
  const gaps = times.slice(1).map((time, index) => time - times[index]).sort((a, b) => a - b);
  const at = (share) => gaps[Math.floor(share * (gaps.length - 1))].toFixed(1);
  console.log(`${view}: ${gaps.length} frames, median ${at(0.5)} ms, 95th percentile ${at(0.95)} ms, longest ${at(1)} ms`);
  for (let presses = 0; presses < 3; presses++) await page.keyboard.press("+");
  await settled();
}
if (process.argv[3]) await page.screenshot({ path: process.argv[3] });
await browser.close();
