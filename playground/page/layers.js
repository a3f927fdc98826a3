// Layered graph drawing: blocks go in rows, and edges that skip a row go round by the sides.

/** @import { Block } from "./protocol.js" */

/** @typedef {{left: number, top: number, width: number, height: number}} Box */

/**
 * @typedef {object} Edge
 * @property {number} from The index of a block.
 * @property {number} to
 * @property {boolean | null} outcome
 * @property {number} lane To the right if above 0, to the left if below, and straight down if 0.
 */

/** The distance between two lanes, in pixels. */
export const LANE_WIDTH = 8;

/**
 * Gives each block a row below all that jump forward to it, and each edge a lane.
 * @param {Block[]} blocks In order of address.
 */
export function layOut(blocks) {
  const indexes = new Map(blocks.map((block, index) => [block.start, index]));
  /** @type {Edge[]} */
  const edges = [];
  /** @type {number[]} */
  const rows = [];
  for (const [from, block] of blocks.entries()) {
    rows[from] ??= from === 0 ? 0 : rows[from - 1] + 1;
    for (const [start, outcome] of block.edges) {
      const to = indexes.get(start);
      if (to === undefined) continue;
      edges.push({ from, to, outcome, lane: 0 });
      if (to > from) rows[to] = Math.max(rows[to] ?? 0, rows[from] + 1);
    }
  }
  chooseLanes(edges, rows);
  return { rows, edges };
}

/**
 * Interval colouring, with short edges first so that they lie within the long ones.
 * @param {Edge[]} edges
 * @param {number[]} rows
 */
function chooseLanes(edges, rows) {
  /** @param {Edge} edge Gives the gaps between rows at which it begins and ends. */
  const gaps = ({ from, to }) => [rows[from] + 1, rows[to]].sort((a, b) => a - b);
  /** @param {Edge} edge */
  const length = (edge) => gaps(edge)[1] - gaps(edge)[0];
  /** @type {Map<number, number[][]>} */
  const taken = new Map();
  for (const edge of edges.filter(length).sort((a, b) => length(a) - length(b))) {
    const [first, last] = gaps(edge);
    const side = rows[edge.to] > rows[edge.from] ? 1 : -1;
    edge.lane = side;
    while (taken.get(edge.lane)?.some(([a, b]) => a <= last && first <= b)) edge.lane += side;
    taken.set(edge.lane, [...(taken.get(edge.lane) ?? []), [first, last]]);
  }
}

/**
 * The points at which each edge turns, once the blocks have their places.
 * @param {{rows: number[], edges: Edge[]}} layout
 * @param {Box[]} blocks
 * @param {Box[]} layers The rows.
 * @param {number} gap The distance between two rows.
 * @returns {[x: number, y: number][][]}
 */
export function route({ rows, edges }, blocks, layers, gap) {
  /** @param {Box} box */
  const middle = (box) => box.left + box.width / 2;
  /** @param {Edge} edge */
  const laneOf = ({ from, to, lane }) => {
    const passed = layers.slice(Math.min(rows[from], rows[to]), Math.max(rows[from], rows[to]) + 1);
    const left = Math.min(...passed.map((it) => it.left));
    const right = Math.max(...passed.map((it) => it.left + it.width));
    return (lane < 0 ? left - LANE_WIDTH : right + LANE_WIDTH) + lane * LANE_WIDTH;
  };
  /**
   * The edges at one side of a block are spread over it, in the order of where they lead.
   * @param {Edge} edge
   * @param {"from" | "to"} end
   */
  const port = (edge, end) => {
    /** @param {Edge} it */
    const heading = (it) => (it.lane ? laneOf(it) : middle(blocks[end === "to" ? it.from : it.to]));
    const kin = edges.filter((it) => it[end] === edge[end]).sort((a, b) => heading(a) - heading(b));
    const { left, width } = blocks[edge[end]];
    return left + (width * (kin.indexOf(edge) + 1)) / (kin.length + 1);
  };
  return edges.map((edge) => {
    const [from, to, layer] = [blocks[edge.from], blocks[edge.to], layers[rows[edge.from]]];
    const [leaving, entering] = [port(edge, "from"), port(edge, "to")];
    // Edges in neighbouring lanes turn at different heights.
    const turn = gap * (0.44 - (Math.abs(edge.lane) % 3) * 0.08);
    const [below, above] = [layer.top + layer.height + turn, to.top - turn];
    /** @type {[number, number][]} */
    const detour = edge.lane ? [[laneOf(edge), below], [laneOf(edge), above]] : [];
    const start = from.top + from.height;
    return [[leaving, start], [leaving, below], ...detour, [entering, above], [entering, to.top]];
  });
}
