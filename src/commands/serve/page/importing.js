// From an area that is drawn on a map to an open scenario.

/** @import { Place } from "./api.js" */
/** @import { Session } from "./session.js" */
import { ask, messageOf } from "./api.js";
import { byId, field, html, patch, say } from "./dom.js";
import { encoded } from "./files.js";
import { grouped, sentence } from "./words.js";

let importing = new AbortController();

/** @param {Session} session */
export function drawsArea(session) {
  return session.opened?.kind === "map" && field("draws-area").checked;
}

/**
 * @param {Session} session
 * @param {[Place, Place]} area
 */
export async function importArea(session, area) {
  const atlas = session.opened;
  if (atlas?.kind !== "map" || !field("margin").reportValidity()) {
    return;
  }
  importing.abort();
  importing = new AbortController();
  const { signal } = importing;
  say("pointed", "Importing…");
  try {
    const files = ["import-trips", "import-places"].map((id) => field(id).files?.[0]);
    const [trips, places] = await Promise.all(files.map((file) => file && encoded(file)));
    const settings = {
      area,
      margin: field("margin").valueAsNumber,
      change: field("import-change").value,
    };
    const request = () =>
      ask("import", { document: atlas.number, ...settings, trips, places }, signal);
    const { scenario, notes, warnings } = await session.withCity(request, signal);

    const city = await encoded(new File([scenario], `${atlas.name.replace(/\..*/, "")}.toml`));
    const upload = {
      city,
      tables: [trips, places].filter((table) => table !== undefined),
      notes,
      warnings,
    };
    const opened = await ask("open", upload, signal);
    if (session.opened === atlas) {
      await session.open(upload, opened);
    }
  } catch (error) {
    if (!signal.aborted) {
      session.error = messageOf(error);
      session.render();
    }
  }
  say("pointed", " ");
}

/** What the import and the reader said. @param {Session} session */
export function showNotes({ city, upload }) {
  const ofTheImport = (upload?.notes ?? []).map((note) => sentence(grouped(note)));
  const notes = [...(city?.notes ?? []), ...ofTheImport].filter(
    (note) => note && note !== city?.credit,
  );
  const warnings = (upload?.warnings ?? []).map((warning) =>
    html("li", { class: "alert" }, sentence(warning)),
  );
  patch(byId("notes"), [...warnings, ...notes.map((note) => html("li", {}, note))]);
  byId("about").hidden = warnings.length + notes.length === 0;
}
