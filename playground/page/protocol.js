// The types of what the page and the request handler say to each other. Only the type checker reads this.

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
 * @property {{name: string, help: string}[]} analyses
 * @property {boolean} hasJit
 * @property {Program[]} examples
 * @property {Program | null} file The one that was named on the command line.
 */

/** @typedef {"instruction" | "line" | "over" | "out" | "continue"} Stride */

/**
 * @typedef {({do: "load"} & Program)
 *   | {do: "show", view: DetailName, analysis: string}
 *   | ({do: "why"} & Cell)
 *   | {do: "forward" | "backward", by: Stride}
 *   | {do: "toStep", step: number}
 *   | {do: "toOutput", offset: number}
 *   | {do: "input", text: string}
 *   | {do: "break", lines: number[], conditions?: Record<string, string>}
 *   | {do: "watch", name: string}
 *   | {do: "toEnd" | "resume" | "stop" | "endInput"}} Command
 */

/**
 * @typedef {object} Reply
 * @property {Stages | null} stages After "load".
 * @property {Detail | null} detail After "show".
 * @property {Moment | null} moment
 * @property {Why | null} why After "why" and "toOutput".
 * @property {string | null} refusal
 */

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
 * @property {boolean} explains Whether this machine can say where a value came from.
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

/** @typedef {"symbols" | "graph" | "passes" | "ssa" | "native"} DetailName */

/** @typedef {{rows?: DetailRow[], routines?: Routine[], excuse?: string}} Detail One of these. */

/**
 * @typedef {object} DetailRow
 * @property {string} class
 * @property {string[]} cells
 * @property {number} depth
 * @property {Range | null} range
 * @property {Range[]} uses
 * @property {number | null} address
 */

/** @typedef {{title: string, blocks: Block[]}} Routine */

/**
 * @typedef {object} Block
 * @property {number} start
 * @property {string | null} label
 * @property {string[]} above What the analysis has found at its start.
 * @property {string[]} below
 * @property {Instruction[]} code
 * @property {[start: number, outcome: boolean | null][]} edges
 */

/** @typedef {{address: number, quote: string | null, text: string, range: Range | null}} Instruction */

/**
 * @typedef {object} Why
 * @property {string} heading
 * @property {{what: string, when: string, step: number | null, range: Range | null}[]} rows
 */

export {};
