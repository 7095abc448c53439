// The controls, and each kind of plan.
import assert from "node:assert/strict";
import { after, test } from "node:test";
import { DESK, isFirefox, workshop } from "./browser.js";

const HOSTILE = ["</script><b>", "a&b", "=1+1", "'; drop table", "@@script@@"];
const CENTRE = { x: 800, y: 400 };
const PLAIN = "solve links.csv --side 10";
const { visit, write, close } = await workshop();
after(close);
// Points far apart, so that each gets a square centred on it, and one long link.
write("links.csv", "id,x1,y1,x2,y2", ...HOSTILE.map((id, index) => `"${id}",${index * 30},0,${index * 30},0`), "main,0,40,120,40");

const near = (found, wanted) => assert.ok(Math.abs(found / wanted - 1) < 0.01, `${found} is not ${wanted}`);

test("keys, buttons and the wheel zoom", async (t) => {
  const { page, pixelsPerUnit } = await visit(t, PLAIN);
  const start = await pixelsPerUnit();
  await page.press("#map", "+");
  near(await pixelsPerUnit(), 2 * start);
  await page.click("#zoom-out");
  near(await pixelsPerUnit(), start);
  await page.mouse.move(CENTRE.x, CENTRE.y);
  await page.mouse.wheel(0, 300);
  await page.waitForTimeout(300);
  assert.ok((await pixelsPerUnit()) < 0.7 * start);
});

test("one finger pans, and two zoom", { skip: isFirefox && "only Chromium takes touches from a test" }, async (t) => {
  const { page, pixelsPerUnit, find, heading } = await visit(t, PLAIN, { viewport: { ...DESK } });
  const devtools = await page.context().newCDPSession(page);
  const touch = async (...frames) => {
    for (const [index, touchPoints] of [...frames, []].entries()) {
      await devtools.send("Input.dispatchTouchEvent", { type: index === 0 ? "touchStart" : touchPoints.length ? "touchMove" : "touchEnd", touchPoints });
    }
  };
  await find("square 3");
  await touch([{ x: 500, y: 200 }], [{ x: 650, y: 200 }]);
  await touch([CENTRE]);
  assert.equal(await heading(), "Nothing here");
  await touch([{ x: CENTRE.x + 150, y: CENTRE.y }]);
  assert.equal(await heading(), "Square 3");
  const start = await pixelsPerUnit();
  await touch([{ x: 700, y: 400 }, { x: 800, y: 400 }], [{ x: 700, y: 400 }, { x: 1000, y: 400 }]);
  near(await pixelsPerUnit(), 3 * start);
});

test("the mouse and the keys pan", async (t) => {
  const { page, find, heading } = await visit(t, PLAIN);
  await find("square 3");
  await page.mouse.move(600, 600);
  await page.mouse.down();
  await page.mouse.move(750, 600);
  await page.mouse.up();
  await page.keyboard.press("ArrowUp");
  await page.mouse.click(CENTRE.x + 150, CENTRE.y - 30);
  assert.equal(await heading(), "Nothing here");
  await page.mouse.click(CENTRE.x + 150, CENTRE.y + 80);
  assert.equal(await heading(), "Square 3");
});

test("search finds each id, and shows it as text", async (t) => {
  const { page, find, heading } = await visit(t, PLAIN);
  for (const id of HOSTILE) {
    await find(id);
    assert.equal(await heading(), `Link ${id}`);
  }
  await find("<b>nowhere");
  assert.equal(await heading(), "Nothing is called “<b>nowhere”");
  assert.equal(await page.locator("b").count(), 0);
});

test("a click on a square lists its links, and one on a link names its square", async (t) => {
  const { page, find, heading, texts, pixelsPerUnit } = await visit(t, PLAIN);
  await find("a&b");
  await page.mouse.click(CENTRE.x + 3 * (await pixelsPerUnit()), CENTRE.y);
  assert.equal(await heading(), "Square 3");
  assert.deepEqual(await texts("#details button"), ["a&b"]);
  await find("main");
  await find("nothing");
  await page.mouse.click(CENTRE.x, CENTRE.y);
  assert.equal(await heading(), "Link main");
  assert.deepEqual(await texts("#details button"), ["Square 1"]);
});

