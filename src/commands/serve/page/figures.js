// The verdict, the table of figures, and the lists of changes and edits.

/** @import { Answer, View } from "./api.js" */
/** @import { Session } from "./session.js" */
import { button, byId, field, html, patch, say } from "./dom.js";
import { figure, grouped, sentence, withoutIds } from "./words.js";

const BADGES = {
  optimal: "✓ Proven best",
  feasible: "Not proven",
  proving: "Not yet proven",
  impossible: "✕ Impossible",
  unknown: "No answer",
  solving: "Solving…",
  stale: "Out of date",
  failed: "No answer",
  byHand: "By hand",
  map: "Map",
};

/** @param {Session} session */
function statusOf({ state, answer, review, isRunning }) {
  if (state !== "answered") {
    return state;
  }
  if (review?.by_hand) {
    return "byHand";
  }
  return answer?.status === "feasible" && isRunning ? "proving" : (answer?.status ?? "map");
}

/** @param {Session} session */
function headline({ state, review }) {
  const own = [review?.headline.replace(/^(Im)?possible\. /i, ""), review?.comparison];
  const words = {
    solving: "The solver is at work.",
    answered: review
      ? grouped(own.join(" ").trim())
      : "Drag out the area whose streets may change.",
    stale: "What is shown is the answer to an earlier question.",
    failed: "There is no answer.",
  };
  return words[state];
}

/** @param {Session} session */
export function showVerdict(session) {
  const { state, answer, review, progress } = session;
  const status = statusOf(session);
  say("badge", BADGES[status]);
  byId("badge").dataset.status = status;
  say("headline", headline(session));
  say(
    "saving",
    state === "answered" && review?.saving && session.shown
      ? `It saves ${grouped(review.saving)}.`
      : "",
  );

  const settled =
    state === "answered" && answer && !session.isRunning ? proof(session, answer) : " ";
  const searching = `Still searching: ${grouped(progress)}. Stop shows the best plan so far.`;
  say("proof", progress ? searching : settled);
  say("warning", session.shown && sentence(grouped(review?.warning ?? "")));
  const unsaved = session.isSaved ? "" : "The browser does not keep these edits across a reload.";
  say("error", sentence(session.error) || unsaved);
  byId("stop").hidden = !progress;
  byId("retry").hidden = state !== "stale" && state !== "failed";
  byId("back").hidden = !session.edits.byHand;
  field("undo").disabled = session.history.length === 0;

  const dropped = review?.dropped.map((trip) => trip.index + 1) ?? [];
  const without = dropped.length > 1 ? `${dropped.length} trips` : `trip ${dropped[0]}`;
  const title = dropped.length > 0 ? `Planned, without ${without}` : "Planned";
  const old = session.shown && state === "stale" ? ", for an earlier question" : "";
  say(
    "planned-title",
    (review?.by_hand ? "Planned by hand" : session.shown ? title : "No plan") + old,
  );
}

/**
 * The time, and the bound that the solver has proven.
 * @param {Session} session
 * @param {Answer} answer
 */
function proof({ city }, { seconds, backend, bounds, status, caveat }) {
  const time = seconds < 1 ? `${Math.ceil(seconds * 1000)} ms` : `${seconds.toFixed(1)} s`;
  const known = bounds
    .filter(([, least]) => least > 0)
    .map(([name, least]) => `${name} ${figure(least)}${name === "detour" ? ` ${city?.unit}` : ""}`);
  const proven = known.length > 0 ? `Lower bound: ${known.join(", then ")}.` : "";
  const ground = city?.kind === "grid" ? "a full grid" : "these roads, by length alone";
  const scope = status === "optimal" ? `Its plan is best for these trips on ${ground}.` : "";
  return `The ${backend} backend took ${time}. ${proven} ${scope}${sentence(grouped(caveat ?? ""))}`;
}

/** What a panel says in place of its content. @param {Session} session */
export function absence({ state, review }) {
  return state === "solving" ? "No answer yet." : review ? "There is no plan." : "No answer.";
}

