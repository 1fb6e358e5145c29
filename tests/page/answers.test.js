// The page shows nothing that is not so, least of all when it has no answer.

import assert from "node:assert/strict";
import { test } from "node:test";
import { run } from "./browser.js";
import {
  agrees,
  changes,
  clickCrossing,
  clickStreet,
  download,
  figures,
  HARBOUR,
  holdBack,
  paste,
  pickTool,
  QUAYSIDE,
  read,
  saved,
  settled,
  shows,
  solved,
  typeBudget,
  visit,
} from "./user.js";

test("one table does not count for two names", async (t) => {
  const page = await visit(t);
  const twice = read(QUAYSIDE).replace('"quayside.csv"', '["2023/trips.csv", "2024/trips.csv"]');
  await paste(page, twice, read("examples/quayside.csv"));
  await shows(page, "#open-error", "trips.csv");
});

test("an impossible city shows the best plan for the rest, and downloads what it shows", async (t) => {
  const page = await visit(t);
  await settled(page);
  await pickTool(page, "Add a requirement");
  await clickCrossing(page, "Eel St", "Kelp Ave");
  await clickCrossing(page, "Eel St", "Oar Ave");
  await settled(page);
  const oneWay = solved(await download(page, "The edited scenario"));
  await clickCrossing(page, "Eel St", "Oar Ave");
  await clickCrossing(page, "Eel St", "Kelp Ave");
  await shows(page, "#planned-title", "without trip 72");
  await shows(page, "#trip-71", "to drop");
  await agrees(page, oneWay);
  assert.match(read(await download(page, "The plan")), new RegExp(`^possible\n${oneWay.work}\n`));
  assert.match(read(await download(page, "The picture")), /conflict/i);
  assert.doesNotMatch(await page.innerText("main"), /--[a-z]/);
});

test("the page says so when the server has gone", async (t) => {
  const page = await visit(t);
  await shows(page, "#curve-note", "Each point is proven");
  page.server.kill("SIGKILL");
  await clickStreet(page, "Pier Ave");
  await shows(page, "#error", "The server does not answer");
  await shows(page, "#badge", "Out of date");
  await shows(page, "#planned-title", "for an earlier question");
  assert.equal((await changes(page)).length, 9);
});

test("a refused edit marks the last answer as old", async (t) => {
  const page = await visit(t);
  await settled(page);
  await page.selectOption("#backend", "bitmask");
  await shows(page, "#badge", "Out of date");
  await shows(page, "#figures", "Earlier");
  assert.doesNotMatch(await page.innerText("main"), /--[a-z]|Proven best|Working out/);
});

test("with no answer at all, no panel makes one up", async (t) => {
  const page = await visit(t);
  await settled(page);
  await page.route("**/solve", (route) => route.abort());
  await page.reload();
  await shows(page, "#badge", "No answer");
  for (const panel of ["#figures", "#changes", "#trip-list", "#curve-note"]) {
    assert.equal(await page.innerText(panel), "No answer.");
  }
  await page.unroute("**/solve");
  await page.click("#retry");
  await agrees(page, solved(QUAYSIDE));
});

test("the verdict does not wait for the fewest trips to drop", async (t) => {
  const city = run("generate", "uniform", "--rows", "60", "--columns", "60", "--trips", "2000");
  const page = await visit(t, [saved("uniform.in", city)]);
  await shows(page, "#badge", "Impossible");
  await page.click("#stop");
  await page.waitForSelector("#stop", { state: "hidden" });
  await shows(page, "#badge", "Impossible");
});

test("a plan that drives further to end stranding says so, and the curve shows who is stranded", async (t) => {
  const page = await visit(t, ["examples/riverside.toml"]);
  await settled(page);
  await page.selectOption("#objective", "detour");
  await shows(page, "#warning", /strand|route/);
  await shows(page, "#curve-note", "Red points strand some trips");
  assert.equal((await figures(page, "Stranded"))[1], 0);
});

test("a budget that is too small is named", async (t) => {
  const page = await visit(t, [HARBOUR]);
  await settled(page);
  await typeBudget(page, "1");
  await shows(page, "#badge", "Impossible");
  await shows(page, "#headline", /budget (of|is) 1\b/);
});

test("a stopped curve comes back after the next edit", async (t) => {
  const page = await visit(t);
  await shows(page, "#curve-note", "Each point is proven");
  const release = await holdBack(page, "solve");
  await clickStreet(page, "Pier Ave");
  await page.click("#stop");
  await release();
  await shows(page, "#curve-note", "The curve was stopped");
  await typeBudget(page, "10");
  await shows(page, "#curve-note", "Each point is proven");
});
