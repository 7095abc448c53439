// What sends a crew to the right place. Positions are checked against the cover's CSV file.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { after, test } from "node:test";
import { isFirefox, workshop } from "./browser.js";

const TOWN = "solve fixtures/town.csv --time-limit 0";
const BUDGET = `${TOWN} --side 500 --sites fixtures/town-sites.csv --existing fixtures/town-existing.csv --budget 60000 --weight customers`;
const CLINICS = "solve fixtures/villages.csv --sites fixtures/clinics.csv --table fixtures/minutes.csv --within 30 --weight people --time-limit 0";
const KINDS = {
  "discs at nodes": `${TOWN} --radius 300 --at-nodes`,
  "free squares": `${TOWN} --side 500`,
  pages: `${TOWN} --side 900x600 --margin 100 --whole --turn`,
  "devices along the streets": `${TOWN} --along 600`,
  backups: `${TOWN} --radius 400 --at-nodes --times 2`,
  capacities: `${CLINICS} --capacity 4000`,
};
const PHONE = { width: 390, height: 720 };
const { visit, write, close } = await workshop();
after(close);

function rowsOf(file) {
  const [header, ...rows] = readFileSync(file, "utf8").trim().split("\n").map((line) => line.split(","));
  return rows.map((row) => Object.fromEntries(header.map((name, at) => [name, row[at]])));
}

const gap = ([left, top, right, bottom], [x, y]) => Math.hypot(Math.max(0, left - x, x - right), Math.max(0, top - y, y - bottom));

/** The pixel of each device, where the one with this number is in the middle of the map. */
async function markersAround({ page, cover, pixelsPerUnit }, number) {
  const [rows, unit, map] = [rowsOf(cover), await pixelsPerUnit(), await page.locator("#map").boundingBox()];
  const scale = (await page.textContent("#scale")).endsWith("km") ? unit / 1000 : unit;
  const middle = rows[number - 1];
  return { map, markers: rows.map(({ x, y }) => [map.width / 2 + (x - middle.x) * scale, map.height / 2 - (y - middle.y) * scale]) };
}

for (const [kind, command] of Object.entries(KINDS)) {
  test(`${kind}: each number is whole and beside its own marker, at every zoom`, async (t) => {
    const plan = await visit(t, command);
    await plan.find("device 5");
    await plan.press("#zoom-out");
    for (let zoom = 0; zoom < 5; zoom++) {
      const [{ map, markers }, numbers] = [await markersAround(plan, 5), await plan.numbers("#map")];
      assert.ok(numbers.some(({ text }) => text === "5"));
      for (const { text, box } of numbers) {
        assert.ok(box[0] >= 0 && box[1] >= 0 && box[2] <= map.width && box[3] <= map.height, `${text} is cut`);
        const own = gap(box, markers[text - 1]);
        // Only a number that is farther off has a line to its marker.
        assert.ok(own < 110 && (own > 18 || markers.every((other) => gap(box, other) > own - 1)), `${text} is astray`);
      }
      const lone = markers.filter(([x, y], at) => x > 80 && y > 80 && x < map.width - 80 && y < map.height - 80 && markers.every((other, index) => index === at || Math.hypot(other[0] - x, other[1] - y) > 50));
      assert.ok(lone.every((own) => numbers.some(({ text }) => markers[text - 1] === own)));
      await plan.press("#zoom-in");
    }
  });

  test(`${kind}: a click on a marker opens that device`, async (t) => {
    const plan = await visit(t, command);
    await plan.find("device 5");
    const { map, markers } = await markersAround(plan, 5);
    const shown = [...markers.entries()].filter(([, [x, y]]) => x > 5 && y > 5 && x < map.width - 70 && y < map.height - 40);
    assert.ok(shown.length > 1);
    for (const [at, [x, y]] of shown.slice(0, 12)) {
      await plan.page.mouse.click(map.x + x, map.y + y);
      assert.match(await plan.heading(), new RegExp(`^(Disc|Square|Page|Device) ${at + 1}$`));
    }
  });

  test(`${kind}: paper has each device's number and coordinates`, async (t) => {
    const { cover, print, numbers, texts } = await visit(t, command);
    await print();
    const [rows, headings] = [rowsOf(cover), await texts("#listing th")];
    const cells = await texts(`#listing td:nth-child(${headings.indexOf("x, y") + 1})`);
    assert.deepEqual(cells, rows.map(({ x, y }) => `${x}, ${y}`));
    const printed = new Set((await numbers("#paper")).map(({ text }) => rows[text - 1].id));
    const unnumbered = /no room for the numbers of (\d+)/.exec(await texts("#listing p"))?.[1] ?? 0;
    assert.ok(printed.size + Number(unnumbered) === rows.length && printed.size > 0.8 * rows.length, `${printed.size} of ${rows.length}`);
  });
}

test("a number finds that device first, and then what else it names", async (t) => {
  const { find, heading, texts, press, cover } = await visit(t, BUDGET);
  await find("7");
  assert.equal(await heading(), "Square 7");
  const atSite = rowsOf(cover).find(({ site }) => site === "7");
  const site = atSite ? `Site 7: Square ${atSite.id}` : "Site 7";
  assert.deepEqual(await texts("#leads button"), ["Square 7", site]);
  await press("#leads button:nth-child(2)");
  assert.equal(await heading(), atSite ? `Square ${atSite.id}` : "Site 7");
});

