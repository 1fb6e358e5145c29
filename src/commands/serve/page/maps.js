// The two maps, today's and the plan's: what they show, and their key.

/** @import { Atlas, City, Place, Road, Trip, View } from "./api.js" */
/** @import { Line, Pen, Scene } from "./paint.js" */
/** @import { Session } from "./session.js" */
import { Camera } from "./camera.js";
import { byId, field, html, patch, say, svg } from "./dom.js";
import { boundsOf, overlap, widened } from "./geometry.js";
import { drawsArea, importArea } from "./importing.js";
import { MapView } from "./map.js";
import { lineOf, PENS, TRAFFIC, TROUBLE } from "./paint.js";
import { describe, press } from "./tools.js";

const WIDEST_BAND = 18;
/** The metres that are shown around the streets of interest. */
const ROOM = 150;
const ROOM_FOR_AN_AREA = 500;
const ORDER = Object.values(PENS);

/** @type {MapView[]} */
const views = [];
/** What the scenes were last made from. @type {unknown[]} */
let inputs = [];
/** The streets that are pointed at or searched for. @type {Road[]} */
let focused = [];
let isFrameDue = false;

export const camera = new Camera(() => {
  if (!isFrameDue) {
    isFrameDue = true;
    requestAnimationFrame(draw);
  }
});

function draw() {
  isFrameDue = false;
  const marked = focused.flatMap((street) => street.blocks.map((line) => lineOf(line, PENS.focus)));
  for (const view of views) {
    const { scene } = view;
    view.scene = { ...scene, lines: [...marked, ...scene.lines] };
    view.draw();
    view.scene = scene;
  }
}

/** @param {Road[]} streets */
const boundsOfAll = (streets) => boundsOf(streets.flatMap((street) => street.blocks.flat()));

/** @param {Session} session */
export function listenToMaps(session) {
  const resized = new ResizeObserver(() => {
    const shown = views.find((view) => view.canvas.checkVisibility());
    if (shown) {
      camera.resize([shown.canvas.clientWidth, shown.canvas.clientHeight]);
    }
  });
  for (const [side, id] of ["today", "planned"].entries()) {
    /** @param {Place | null} place */
    const point = (place) => {
      const { street, words } = describe(session, place, side, camera.scale);
      say("pointed", words || " ");
      if (street !== focused[0]) {
        focused = street ? [street] : [];
        camera.redraw();
      }
    };
    const canvas = /** @type {HTMLCanvasElement} */ (byId(id));
    views.push(
      new MapView(canvas, camera, {
        point,
        press(place) {
          press(session, place, side, camera.scale);
          point(place);
        },
        drawsArea: () => drawsArea(session),
        drawArea: (area) => importArea(session, area),
      }),
    );
    resized.observe(canvas);
  }
  byId("zoom-in").addEventListener("click", () => camera.zoom(1.5));
  byId("zoom-out").addEventListener("click", () => camera.zoom(1 / 1.5));
  byId("fit").addEventListener("click", () =>
    camera.fit(boundsOfAll(session.opened?.streets ?? [])),
  );
  byId("find").addEventListener("input", () => find(session));
}

/** @param {Session} session */
function find(session) {
  /** @param {string} text */
  const plain = (text) => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase().trim();
  const wanted = plain(field("find").value);
  /** @type {Road[]} */
  const streets = wanted ? (session.opened?.streets ?? []) : [];
  const found = streets.filter((street) =>
    wanted.split(/\s+/).every((word) => plain(street.name).includes(word)),
  );
  const names = [...new Set(found.map((street) => street.name))];
  patch(
    byId("street-names"),
    names.slice(0, 12).map((name) => html("option", { value: name })),
  );
  const best = names.find((name) => plain(name) === wanted) ?? names[0];
  focused = found.filter((street) => street.name === best);
  say("pointed", wanted ? (best ?? "No street has that name.") : " ");
  if (focused.length > 0) {
    const room = session.city?.unit === "blocks" ? 1 : session.city ? ROOM : ROOM_FOR_AN_AREA;
    camera.fit(widened(boundsOfAll(focused), room));
  }
  camera.redraw();
}

/**
 * On roads, the streets that may change, since a margin can be much larger than they are.
 * @param {City | Atlas} opened
 * @returns {[Place, Place]}
 */
function firstView(opened) {
  const all = boundsOfAll(opened.streets);
  const streets = opened.kind === "roads" ? opened.streets : [];
  const free = streets.filter((street) => street.direction && !street.locked);
  return free.length > 0 ? overlap(all, widened(boundsOfAll(free), ROOM)) : all;
}

/** @param {Session} session */
export function showMaps(session) {
  const { opened, city, review, edits, start } = session;
  const now = [opened, review, edits, start];
  if (now.every((input, index) => input === inputs[index])) {
    return;
  }
  if (opened && opened !== inputs[0]) {
    focused = [];
    field("find").value = "";
    camera.fit(firstView(opened));
  }
  inputs = now;
  for (const [side, view] of views.entries()) {
    const roads = city ? [] : (opened?.streets ?? []);
    const lines = roads.map(({ name, blocks }) => ({ ...lineOf(blocks[0], PENS.road), name }));
    view.scene = city ? sceneOf(session, city, side) : { lines, circles: [], ends: [] };
  }
  say("credit", opened?.credit);
  patch(byId("key"), city ? key(session) : []);
  camera.redraw();
}

/**
 * @param {Session} session
 * @param {City} city
 * @param {number} side 0 for today, and 1 for the plan.
 * @returns {Scene}
 */
