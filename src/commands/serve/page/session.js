// The user's edits, and the requests that keep the answers up to date with them.

/** @import { Answer, Atlas, City, Curve, Question, Review, Upload } from "./api.js" */
import { ask, Forgotten, messageOf } from "./api.js";
import { loadEdits, loadUpload, saveEdits, saveUpload } from "./store.js";

const PROGRESS_MILLISECONDS = 300;
const POINTS_MILLISECONDS = 1000;
const PAINT_MILLISECONDS = 60;
const MOST_UNDO_STEPS = 200;

/**
 * @typedef {object} Edits All that Undo takes back.
 * @property {string} source The upload's name, or nothing for the server's own file.
 * @property {Partial<Question>} question What differs from the city as it was opened.
 * @property {number[] | null} byHand The streets to change, in place of the solver's plan.
 */

/**
 * Every panel is drawn from this.
 * - solving: the question has no answer yet, and any that is shown is to an earlier one.
 * - answered: the answer is to the question, though a proof may still be running.
 * - stale: a request failed, and the answer that is shown is to an earlier question.
 * - failed: a request failed, and there is no answer at all.
 * @typedef {"solving" | "answered" | "stale" | "failed"} State
 */

export class Session {
  /** @type {Edits} */
  edits = { source: "", question: {}, byHand: null };
  /** @type {Edits[]} */
  history = [];
  isSaved = true;
  /** @type {number | null} */
  trip = null;
  search = "";
  wantsExplanation = false;
  /** @type {number | null} The junction where a trip that is being added starts. */
  start = null;

  /** @type {State} */
  state = "solving";
  /** @type {City | Atlas | null} */
  opened = null;
  /** @type {Upload | null} */
  upload = null;
  /** @type {Answer | null} */
  answer = null;
  /** @type {Review | null} */
  review = null;
  /** @type {Curve | null} */
  curve = null;
  /** Whether the solver is at work, and how far it has got once that has lasted. */
  isRunning = false;
  progress = "";
  isTracing = false;
  error = "";

  #solving = new AbortController();
  #tracing = new AbortController();
  /** The source that is open, and the question that the curve is for. @type {string | null} */
  #openSource = null;
  #traced = "";
  #wasStopped = false;

  /** @param {() => void} render */
  constructor(render) {
    this.render = render;
    Object.assign(this, loadEdits());
  }

  get city() {
    return this.opened?.kind === "map" ? null : this.opened;
  }

  /** @returns {Question & { document: number }} */
  get question() {
    const { number = 0, objective = "detour", budget = null } = this.city ?? {};
    const opened = { locks: {}, trips: [], objective, budget, change: null, backend: "auto" };
    return { ...opened, ...this.edits.question, document: number };
  }

  /** The plan on the second map, if there is one. */
  get shown() {
    return this.review?.by_hand ?? this.review?.best ?? null;
  }

  /** @param {number} street */
  isLocked(street) {
    return this.edits.question.locks?.[street] ?? this.city?.streets[street].locked ?? false;
  }

  /** Whether a change makes a street two-way. @param {number} street */
  opens(street) {
    const { change } = this.edits.question;
    return change ? change === "two-way" : Boolean(this.city?.streets[street].opens);
  }

  /**
   * @param {Upload} upload
   * @param {City | Atlas} opened What the server made of it.
   */
  async open(upload, opened) {
    const source = await saveUpload(upload);
    this.#show(source, opened, upload);
    this.#record({ source, question: {}, byHand: null });
  }

  /** @param {Partial<Question>} change */
  edit(change) {
    const question = { ...this.edits.question, ...change };
    if (JSON.stringify({ ...this.question, ...change }) !== JSON.stringify(this.question)) {
      this.#record({ ...this.edits, question });
    }
  }

  /** @param {number} street */
  toggleLock(street) {
    const { [street]: edited, ...locks } = this.question.locks;
    const isOwn = edited === undefined;
    this.edit({ locks: isOwn ? { ...locks, [street]: !this.isLocked(street) } : locks });
  }