test("the certificate's weights are shown and told only with their layer", async (t) => {
  const { page, find, settled } = await visit(t, PLAIN);
  await find("main");
  const picture = () => page.$eval("#map", (canvas) => canvas.toDataURL());
  const original = await picture();
  for (const isOn of [true, false]) {
    await page.getByLabel("Certificate weights").click();
    await settled();
    assert.equal((await picture()) !== original, isOn);
    assert.equal((await page.textContent("#details")).includes("certificate"), isOn);
  }
});

test("a plan at sites shows and finds them, follows bends, and prints", async (t) => {
  write("bent.csv", "id,wkt", 'bow,"LINESTRING(1000 0,1020 15,1040 0)"');
  write("sites.csv", "name,x,y,cost,owner", "</script> & Dale,1000,1,7,<b>Co", "Spare,1040,1,9,");
  const { page, find, heading, texts, pixelsPerUnit, print } = await visit(t, "solve bent.csv --side 10 --sites sites.csv");
  await find("dale");
  const unit = await pixelsPerUnit();
  await page.mouse.click(CENTRE.x + 20 * unit, CENTRE.y - 14 * unit);
  assert.equal(await heading(), "Link bow");
  await page.mouse.click(CENTRE.x - 3 * unit, CENTRE.y);
  assert.equal(await heading(), "Square 1");
  assert.deepEqual(await texts("#details td"), ["Site", "</script> & Dale", "x, y", "1000, 1", "Cost", "7", "owner", "<b>Co"]);
  assert.deepEqual(await texts("#details button"), ["bow"]);
  await print();
  assert.deepEqual(await texts("#listing td"), ["1", "</script> & Dale", "1000, 1", "1", "Cost: 7; owner: <b>Co"]);
  assert.ok(await page.$eval("#paper", (paper) => paper.getContext("2d").getImageData(0, 0, paper.width, paper.height).data.some((byte) => byte > 0)));
});

test("a disc is picked inside its rim, and not in the corner of its box", async (t) => {
  const { page, find, heading, pixelsPerUnit } = await visit(t, "solve links.csv --radius 5");
  await find("disc 2");
  const unit = await pixelsPerUnit();
  await page.mouse.click(CENTRE.x + 4 * unit, CENTRE.y + 4 * unit);
  assert.equal(await heading(), "Nothing here");
  await page.mouse.click(CENTRE.x + 3 * unit, CENTRE.y + 3 * unit);
  assert.equal(await heading(), "Disc 2");
});

test("an atlas lists the pages of a feature, and paints its gap", async (t) => {
  write("area.csv", "id,wkt", 'field,"POLYGON ((0 0, 30 0, 30 10, 0 10, 0 0))"');
  write("pages.csv", "x,y", "5,5", "25,5");
  const { page, find, press } = await visit(t, "verify area.csv pages.csv --crs none --side 10 --whole", { status: 1 });
  const redness = (share) =>
    page.$eval("#map", (map, along) => {
      const [red, , blue] = map.getContext("2d").getImageData(map.width * along, 0.6 * map.height, 1, 1).data;
      return red - blue;
    }, share);
  assert.ok((await redness(0.45)) > 80 && (await redness(0.25)) < 0);
  await find("page 2");
  assert.equal(await page.textContent("#details"), "Page 2x, y25, 5Has 1 feature: field");
  await press("#uncovered");
  assert.match(await page.textContent("#details"), /Not wholly covered. It is on Page 1Page 2/);
});

test("zones are painted, and have a layer", async (t) => {
  write("shores.csv", "x,y", "0,0", "100,0");
  write("lake.csv", "wkt", '"POLYGON ((20 -9, 80 -9, 80 9, 20 9, 20 -9))"');
  const { page, press } = await visit(t, "solve shores.csv --crs none --side 10 --avoid lake.csv");
  const green = () => page.$eval("#map", (map) => map.getContext("2d").getImageData(map.width / 2, map.height / 2, 1, 1).data[1]);
  assert.ok((await green()) < 230);
  await press("text=Zones to avoid");
  assert.equal(await green(), 255);
});

test("a device shows its load", async (t) => {
  write("homes.csv", "id,x,y", "a,0,0", "b,1,0", "c,2,0");
  const { page, find } = await visit(t, "solve homes.csv --radius 5 --at-nodes --capacity 4");
  await find("disc 1");
  assert.match(await page.textContent("#details"), /Load3 of 4/);
});
