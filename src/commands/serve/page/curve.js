// The trade-off curve, whose points set the budget.

/** @import { Place, Point } from "./api.js" */
/** @import { Session } from "./session.js" */
import { byId, field, patch, say, svg } from "./dom.js";
import { absence } from "./figures.js";
import { nearestPoint } from "./geometry.js";
import { figure } from "./words.js";

const HEIGHT = 150;
const MARGIN = { top: 26, right: 12, bottom: 26, left: 54 };
const compact = new Intl.NumberFormat("en", { notation: "compact", maximumSignificantDigits: 3 });

/** @param {Session} session */
export function showCurve(session) {
  const points = session.curve?.points ?? [];
  const budget = session.question.budget ?? Infinity;
  const chosen = points.findLastIndex((point) => point.work <= budget);
  // An empty chart holds the place while the next is worked out, so that the page stays still.
  const hasChart = points.length > 0 || Boolean(session.review?.total_weight);
  patch(byId("curve"), hasChart ? [chart(session, points, chosen)] : []);

  const slider = field("points");
  slider.hidden = !hasChart;
  slider.disabled = points.length < 2;
  slider.max = String(points.length - 1);
  slider.value = String(chosen);
  slider.onchange = () => session.edit({ budget: points[slider.valueAsNumber].work });
  slider.ariaValueText = points[chosen] ? words(session, points[chosen]) : "no point";
  byId("stop-curve").hidden = !session.isTracing;
  say("curve-note", note(session));
}

/** @param {Session} session */
function note(session) {
  const { curve, state, review } = session;
  if (session.isTracing) {
    return curve ? "Still proving the hollow points…" : "Working out the curve…";
  }
  if (!curve) {
    if (session.isRunning) {
      return "The curve comes once the plan is settled.";
    }
    const reason = review?.total_weight
      ? "The curve was stopped."
      : "Add a wish to trade work against.";
    return state === "answered" ? reason : absence(session);
  }
  if (curve.status === "impossible") {
    return "No budget makes this city possible.";
  }
  const strands = curve.points.some((point) => point.stranded_weight > 0)
    ? " Red points strand some trips."
    : "";
  const proof =
    curve.status === "optimal"
      ? "Each point is proven. Pick one as the budget."
      : "Stopped early: hollow points are not proven.";
  return proof + strands;
}

/**
 * @param {Session} session
 * @param {Point} point
 */
function measure(session, point) {
  return session.question.objective === "detour" ? point.detour : point.unmet_weight;
}

/** @param {Session} session */
function measureName(session) {
  return session.question.objective === "detour" ? `detour, ${session.city?.unit}` : "unmet weight";
}

/**
 * @param {Session} session
 * @param {Point} point
 */
function words(session, point) {
  const stranded = point.stranded_weight ? `; stranded weight ${point.stranded_weight}` : "";
  const amount = figure(measure(session, point));
  return `work ${figure(point.work)}; ${measureName(session)}: ${amount}${stranded}`;
}

/**
 * Maps the range of some values to a range of pixels.
 * @param {number[]} values
 * @param {number} from
 * @param {number} to
 */
function scale(values, from, to) {
  const least = Math.min(...values);
  const most = Math.max(...values);
  /** @param {number} value */
  const pixel = (value) => from + ((to - from) * (value - least)) / (most - least || 1);
  return { pixel, ticks: values.length > 0 ? [...new Set([least, most])] : [] };
}

/**
 * @param {Session} session
 * @param {Point[]} points
 * @param {number} chosen
 */
function chart(session, points, chosen) {
  const width = byId("curve").clientWidth;
  const floor = HEIGHT - MARGIN.bottom;
  const works = points.map((point) => point.work);
  const amounts = points.map((point) => measure(session, point));
  const x = scale(works, MARGIN.left, width - MARGIN.right);
  const y = scale(amounts, floor, MARGIN.top);

  const parts = [
    svg("path", {
      class: "axis",
      d: `M${MARGIN.left - 10} ${MARGIN.top - 8}V${floor + 10}H${width}`,
    }),
    svg("text", { x: 0, y: 7 }, measureName(session)),
    svg("text", { x: (width + MARGIN.left) / 2, y: HEIGHT - 7, "text-anchor": "middle" }, "work"),
  ];
  for (const tick of x.ticks) {
    const place = { x: x.pixel(tick), y: HEIGHT - 7, "text-anchor": "middle" };
    parts.push(svg("text", place, compact.format(tick)));
  }
  for (const tick of y.ticks) {
    const place = { x: MARGIN.left - 15, y: y.pixel(tick), "text-anchor": "end" };
    parts.push(svg("text", place, compact.format(tick)));
  }

  /** @type {Place[]} */
  const pixels = points.map((_, index) => [x.pixel(works[index]), y.pixel(amounts[index])]);
  byId("curve").onclick = (event) => {
    const box = byId("curve").getBoundingClientRect();
    const point = points[nearestPoint(pixels, [event.clientX - box.left, event.clientY - box.top])];
    if (point) {
      session.edit({ budget: point.work });
    }
  };
  const steps = pixels.map(([cx, cy], index) => (index ? `H${cx}V${cy}` : `M${cx} ${cy}`));
  parts.push(svg("path", { class: "steps", d: steps.join("") }));
  for (const [index, point] of points.entries()) {
    const [cx, cy] = pixels[index];
    const mark = svg(
      "g",
      { class: "point" },
      svg("circle", { class: "reach", cx, cy, r: 8 }),
      svg("circle", { class: "dot", cx, cy, r: 3 }),
      svg("title", {}, words(session, point)),
    );
    mark.classList.toggle("chosen", index === chosen);
    mark.classList.toggle("unproven", point.status !== "optimal");
    mark.classList.toggle("strands", point.stranded_weight > 0);
    parts.push(mark);
  }
  return svg(
    "svg",
    { width, height: HEIGHT, role: "img", "aria-label": "Trade-off curve" },
    ...parts,
  );
}
