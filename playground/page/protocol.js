// The types of what the page and the server say to each other. Only the type checker reads this.

/** @typedef {[start: number, end: number]} Range A stretch of the document, in UTF-16 units. */

/**
 * @typedef {object} Program
 * @property {string} name Its extension says which language the text is in.
 * @property {string} text
 * @property {boolean} [optimise]
 * @property {boolean} [lint]
 * @property {string} [target]
 */

/**
 * @typedef {object} Setup
 * @property {{title: string, extensions: string[], lints?: boolean}[]} languages The first is enkel0.
 * @property {{name: string, title: string}[]} targets
 * @property {Program[]} examples
 * @property {Program | null} file The one that was named on the command line.
 */

/** @typedef {"instruction" | "line" | "over" | "out" | "continue"} Stride */

/**
 * @typedef {({do: "load"} & Program)
 *   | {do: "forward" | "backward", by: Stride}
 *   | {do: "toStep", step: number}
 *   | {do: "toOutput", offset: number}
 *   | {do: "input", text: string}
 *   | {do: "break", lines: number[], conditions?: Record<string, string>}
 *   | {do: "watch", name: string}
 *   | {do: "toEnd" | "resume" | "stop" | "endInput"}} Command
 */

/** @typedef {{stages: Stages | null, moment: Moment | null, refusal: string | null}} Reply */

/** @typedef {{text: string, message: string}} Rewritten The answer to `fix` and `format`. */

/** @typedef {{tokens: Token[], tree: Node[], code: CodeRow[], problems: Problem[]}} Stages */

/** @typedef {{class: string, meaning?: string, range: Range}} Token */

/** @typedef {{label: string, depth: number, range: Range}} Node */

/**
 * @typedef {object} CodeRow
 * @property {number | null} address A heading has none.
 * @property {string} text
 * @property {string} note
 * @property {Range | null} range
 * @property {number | null} line
 */

/**
 * @typedef {object} Problem
 * @property {"error" | "warning"} severity
 * @property {string} code
 * @property {string} message
 * @property {Range | null} range
 * @property {number | null} line
 * @property {string[]} details
 * @property {[Range, string] | null} fix
 */

/**
 * @typedef {object} Moment
 * @property {"start" | "running" | "input" | "paused" | "hit" | "finished" | "failed"} status
 * @property {string} account The status in words.
 * @property {number} step
 * @property {number} furthest
 * @property {number | null} last
 * @property {Next | null} next
 * @property {Pane[]} panes
 * @property {string} output
 * @property {[read: string, unread: string]} input
 * @property {boolean} inputEnded
 * @property {number[]} breakpoints
 * @property {Record<string, string>} conditions By the line that the breakpoint was moved to.
 * @property {string[]} watches
 * @property {Problem[]} problems
 */

/**
 * @typedef {object} Next The instruction that is about to run.
 * @property {number} address
 * @property {string} text
 * @property {string} description
 * @property {Range | null} range
 * @property {number | null} line
 */

/** @typedef {{title: string, isStack: boolean, rows: Cell[], omitted: number}} Pane */

/** @typedef {{group: string | null, name: string, value: string}} Cell */

export {};