  /**
   * @param {number} street
   * @param {number[]} start The plan to start from, unless there is one by hand.
   */
  toggleByHand(street, start) {
    const changed = this.edits.byHand ?? start;
    const others = changed.filter((other) => other !== street);
    this.setByHand(others.length < changed.length ? others : [...others, street]);
  }

  /** @param {number[] | null} byHand */
  setByHand(byHand) {
    this.#record({ ...this.edits, byHand });
  }

  undo() {
    const earlier = this.history.pop();
    if (earlier) {
      this.#adopt(earlier);
    }
  }

  /** @param {Edits} edits */
  #record(edits) {
    this.history = [...this.history.slice(1 - MOST_UNDO_STEPS), this.edits];
    this.#adopt(edits);
  }

  /** @param {Edits} edits */
  #adopt(edits) {
    const [before, after] = [this.edits, edits].map((one) =>
      JSON.stringify([one.source, one.question]),
    );
    this.edits = edits;
    this.isSaved = saveEdits({ edits, history: this.history });
    if (before === after) {
      this.refresh();
    } else {
      this.solve();
    }
  }

  /**
   * @param {string} source
   * @param {City | Atlas} opened
   * @param {Upload | null} upload
   */
  #show(source, opened, upload) {
    this.#openSource = source;
    this.#dropCurve();
    Object.assign(this, { opened, upload, answer: null, review: null, trip: null, start: null });
  }

  /** Sends the city to the server, which may not have it any more. @param {AbortSignal} [signal] */
  async #send(signal) {
    const { source } = this.edits;
    const upload = source ? await loadUpload(source) : null;
    const opened = await ask(upload ? "open" : "first", upload ?? {}, signal);
    signal?.throwIfAborted();
    if (this.opened && this.#openSource === source) {
      this.opened.number = opened.number;
    } else {
      this.#show(source, opened, upload);
    }
  }

  /**
   * Makes a request, and once more if the server has first to be sent the city again.
   * @template T
   * @param {() => Promise<T>} request
   * @param {AbortSignal} [signal]
   */
  async withCity(request, signal) {
    try {
      return await request();
    } catch (error) {
      if (!(error instanceof Forgotten)) {
        throw error;
      }
      await this.#send(signal);
      return request();
    }
  }

  /** Asks the question as it stands, in place of any older one. */
  async solve() {
    this.#solving.abort();
    this.#solving = new AbortController();
    const { signal } = this.#solving;
    const isCutShort = this.#wasStopped && this.curve?.status !== "optimal";
    if (isCutShort || this.#traced !== JSON.stringify(this.#curveQuestion())) {
      this.#dropCurve();
    }
    Object.assign(this, { state: "solving", isRunning: true, progress: "", error: "" });
    this.#wasStopped = false;
    if (this.#openSource !== this.edits.source) {
      Object.assign(this, { opened: null, upload: null, answer: null, review: null });
    }
    this.render();

    const started = performance.now();
    const poll = setInterval(() => this.#showProgress(started, signal), PROGRESS_MILLISECONDS);
    try {
      await this.#findAnswer(signal);
    } catch (error) {
      if (!signal.aborted) {
        this.#fail(error);
      }
    }
    clearInterval(poll);
    if (!signal.aborted) {
      Object.assign(this, { isRunning: false, progress: "" });
      this.#trace();
      this.render();
    }
  }

  /** A short run gives something to look at while the proof goes on. @param {AbortSignal} signal */
  async #findAnswer(signal) {
    if (!this.opened) {
      await this.#send(signal);
      this.render();
    }
    const hasPreview = ["auto", "branch"].includes(this.question.backend);
    for (const is_preview of hasPreview ? [true, false] : [false]) {
      if (!this.city) {
        this.state = "answered";
        return;
      }
      const request = () => ask("solve", { ...this.question, is_preview }, signal);
      /** @type {Answer} */
      const answer = await this.withCity(request, signal);
      const isLast = !is_preview || answer.is_final || this.#wasStopped;
      if (isLast || answer.status !== "unknown") {
        this.review = await this.#reviewOf(answer, signal);
        this.answer = answer;
        this.state = "answered";
        this.wantsExplanation ||= answer.status === "impossible";
      }
      if (isLast || this.#wasStopped) {
        return;
      }
      this.render();
    }
  }

  /** @param {unknown} error */
  #fail(error) {
    this.state = this.review ? "stale" : "failed";
    this.error = messageOf(error);
  }

  /**
   * @param {number} started
   * @param {AbortSignal} signal
   */
  async #showProgress(started, signal) {
    // If the server has gone, the solve itself will say so.
    const progress = await ask("progress", this.question, signal).catch(() => null);
    if (progress && this.isRunning && !signal.aborted) {
      const seconds = ((performance.now() - started) / 1000).toFixed(1);
      const isBare = progress.text.startsWith("no plan yet");
      this.progress = isBare ? `${seconds} s` : `${progress.text}, ${seconds} s`;
      this.render();
    }
  }

  /**
   * Asks again until the review is of what the user now wants to see.
   * @param {Answer} answer
   * @param {AbortSignal} signal
   * @returns {Promise<Review>}
   */
  async #reviewOf(answer, signal) {
    const wanted = () => ({
      by_hand: this.edits.byHand,
      search: this.search,
      trip: this.trip,
      wants_explanation: this.wantsExplanation || answer.status === "impossible",
    });
    for (;;) {
      const asked = wanted();
      const review = await ask("review", { answer: answer.number, ...asked }, signal);
      if (JSON.stringify(asked) === JSON.stringify(wanted())) {
        return review;
      }
    }
  }

  /** Shows the same answer with another trip, search or plan by hand. */
  async refresh() {
    const { answer } = this;
    if (this.state !== "answered" || !answer) {
      return this.state === "stale" || this.state === "failed" ? this.solve() : this.render();
    }
    const { signal } = this.#solving;
    try {
      const review = await this.#reviewOf(answer, signal);
      if (answer === this.answer) {
        this.review = review;
        this.error = "";
      }
    } catch (error) {
      if (signal.aborted) {
        return;
      }
      if (error instanceof Forgotten) {
        return this.solve();
      }
      this.#fail(error);
    }
    this.render();
  }

  /** The curve covers every budget, and always comes from the same backend. */
  #curveQuestion() {
    return { ...this.question, budget: null, backend: "auto" };
  }

  #dropCurve() {
    this.#tracing.abort();
    this.#tracing = new AbortController();
    Object.assign(this, { isTracing: false, curve: null });
  }

  async #trace() {
    // A user who stops a solve does not want the longer work of a curve to begin.
    const isWanted = !this.#wasStopped && this.state === "answered" && this.review?.total_weight;
    if (!isWanted || this.curve || this.isTracing) {
      return;
    }
    const { signal } = this.#tracing;
    this.#traced = JSON.stringify(this.#curveQuestion());
    this.isTracing = true;
    const poll = setInterval(() => this.#showPoints(signal), POINTS_MILLISECONDS);
    try {
      // The curve takes every core, so the plan is painted first.
      await new Promise((resolve) => setTimeout(resolve, PAINT_MILLISECONDS));
      this.curve = await this.withCity(() => ask("curve", this.#curveQuestion(), signal), signal);
    } catch (error) {
      if (!signal.aborted) {
        Object.assign(this, { curve: null, error: messageOf(error) });
      }
    }
    clearInterval(poll);
    if (!signal.aborted) {
      this.isTracing = false;
      this.render();
    }
  }

  /** @param {AbortSignal} signal */
  async #showPoints(signal) {
    const curve = await ask("curve-so-far", this.#curveQuestion(), signal).catch(() => null);
    if (curve?.points.length && this.isTracing && !signal.aborted) {
      this.curve = curve;
      this.render();
    }
  }

  /** The solver then answers with the best that it has. */
  stop() {
    this.#wasStopped = true;
    ask("stop", {}).catch(() => {});
  }
}
