// The connection to the server: commands go one at a time, and each reply is handed back.

/** @import { Command, Reply } from "./protocol.js" */

/** Of two such commands in a row that are still waiting, only the second matters. */
const SUPERSEDED = new Set(["load", "toStep", "break"]);

/**
 * Asks the server, and gives its answer. A failure is thrown, in words for the user.
 * @param {string} path
 * @param {BodyInit} [body]
 */
export async function request(path, body) {
  const response = await fetch(`api/${path}`, { method: body ? "POST" : "GET", body }).catch(() => {
    throw new Error("the server does not answer. Is `enkel play` still running?");
  });
  if (!response.ok) throw new Error(await response.text());
  return response.json();
}

/** This tab's own run on the server. */
export class Connection {
  #tab = crypto.randomUUID();
  /** @type {Command[]} */
  #waiting = [];
  #busy = false;
  #onReply;
  #onFailure;

  /**
   * @param {(reply: Reply, command: Command) => void} onReply
   * @param {(error: Error) => void} onFailure
   */
  constructor(onReply, onFailure) {
    this.#onReply = onReply;
    this.#onFailure = onFailure;
  }

  /** Whether a reply is yet to come. */
  get busy() {
    return this.#busy;
  }

  /** @param {Command} command */
  send(command) {
    if (SUPERSEDED.has(command.do) && this.#waiting.at(-1)?.do === command.do) this.#waiting.pop();
    this.#waiting.push(command);
    if (!this.#busy) void this.#work();
  }

  /** The server works in short slices, so a Stop gets its turn in the longest of runs. */
  async #work() {
    this.#setBusy(true);
    try {
      for (let command; (command = this.#waiting.shift());) {
        /** @type {Reply} */
        const reply = await request(`tab/${this.#tab}`, JSON.stringify(command));
        this.#onReply(reply, command);
        const goesOn = reply.moment?.status === "running" && this.#waiting.length === 0;
        if (goesOn) this.#waiting.push({ do: "resume" });
      }
    } catch (error) {
      this.#waiting = [];
      this.#onFailure(/** @type {Error} */ (error));
    }
    this.#setBusy(false);
  }

  /** @param {boolean} busy */
  #setBusy(busy) {
    this.#busy = busy;
    document.body.classList.toggle("busy", busy);
  }
}