test("things are found as people type them", async (t) => {
  const { page, find, heading, cover } = await visit(t, BUDGET);
  const spare = [267, 268, 269, 270, 271, 272].find((number) => rowsOf(cover).every(({ site }) => Number(site) !== number));
  const queries = { "device 12": "Square 12", "#3": "Square 3", "Link L500": "Link L500", " l500": "Link L500", e2: "Existing square E2", "existing device 3": "Existing square E3", [`Site ${spare}`]: `Site ${spare}` };
  for (const [query, wanted] of Object.entries(queries)) {
    await find(query);
    assert.equal(await heading(), wanted);
  }
  const ring = await page.$eval("#map", (map) => [...map.getContext("2d").getImageData(map.width / 2 - 13, map.height / 2, 1, 1).data]);
  assert.deepEqual(ring, [0xd5, 0x5e, 0, 255]);
});

test("names are found without their accents", async (t) => {
  write("streets.csv", "id,name,x1,y1,x2,y2", "a,Rua de São João,0,0,900,0", "b,Große Straße,0,5000,900,5000", "c,Οδός Αθηνάς,0,9000,900,9000");
  write("poles.csv", "id,name,x,y", "P1,Łódź,0,0", "P2,Tromsø,0,5000", "P3,Crème,900,5000");
  write("old.csv", "name,x,y", "Château d’eau,0,9000");
  const { find, heading } = await visit(t, "solve streets.csv --side 500 --sites poles.csv --existing old.csv");
  const queries = { "sao joao": "Link a", "GROSSE strasse": "Link b", ΟΔΟΣ: "Link c", lodz: "Square 2", "chateau d'eau": "Existing square E1" };
  for (const [query, wanted] of Object.entries(queries)) {
    await find(query);
    assert.equal(await heading(), wanted);
  }
});

test("on a phone the result is in view, and the controls fit a finger", async (t) => {
  const { page, find, heading } = await visit(t, BUDGET, { viewport: PHONE });
  const isInView = async (selector) => {
    const { x, y, width, height } = await page.locator(selector).first().boundingBox();
    return x >= 0 && y >= 0 && x + width <= PHONE.width && y + height <= PHONE.height;
  };
  await find("7");
  assert.ok((await isInView("#details table")) && (await isInView("#leads button")));
  await page.$eval("aside", (own) => own.scrollTo(0, own.scrollHeight));
  const map = await page.locator("#map").boundingBox();
  await (isFirefox ? page.mouse.click(map.width / 2 + 4, map.height / 2) : page.touchscreen.tap(map.width / 2 - 11, map.height / 2));
  assert.equal(await heading(), "Square 7");
  const [search, result] = [await page.locator("#search").boundingBox(), await page.locator("#details h2").boundingBox()];
  assert.ok((await isInView("#details table")) && result.y >= search.y + search.height);
  const heights = await page.$$eval("button:not([hidden]), label, #query", (all) => all.map((own) => own.getBoundingClientRect().height));
  assert.ok(heights.length > 10 && Math.min(...heights) >= 44);
});

test("a page has its longitude and latitude, and its neighbours", async (t) => {
  write("trail.csv", "wkt", '"LINESTRING(10 60,10.05 60)"');
  const { find, texts, press, heading, print, cover } = await visit(t, "solve trail.csv --crs EPSG:4326 --side 1km --whole");
  const [latitude, longitude] = ["y", "x"].map((axis) => Number(rowsOf(cover)[1][axis]).toFixed(6));
  await find("page 2");
  assert.deepEqual(await texts("#details td"), ["Latitude", latitude, "Longitude", longitude, "East", "Page 3", "West", "Page 1"]);
  await press("#details td button");
  assert.equal(await heading(), "Page 3");
  await print();
  assert.deepEqual(await texts("#listing th"), ["Number", "Latitude", "Longitude", "Features", "Neighbours"]);
  assert.deepEqual(await texts("#listing tr:nth-child(2) td"), ["2", latitude, longitude, "1", "E 3, W 1"]);
});

test("after a drag, the list and the printed map hold the same devices, and all that were on the screen", async (t) => {
  const { page, settled, print, numbers, texts, press } = await visit(t, BUDGET);
  for (const control of ["#zoom-all", "#zoom-in"]) {
    await press(control);
    await page.mouse.move(700, 400);
    await page.mouse.down();
    await page.mouse.move(850, 550);
    await page.mouse.up();
    await settled();
    const onScreen = await numbers("#map");
    await print();
    const listed = await texts("#listing td:first-child");
    assert.deepEqual((await numbers("#paper")).map(({ text }) => text).sort(), listed.toSorted());
    assert.ok(onScreen.length > 5 && onScreen.every(({ text }) => listed.includes(text)));
    if (control === "#zoom-all") assert.deepEqual(await texts("#listing h2"), ["Squares on this map", "Existing squares on this map"]);
  }
});

test("what is not covered is counted, and a list leads to each", async (t) => {
  const { page, press, texts, heading } = await visit(t, BUDGET);
  const covered = Number(/covering ([\d,]+) links/.exec(await page.textContent("#caption"))[1].replace(",", ""));
  assert.equal(await page.textContent("#uncovered"), `${1250 - covered} links not covered`);
  await press("#uncovered");
  while (await page.locator("#leads >> text=more…").count()) await page.click("#leads >> text=more…");
  const leads = await texts("#leads button");
  assert.equal(new Set(leads).size, 1250 - covered);
  await press("#leads button:last-child");
  assert.equal(await heading(), `Link ${leads.at(-1)}`);
  assert.match(await page.textContent("#details"), /Not covered/);
});
