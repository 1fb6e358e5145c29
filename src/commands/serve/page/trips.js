// The list of trips, and the routes and clauses of the one that is picked.

/** @import { Clause, Detail, Trip } from "./api.js" */
/** @import { Session } from "./session.js" */
import { button, byId, html, patch, say } from "./dom.js";
import { absence } from "./figures.js";
import { figure, grouped, withoutIds } from "./words.js";

/** @param {string} text */
function quiet(text) {
  return html("p", { class: "quiet" }, text);
}

/** @param {Trip} trip */
function titleOf(trip) {
  return `${trip.index + 1}. ${withoutIds(trip.name)}`;
}

/** @param {Session} session */
export function showTrips(session) {
  const { review } = session;
  const entries = (review?.trips ?? []).map((trip) => entry(session, trip));
  const none = html("li", {}, quiet(review ? "No trip matches." : absence(session)));
  patch(byId("trip-list"), entries.length > 0 ? entries : [none]);
  say(
    "trip-count",
    review && entries.length > 0 ? `${entries.length} of ${figure(review.matches)}` : "",
  );

  const invitation = quiet(
    "Pick a trip to see its route on both maps. " +
      "The list starts with the trips that the plan changes most.",
  );
  patch(byId("detail"), review?.detail ? detail(session, review.detail) : [invitation]);
}

/**
 * @param {Session} session
 * @param {Trip} trip
 */
function entry(session, trip) {
  const isPicked = trip.index === session.trip;
  const pick = () => {
    session.trip = isPicked ? null : trip.index;
    session.refresh();
  };
  const inConflict = session.review?.conflict.some((other) => other.index === trip.index);
  const isDropped = session.review?.dropped.some((other) => other.index === trip.index);
  const drives = trip.drives.slice(0, session.shown ? 2 : 1);
  const kind = trip.weight === null ? "required" : `weight ${figure(trip.weight)}`;
  const facts = `${kind}${inConflict ? ", in the conflict" : ""}${isDropped ? ", to drop" : ""} · ${grouped(drives.join(" → "))}`;
  const attributes = { id: `trip-${trip.index}`, "aria-pressed": String(isPicked) };
  return html(
    "li",
    { id: `trip-${trip.index}-entry` },
    button(attributes, pick, titleOf(trip), html("span", { class: "quiet" }, facts)),
  );
}

/**
 * @param {Session} session
 * @param {Detail} trip
 */
function detail(session, trip) {
  const parts = [html("h2", {}, titleOf(trip))];
  for (const [side, title] of (session.shown ? ["Today", "Planned"] : ["Today"]).entries()) {
    const route = trip.routes[side];
    const kind = trip.is_direct[side]
      ? session.city?.kind === "grid" || trip.weight !== null
        ? ", direct"
        : ", within its slack"
      : route
        ? ", with a detour"
        : "";
    parts.push(
      html("h3", {}, `${title}: ${grouped(trip.drives[side])}${kind}`),
      quiet(route?.words ?? ""),
    );
  }
  if (session.city?.kind !== "grid" || !session.shown) {
    return parts;
  }
  return [
    ...parts,
    html("h3", {}, "Its clauses"),
    quiet(
      "The trip is direct exactly when every clause has a street marked ✓. " +
        "A clause that a two-way street satisfies is left out.",
    ),
    ...trip.clauses.map(clause),
  ];
}

/** @param {Clause} clause */
function clause({ meaning, literals }) {
  const [today, planned] = [0, 1].map((side) =>
    literals.some((literal) => literal.holds[side]) ? "holds" : "fails",
  );
  const verdict = `${today} today, ${planned} as planned`;
  const marked = literals.map(({ words, holds: [, holds] }) =>
    html("li", { class: holds ? "holds" : "" }, `${holds ? "✓" : "✕"} ${words}`),
  );
  return html(
    "div",
    { class: "clause" },
    html("p", {}, `${meaning} `, html("span", { class: "quiet" }, verdict)),
    html("ul", { class: "literals" }, ...marked),
  );
}