/** @param {Session} session */
export function showFigures(session) {
  const { city, review, answer } = session;
  if (!review || !city) {
    patch(byId("figures"), [html("tr", {}, html("th", { scope: "row" }, absence(session)))]);
    return;
  }
  /** @type {[string, View][]} */
  const columns = [["Today", review.today]];
  if (review.best) {
    const isBest = answer?.status === "optimal" && session.state !== "stale";
    columns.push([session.state === "stale" ? "Earlier" : isBest ? "Best" : "Plan", review.best]);
  }
  if (review.by_hand) {
    columns.push(["By hand", review.by_hand]);
  }
  /** @type {(title: string, cell: (view: View) => (string | Node)[]) => HTMLElement} */
  const row = (title, cell) => {
    const cells = columns.map(([, view]) => html("td", {}, ...cell(view)));
    return html("tr", {}, html("th", { scope: "row" }, title), ...cells);
  };

  const titles = columns.map(([title]) => html("th", { scope: "col" }, title));
  const rows = [
    html("tr", {}, html("td", {}), ...titles),
    row("Work", (view) => [figure(view.work)]),
  ];
  if (review.total_weight !== null) {
    rows.push(
      row(`Detour, ${city.unit}`, (view) => [
        figure(view.detour),
        html("small", {}, change(review.today, view)),
      ]),
      row("Stranded weight", (view) => [figure(view.stranded_weight)]),
    );
  }
  const countsTrips =
    review.total_weight === review.trip_count &&
    columns.every(([, view]) => view.direct_weight === view.direct_trips);
  if (review.total_weight !== null && !countsTrips) {
    const title = `Weight direct, of ${figure(review.total_weight)}`;
    rows.push(row(title, (view) => [figure(view.direct_weight)]));
  }
  rows.push(
    row(`Trips direct, of ${figure(review.trip_count)}`, (view) => [figure(view.direct_trips)]),
  );
  patch(byId("figures"), rows);
}

/**
 * Stranded trips add no detour, so two plans only compare if they strand the same weight.
 * @param {View} today
 * @param {View} view
 */
function change(today, view) {
  const isComparable = today.detour > 0 && view.stranded_weight === today.stranded_weight;
  if (!isComparable || view.detour === today.detour) {
    return "";
  }
  const percent = (100 * Math.abs(view.detour / today.detour - 1)).toFixed(1);
  return `${view.detour < today.detour ? "−" : "+"}${percent}%`;
}

/** @param {Session} session */
export function showChanges(session) {
  const { city, shown } = session;
  if (!city || !shown) {
    patch(byId("changes"), [html("li", { class: "quiet" }, absence(session))]);
    return;
  }
  const changes = shown.reversed.map((index) => {
    const { name, ways, work } = city.streets[index];
    const words = `${ways[0]} → ${session.opens(index) ? "both ways" : ways[1]}, work ${figure(work)}`;
    const attributes = { id: `keep-${index}`, "aria-label": `Keep ${name} as it is` };
    const keep = () => {
      if (session.edits.byHand) {
        session.setByHand(session.edits.byHand.filter((other) => other !== index));
      } else if (!session.isLocked(index)) {
        session.toggleLock(index);
      }
    };
    const facts = html("span", {}, name, html("span", { class: "quiet" }, words));
    return html("li", { id: `change-${index}` }, facts, button(attributes, keep, "Keep"));
  });
  patch(byId("changes"), changes.length > 0 ? changes : [html("li", { class: "quiet" }, "None.")]);
}

/** @param {Session} session */
export function showReasons(session) {
  const { review } = session;
  say(
    "explanation",
    review?.explanation || (review?.explanation === null ? "Working it out…" : absence(session)),
  );
  byId("why").toggleAttribute("open", session.wantsExplanation);
}

/** @param {Session} session */
export function showEdits(session) {
  const { city } = session;
  const { locks, trips } = session.question;
  /** @type {(id: string, words: string, remove: () => void) => HTMLElement} */
  const chip = (id, words, remove) =>
    html(
      "li",
      { id: `${id}-chip` },
      button({ id, "aria-label": `Take back: ${words}` }, remove, `${words} ✕`),
    );

  const chips = [];
  for (const [key, isLocked] of Object.entries(city ? locks : {})) {
    const words = `${isLocked ? "Lock" : "Free"} ${city?.streets[Number(key)].name}`;
    chips.push(chip(`lock-${key}`, words, () => session.toggleLock(Number(key))));
  }
  for (const [index, { from, to, weight }] of (city ? trips : []).entries()) {
    const kind = weight === null ? "Require" : `Wish, weight ${weight}:`;
    const remove = () => {
      session.trip = null;
      session.edit({ trips: trips.toSpliced(index, 1) });
    };
    const ends = withoutIds(`${city?.junctions[from].name} to ${city?.junctions[to].name}`);
    chips.push(chip(`added-${index}`, `${kind} ${ends}`, remove));
  }
  patch(byId("edits"), chips);
}
