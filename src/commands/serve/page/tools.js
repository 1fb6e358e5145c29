// What pointing at a map says, and what a press on it does.

/** @import { City, Place } from "./api.js" */
/** @import { Session } from "./session.js" */
import { byId, field, say } from "./dom.js";
import { nearestBlock, nearestPoint } from "./geometry.js";
import { figure, withoutIds } from "./words.js";

/** A press this many pixels from every street is on none. */
const REACH = 40;

/** @type {Record<string, string>} */
const HINTS = {
  lock: "Click a street to keep it as it runs today, or to free it.",
  reverse:
    "Click a street to change it. A first click on Today starts from today, and on the plan from the solver’s.",
  require: "Click the two junctions of a trip that every plan must serve.",
  wish: "Click the two junctions of a trip that counts by its weight.",
  look: "Click a street to see why it is locked, and its traffic.",
};

/** Why the last press did nothing, and the tool that it was made with. */
let refusal = { tool: "", words: "" };

function tool() {
  return /** @type {HTMLInputElement} */ (document.querySelector("#tools :checked")).value;
}

const picksJunctions = () => tool() === "require" || tool() === "wish";

/** @param {Session} session */
export function showTool({ city, start }) {
  const from = start === null ? null : city?.junctions[start].name;
  const hint = refusal.tool === tool() ? refusal.words : HINTS[tool()];
  say("hint", from ? `From ${withoutIds(from)}: now click the end.` : hint);
  byId("weight-field").hidden = tool() !== "wish";
  byId("slack-field").hidden = tool() !== "require" || city?.kind !== "roads";
  field("weight").step = city?.weight_step ?? "1";
}

/** @type {(city: City, place: Place) => number} */
const junctionNear = (city, place) =>
  nearestPoint(
    city.junctions.map((junction) => junction.at),
    place,
  );

/**
 * The street at a place, and what there is to say of it.
 * @param {Session} session
 * @param {Place | null} place
 * @param {number} side
 * @param {number} scale
 */
export function describe(session, place, side, scale) {
  const { opened, city, review, shown } = session;
  if (place && city && picksJunctions()) {
    return { words: city.junctions[junctionNear(city, place)].name };
  }
  const found = place && opened && nearestBlock(opened.streets, place);
  if (!found || found.gap * scale > REACH) {
    return { words: "" };
  }
  if (!city) {
    return { street: opened.streets[found.street], words: opened.streets[found.street].name };
  }
  const street = city.streets[found.street];
  const facts = [street.direction ? `runs ${street.ways[0]} today` : "two-way"];
  if (side === 1 && shown?.reversed.includes(found.street)) {
    facts.push(`${session.opens(found.street) ? "both ways" : street.ways[1]} in the plan`);
  }
  if (street.direction && session.isLocked(found.street)) {
    const reason = street.locked ? street.reason : "your edit";
    facts.push(reason ? `locked: ${reason}` : "locked");
  }
  const [before, after] = [review?.today, shown].map(
    (view) => view?.traffic[found.street]?.[found.block],
  );
  if (before !== undefined) {
    const planned = after === undefined ? "" : `, ${figure(after)} in the plan`;
    facts.push(`traffic on this block ${figure(before)} today${planned}`);
  }
  return { street, words: `${street.name}: ${facts.join("; ")}.` };
}

/**
 * @param {Session} session
 * @param {Place} place
 * @param {number} side
 * @param {number} scale
 */
export function press(session, place, side, scale) {
  const { city } = session;
  refusal = { tool: "", words: "" };
  if (!city || tool() === "look") {
    return;
  }
  if (picksJunctions()) {
    return pressJunction(session, city, junctionNear(city, place));
  }
  const { street, gap } = nearestBlock(city.streets, place);
  if (gap * scale > REACH) {
    return;
  }
  if (!city.streets[street].direction) {
    const words = `${city.streets[street].name} is two-way, so no plan changes it.`;
    refusal = { tool: tool(), words };
    session.render();
  } else if (tool() === "lock") {
    session.toggleLock(street);
  } else {
    session.toggleByHand(street, side === 0 ? [] : (session.review?.best?.reversed ?? []));
  }
}

/**
 * @param {Session} session
 * @param {City} city
 * @param {number} junction
 */
function pressJunction(session, city, junction) {
  const from = session.start;
  const isWish = tool() === "wish";
  const amount = field(isWish ? "weight" : "slack");
  if (from === null || from === junction) {
    session.start = from === null ? junction : null;
    session.render();
  } else if (!amount.checkVisibility() || amount.reportValidity()) {
    const weight = isWish ? amount.valueAsNumber : null;
    const slack = !isWish && city.kind === "roads" ? amount.valueAsNumber : 0;
    const { trips } = session.question;
    session.start = null;
    session.trip = city.trips + trips.length;
    session.edit({ trips: [...trips, { from, to: junction, weight, slack }] });
  }
}
