// The bar at the bottom, whose clicks and keys move through the run.

import { find, shortcut, withCode } from "./dom.js";

/** @import { Command, Moment, Stride } from "./protocol.js" */

/** @type {Record<string, string>} The button that each key presses, wherever the focus is. */
const KEYS = {
  "Ctrl+Enter": "run",
  "Ctrl+Shift+Enter": "reverse",
  Escape: "stop",
  F8: "next",
  "Shift+F8": "back",
};

/** @type {Record<string, string>} Likewise, but not in a field. A presenter's clicker pages. */
const KEYS_OUTSIDE_FIELDS = {
  ArrowLeft: "back",
  ArrowRight: "next",
  PageUp: "back",
  PageDown: "next",
  Home: "first",
  End: "last",
  p: "autoplay",
};

/**
 * @typedef {object} Listener
 * @property {(command: Command) => void} send
 * @property {() => void} runAnew Starts a new run of the same program.
 * @property {() => void} restart Likewise, and forgets the input that a link made ready.
 * @property {() => boolean} isBusy
 */

export class Controls {
  #timeline = find("timeline", HTMLInputElement);
  #step = find("step", HTMLInputElement);
  #listener;
  /** @type {Moment | null} */
  #moment = null;
  /** The timer of autoplay; 0 while that is off. */
  #timer = 0;
  #dragging = false;

  /** @param {Listener} listener */
  constructor(listener) {
    this.#listener = listener;
    /** @type {Record<string, () => void>} */
    const actions = {
      run: () => this.#run(),
      restart: listener.restart,
      stop: () => this.#move({ do: "stop" }),
      first: () => this.#move({ do: "toStep", step: 0 }),
      reverse: () => this.#move({ do: "backward", by: "continue" }),
      back: () => this.#move({ do: "backward", by: stride() }),
      next: () => this.#move({ do: "forward", by: stride() }),
      last: () => this.#move({ do: "toEnd" }),
      autoplay: () => this.#toggleAutoplay(),
    };
    for (const [id, action] of Object.entries(actions)) find(id).addEventListener("click", action);
    document.addEventListener("keydown", (event) => {
      const id = buttonFor(event);
      if (!id || event.defaultPrevented) return;
      // Esc also closes the help, and ends nothing in a run that stands still.
      if (id !== "stop") event.preventDefault();
      if (id !== "stop" || this.#isMoving() || listener.isBusy()) actions[id]();
    });

    this.#timeline.addEventListener("input", () => this.#goTo(this.#timeline.value));
    this.#timeline.addEventListener("pointerdown", () => (this.#dragging = true));
    document.addEventListener("pointerup", () => (this.#dragging = false));
    this.#step.addEventListener("change", () => this.#goTo(this.#step.value));
    find("speed").addEventListener("change", () => this.#setAutoplay(this.#timer !== 0));
  }

  /**
   * @param {Moment | null} moment
   * @param {string} excuse What to say if there is no run.
   */
  show(moment, excuse) {
    const hasMoved = moment?.step !== this.#moment?.step;
    this.#moment = moment;
    const { status = "failed", step = 0, furthest = 0, last = 0, next = null } = moment ?? {};
    const halts = status === "finished" || status === "failed" || (status === "hit" && hasMoved);
    if (halts) this.#setAutoplay(false);

    const account = moment?.account ?? excuse;
    if (find("status").textContent !== account) find("status").textContent = account;
    find("status").dataset.status = status;
    find("instruction").textContent = next?.text ?? "";
    find("description").replaceChildren(...withCode(next?.description ?? ""));

    this.#timeline.max = String(furthest);
    if (!this.#dragging) this.#timeline.value = String(step);
    this.#step.value = withCommas(step);
    this.#step.style.setProperty("--digits", String(withCommas(furthest).length));
    find("extent").textContent = `of ${withCommas(furthest)}${last === null ? "+" : ""}`;

    dim(["first", "reverse", "back"], step === 0);
    dim(["next", "last"], step === last);
    dim(["run", "restart", "autoplay"], !moment);
    dim(["stop"], !this.#isMoving());
  }

  stopAutoplay() {
    this.#setAutoplay(false);
  }

  #isMoving() {
    return this.#timer !== 0 || ["running", "input"].includes(this.#moment?.status ?? "");
  }

  #isAtEnd() {
    return !this.#moment || this.#moment.step === this.#moment.last;
  }

  #run() {
    if (this.#isAtEnd()) this.#listener.runAnew();
    this.#move({ do: "forward", by: "continue" });
  }

  /** @param {Command} command */
  #move(command) {
    this.#setAutoplay(false);
    this.#listener.send(command);
  }

  /** @param {string} typed */
  #goTo(typed) {
    const step = Number(typed.replace(/[\s,_]/g, ""));
    if (Number.isSafeInteger(step) && step >= 0) this.#move({ do: "toStep", step });
    else this.#step.value = withCommas(this.#moment?.step ?? 0);
  }

  #toggleAutoplay() {
    if (this.#timer !== 0) return this.#move({ do: "stop" });
    if (this.#isAtEnd()) this.#listener.runAnew();
    this.#setAutoplay(true);
  }

  /** @param {boolean} on */
  #setAutoplay(on) {
    const tick = () => {
      const canStep = !this.#listener.isBusy() && this.#moment?.status !== "input";
      if (canStep) this.#listener.send({ do: "forward", by: stride() });
    };
    clearInterval(this.#timer);
    this.#timer = on ? setInterval(tick, 1000 / Number(find("speed", HTMLSelectElement).value)) : 0;
    find("autoplay").ariaPressed = String(on);
  }
}

function stride() {
  return /** @type {Stride} */ (find("stride", HTMLSelectElement).value);
}

/** @param {number} number */
function withCommas(number) {
  return number.toLocaleString("en");
}

/**
 * Shows buttons as idle. Disabling one would throw away the keyboard's focus.
 * @param {string[]} ids
 * @param {boolean} idle
 */
function dim(ids, idle) {
  for (const id of ids) find(id).ariaDisabled = String(idle);
}

/**
 * @param {KeyboardEvent} event
 * @returns {string | undefined}
 */
function buttonFor(event) {
  const [key, target] = [shortcut(event), event.target instanceof Element ? event.target : null];
  if (target?.closest("dialog")) return undefined;
  const inField = target?.matches("textarea, select, #step, #timeline, #condition");
  return KEYS[key] ?? (inField ? undefined : KEYS_OUTSIDE_FIELDS[key]);
}
