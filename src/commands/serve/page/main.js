// Starts the page, and ties its controls to the session.

import { showCurve } from "./curve.js";
import { byId, field, html, keepingFocus, patch, say } from "./dom.js";
import { showDownloads } from "./downloads.js";
import { showChanges, showEdits, showFigures, showReasons, showVerdict } from "./figures.js";
import { listenForFiles } from "./files.js";
import { importArea, showNotes } from "./importing.js";
import { camera, listenToMaps, showMaps } from "./maps.js";
import { Session } from "./session.js";
import { showTool } from "./tools.js";
import { showTrips } from "./trips.js";

const PANELS = [
  showSettings,
  showVerdict,
  showTool,
  showEdits,
  showMaps,
  showFigures,
  showChanges,
  showReasons,
  showTrips,
  showCurve,
  showNotes,
  showDownloads,
];

const session = new Session(render);
/** While a button is held, nothing may move from under it. */
let isPressing = false;
/** Whether the budget field has typing that is not yet an edit. */
let isTyping = false;

function render() {
  if (isPressing) {
    return;
  }
  const { body } = document;
  body.ariaBusy = String(session.state === "solving");
  body.dataset.state = session.state;
  keepingFocus(() => {
    body.dataset.kind = session.opened?.kind ?? body.dataset.kind;
    for (const show of PANELS) {
      show(session);
    }
  });
}

/** @param {Session} session */
function showSettings({ opened, city, question }) {
  document.title = opened ? `${opened.name} · manhattan` : "manhattan";
  say("city-name", opened?.name);
  patch(
    byId("backend"),
    (city?.backends ?? []).map((name) => html("option", {}, name)),
  );
  if (!isTyping) {
    field("budget").value = String(question.budget ?? "");
  }
  const kinds = new Set(
    city?.streets.filter((street) => street.direction).map((street) => street.opens),
  );
  const own = kinds.size > 1 ? "" : kinds.has(true) ? "two-way" : "reverse";
  byId("mixed").hidden = own !== "";
  const values = {
    objective: question.objective,
    backend: question.backend,
    change: question.change ?? own,
  };
  for (const [id, value] of Object.entries(values)) {
    if (field(id).value !== value) {
      field(id).value = value;
    }
  }
}

/** @param {KeyboardEvent} event */
function pressKey(event) {
  const target = /** @type {Element} */ (event.target);
  const hasOwnUndo = target.matches("dialog *, [type=search]");
  if ((event.ctrlKey || event.metaKey) && !event.shiftKey && event.key === "z" && !hasOwnUndo) {
    // The browser would also undo the last typing, wherever that was.
    event.preventDefault();
    if (isTyping) {
      isTyping = false;
      render();
    } else {
      session.undo();
    }
  } else if (event.key === "Escape") {
    byId("downloads").removeAttribute("open");
    session.start = null;
    render();
  }
}

/** @type {(id: string, type: string, action: (input: HTMLInputElement) => void) => void} */
const on = (id, type, action) => byId(id).addEventListener(type, () => action(field(id)));

function listenToControls() {
  on("undo", "click", () => session.undo());
  on("stop", "click", () => session.stop());
  on("stop-curve", "click", () => session.stop());
  on("retry", "click", () => session.solve());
  on("back", "click", () => session.setByHand(null));
  on("use-view", "click", () => importArea(session, camera.bounds));
  on("objective", "change", ({ value }) => session.edit({ objective: value }));
  on("change", "change", ({ value }) => session.edit({ change: value || null }));
  on("backend", "change", ({ value }) => session.edit({ backend: value }));
  on("budget", "input", () => {
    isTyping = true;
  });
  on("budget", "change", (input) => {
    if (input.reportValidity()) {
      isTyping = false;
      session.edit({ budget: input.value ? input.valueAsNumber : null });
    }
  });
  on("search", "input", ({ value }) => {
    session.search = value;
    session.refresh();
  });
  on("tools", "change", () => {
    session.start = null;
    render();
  });
  byId("why").firstElementChild?.addEventListener("click", (event) => {
    event.preventDefault();
    session.wantsExplanation = !session.wantsExplanation;
    render();
    session.refresh();
  });
}

function listenToPage() {
  document.addEventListener("keydown", pressKey);
  document.addEventListener("pointerdown", (event) => {
    isPressing = Boolean(/** @type {Element} */ (event.target).closest("button, #curve, #points"));
  });
  for (const type of ["pointerup", "pointercancel"]) {
    document.addEventListener(type, () => {
      isPressing = false;
      // The click comes first.
      setTimeout(render);
    });
  }
  window.addEventListener("resize", render);
}

listenToControls();
listenToPage();
listenToMaps(session);
listenForFiles(session);
session.solve();