function sceneOf(session, city, side) {
  const { review, answer } = session;
  const both = [review?.today, session.shown];
  const changed = new Set(both[side]?.reversed);
  /** @type {Line[]} */
  const lines = [];
  for (const [index, street] of city.streets.entries()) {
    const points = street.blocks.flat();
    const unchanged = session.isLocked(index) ? PENS.locked : PENS.free;
    const pen = changed.has(index) ? PENS.changed : street.direction ? unchanged : PENS.twoWay;
    const direction = !changed.has(index)
      ? street.direction
      : session.opens(index)
        ? 0
        : -street.direction;
    const name =
      city.kind === "roads" ? street.name.replace(/ \(.*|^unnamed street.*/, "") : street.name;
    lines.push({ ...lineOf(points, pen), direction, name });
    if (side === 0 && answer?.disputed.includes(index)) {
      lines.push(lineOf(points, PENS.disputed));
    }
  }
  const most = Math.max(...both.map((view) => view?.trouble[0]?.[1] ?? 0));
  const largest = Math.min(16, 240 / Math.sqrt(city.junctions.length));
  const circles = (both[side]?.trouble ?? []).map(([junction, amount]) => ({
    at: city.junctions[junction].at,
    radius: largest * Math.sqrt(amount / most),
  }));
  const scene = { lines, circles, ends: [] };
  addTrips(scene, session, city, side);
  lines.sort((a, b) => ORDER.indexOf(a.pen) - ORDER.indexOf(b.pen));
  return {
    ...scene,
    lines: [...bands(city, review?.today, side ? session.shown : undefined), ...lines],
  };
}

/**
 * Today's traffic, or what each block gains or loses under a plan. Both have one scale.
 * @param {City} city
 * @param {View | undefined} today
 * @param {View | null | undefined} plan
 */
function bands(city, today, plan) {
  const traffic = plan === null ? [] : (today?.traffic ?? []);
  const most = traffic.flat().reduce((a, b) => Math.max(a, b), 0);
  /** @type {Map<string, { pen: Pen, lines: Line[] }>} */
  const groups = new Map();
  for (const [street, blocks] of traffic.entries()) {
    for (const [block, before] of blocks.entries()) {
      const amount = plan ? plan.traffic[street][block] - before : before;
      const share = Math.abs(amount) / most;
      if (share > 0.01) {
        const colour = !plan ? TRAFFIC.today : amount > 0 ? TRAFFIC.gain : TRAFFIC.loss;
        const width = Math.round(4 + Math.min(Math.sqrt(share), 1.2) * (WIDEST_BAND - 4));
        const group = groups.get(colour + width) ?? {
          pen: { colour, width },
          lines: /** @type {Line[]} */ ([]),
        };
        group.lines.push(lineOf(city.streets[street].blocks[block], group.pen));
        groups.set(colour + width, group);
      }
    }
  }
  return [...groups.values()].flatMap((group) => group.lines);
}

/**
 * The conflict or the trips to drop, the trip that is picked, and the start of one being added.
 * @param {Scene} scene
 * @param {Session} session
 * @param {City} city
 * @param {number} side
 */
function addTrips(scene, { review, start }, city, side) {
  /** @type {(trip: Trip, texts: string[], pen: Pen, route?: Place[]) => void} */
  const add = (trip, texts, pen, route) => {
    const ends = trip.ends.map((end) => city.junctions[end].at);
    scene.lines.push(route?.length ? lineOf(route, PENS.route) : lineOf(ends, pen));
    scene.ends.push(
      ...ends.map((at, end) => ({ at, text: texts[end], colour: pen.colour, isStart: end === 0 })),
    );
  };
  for (const trip of (side === 0 ? review?.conflict : review?.dropped) ?? []) {
    add(trip, [`${trip.index + 1}`, `${trip.index + 1}`], PENS.conflict);
  }
  if (review?.detail) {
    add(review.detail, ["A", "B"], PENS.link, review.detail.routes[side]?.line);
  }
  if (start !== null) {
    scene.ends.push({
      at: city.junctions[start].at,
      text: "+",
      colour: PENS.route.colour,
      isStart: true,
    });
  }
}

/** @param {Session} session */
function key({ review, question }) {
  /** @type {[string, Pen][]} */
  const entries = [
    ["one-way", PENS.free],
    ["two-way", PENS.twoWay],
    ["locked", PENS.locked],
    ["changed", PENS.changed],
  ];
  if (review?.today.traffic.length) {
    entries.push(
      ["today’s traffic", { colour: TRAFFIC.today, width: 10 }],
      ["gains traffic", { colour: TRAFFIC.gain, width: 10 }],
      ["loses traffic", { colour: TRAFFIC.loss, width: 10 }],
    );
  }
  if (review?.today.trouble.length) {
    const amount = question.objective === "detour" ? "detour" : "weight that is not direct";
    entries.push([
      `${amount}, by where trips start and end`,
      { colour: TROUBLE, width: 14, dashes: [0, 99] },
    ]);
  }
  if (review?.conflict.length) {
    entries.push(
      ["a trip in the conflict, or to drop", PENS.conflict],
      ["fought over", PENS.disputed],
    );
  }
  return entries.map(([words, { colour, width, dashes = [] }]) => {
    const pen = {
      stroke: colour,
      "stroke-width": width,
      "stroke-dasharray": dashes.join(" ") || "none",
    };
    const sample = svg("path", { d: "M8 10h20", "stroke-linecap": "round", ...pen });
    return html(
      "li",
      {},
      svg("svg", { width: 36, height: 20, "aria-hidden": "true" }, sample),
      words,
    );
  });
}
