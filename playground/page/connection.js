// This tab's run: commands go to the request handler one at a time, and each reply is handed back.

import { request } from "./transport.js";

/** @import { Command, Reply } from "./protocol.js" */

/** Of two such commands in a row that are still waiting, only the second matters. */
const SUPERSEDED = new Set(["load", "show", "toStep", "break"]);
/** A run works in short slices, but compiling and `why` do not. Stop waits this long for them. */
const PATIENCE_MILLISECONDS = 2000;

export class Connection {
  #tab = newName();
  /** @type {Command[]} */
  #waiting = [];
  /** @type {AbortController | null} Gives up the request that is under way. */
  #underWay = null;
  #onReply;
  #onFailure;

  /**
   * @param {(reply: Reply, command: Command) => void} onReply
   * @param {(error: Error, command: Command) => void} onFailure
   */
  constructor(onReply, onFailure) {
    this.#onReply = onReply;
    this.#onFailure = onFailure;
  }

  /** Whether a reply is yet to come. */
  get busy() {
    return this.#underWay !== null;
  }

  /** @param {Command} command */
  send(command) {
    if (SUPERSEDED.has(command.do) && this.#waiting.at(-1)?.do === command.do) this.#waiting.pop();
    this.#waiting.push(command);
    const underWay = this.#underWay;
    if (!underWay) void this.#work();
    else if (command.do === "stop") setTimeout(() => this.#giveUp(underWay), PATIENCE_MILLISECONDS);
  }

  async #work() {
    document.body.classList.add("busy");
    for (let command; (command = this.#waiting.shift());) {
      const { signal } = (this.#underWay = new AbortController());
      try {
        /** @type {Reply} */
        const reply = await request(`tab/${this.#tab}`, JSON.stringify(command), signal);
        this.#onReply(reply, command);
        const goesOn = reply.moment?.status === "running" && this.#waiting.length === 0;
        if (goesOn) this.#waiting.push({ do: "resume" });
      } catch (error) {
        this.#waiting = [];
        this.#onFailure(/** @type {Error} */ (error), command);
      }
    }
    this.#underWay = null;
    document.body.classList.remove("busy");
  }

  /** @param {AbortController} underWay */
  #giveUp(underWay) {
    if (underWay !== this.#underWay) return;
    // The old session may be busy for a long time yet.
    this.#tab = newName();
    underWay.abort(new DOMException("the work was given up", "AbortError"));
  }
}

/** `randomUUID` is missing from a page that came by plain HTTP from another computer. */
function newName() {
  return crypto.getRandomValues(new Uint32Array(4)).join("-");
}
