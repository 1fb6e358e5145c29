// Maps and road networks on the page.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { run } from "./browser.js";
import {
  agrees,
  clickStreet,
  download,
  drag,
  drop,
  figures,
  folder,
  LANES,
  middleOf,
  pickTool,
  SLOWLY,
  saved,
  settled,
  shows,
  solved,
  visit,
} from "./user.js";

test("an area is dragged out on a map, and gets the command line's plan", async (t) => {
  const page = await visit(t, ["examples/fernside.osm"]);
  await shows(page, "#credit", "OpenStreetMap contributors");
  await settled(page);
  const { x, y, width, height } = await page.locator("#today").boundingBox();
  await drag(page, [x + 4, y + 4], [x + width - 4, y + height - 4]);
  await shows(page, "#badge", "Proven best");
  await shows(page, "#saving", "of all driving");
  await shows(page, "#notes", "bus");
  await agrees(page, solved(await download(page, "The edited scenario")));

  await pickTool(page, "Look");
  const locked = page.opened.streets.find((street) => /bus/.test(street.reason));
  await clickStreet(page, locked.name);
  await shows(page, "#pointed", /locked: .*bus.*traffic on this block/);

  await page.selectOption("#change", "two-way");
  await shows(page, "#changes", "both ways");
  await agrees(page, solved(await download(page, "The edited scenario")));
});

test("a street is found by name, and a table of trips goes with the area", async (t) => {
  const page = await visit(t);
  await settled(page);
  await drop(page, "saltmarsh.osm", readFileSync("examples/saltmarsh.osm"));
  await shows(page, "#badge", "Map");
  await page.locator("#find").pressSequentially("gorse", { delay: 30 });
  await shows(page, "#pointed", "Gorse");
  await page.click("#fit");
  await page.setInputFiles("#import-trips", "examples/saltmarsh.csv");
  await page.click("#use-view");
  await shows(page, "#badge", "Proven best");
  await shows(page, "#notes", "The trips have");

  const scenario = join(folder, "with-trips.toml");
  run("import", "examples/saltmarsh.osm", "--trips", "examples/saltmarsh.csv", "-o", scenario);
  const answer = solved(await download(page, "The edited scenario"));
  assert.equal(answer.total_weight, solved(scenario).total_weight);
  await agrees(page, answer);
  await page.click("#undo");
  await shows(page, "#badge", "Map");
});

test("a first plan is not yet proven, and can be edited while the proof runs", async (t) => {
  const page = await visit(t, [saved("blocks.toml", blockGrid(7))]);
  await shows(page, "#badge", "Not yet proven");
  await shows(page, "#proof", "Still searching: detour");
  await page.locator("#changes button").first().click(SLOWLY);
  await shows(page, "#edits", "Lock");
  await settled(page);
  await page.click("#stop");
  await shows(page, "#badge", "Not proven");
  const [today, planned] = await figures(page, "Detour");
  assert.ok(planned < today);
});

test("a long curve shows its points as they come, and one can be picked meanwhile", async (t) => {
  const page = await visit(t, [saved("blocks.toml", blockGrid(7)), "--time-limit", "4"]);
  await shows(page, "#curve-note", "Still proving the hollow points");
  await page.locator("#points:enabled").press("Home");
  await shows(page, "#headline", "The budget is 0");
  await shows(page, "#curve-note", "hollow points are not proven");
  assert.ok((await page.locator("#curve .unproven").count()) > 1);
});

test("the map is dragged and zoomed without locking a street", async (t) => {
  const page = await visit(t, [LANES]);
  await agrees(page, solved(LANES));
  const [x, y] = await middleOf(page, "Church Walk");
  await drag(page, [x, y], [x + 50, y + 20]);
  assert.equal(Math.round((await middleOf(page, "Church Walk"))[0] - x), 50);
  await page.click("#zoom-in");
  assert.ok((await middleOf(page, "Church Walk"))[0] < x + 50);
  assert.ok(await page.isDisabled("#undo"));
});

test("the wheel and two fingers zoom about what they point at", async (t) => {
  const page = await visit(t, [LANES], 390);
  await settled(page);
  const apart = async () =>
    (await middleOf(page, "Mill Lane"))[0] - (await middleOf(page, "Church Walk"))[0];
  const [x, y] = await middleOf(page, "Mill Lane");
  const first = await apart();

  const touch = await page.context().newCDPSession(page);
  const fingers = (type, gaps) =>
    touch.send("Input.dispatchTouchEvent", {
      type,
      touchPoints: gaps.map((gap, id) => ({ x: x + gap, y, id })),
    });
  await fingers("touchStart", [-20, 20]);
  await fingers("touchMove", [-40, 40]);
  await fingers("touchEnd", []);
  assert.equal(((await apart()) / first).toFixed(1), "2.0");

  await page.mouse.move(x, y);
  await page.mouse.wheel(0, 300);
  assert.ok((await apart()) < 1.5 * first);
  assert.ok(Math.abs((await middleOf(page, "Mill Lane"))[0] - x) < 3);
  assert.ok(await page.isDisabled("#undo"));
});

test("a phone has one map with a switch, and a tap picks the nearest street", async (t) => {
  const page = await visit(t, [LANES], 360);
  await settled(page);
  assert.ok(await page.isHidden("#today"));
  const [x, y] = await middleOf(page, "Church Walk");
  await page.touchscreen.tap(x + 12, y);
  await shows(page, "#edits", "Lock Church Walk");
  await page.check("#shows-today");
  assert.ok((await page.isVisible("#today")) && (await page.isHidden("#planned")));
  assert.ok(await page.locator("html").evaluate((all) => all.scrollWidth <= all.clientWidth));
});

/** A square grid of one-way roads, in which each block is a street of its own. */
function blockGrid(size) {
  const streets = [];
  const junctions = [];
  for (let line = 0; line < size; line++) {
    for (let step = 0; step < size; step++) {
      junctions.push(`j${line}_${step} = { x = ${step * 100 + line}, y = ${line * 80} }`);
      const blocks = [
        [`j${line}_${step - 1}`, `j${line}_${step}`],
        [`j${step}_${line}`, `j${step - 1}_${line}`],
      ];
      const runs = line === 0 || line === size - 1 ? "both" : "forward";
      for (const block of step > 0 ? blocks : []) {
        const through = JSON.stringify(line % 3 === 1 ? block.toReversed() : block);
        streets.push(`{ name = "${block.join("-")}", runs = "${runs}", through = ${through} },`);
      }
    }
  }
  const demand = ["[demand]", 'between = "all"'];
  return ["streets = [", ...streets, "]", ...demand, "[junctions]", ...junctions].join("\n");
}
