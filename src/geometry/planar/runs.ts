/** Joins the boundary edges of a mesh into straight lines. */

/** Edge i joins vertices i and i + 1. */
export interface Run {
  vertices: number[];
  edges: number[];
}

/** A vertex is on a line if it is off it by under this share of its edges, or by the rounding of its coordinates. */
const STRAIGHT = 1e-11;
const ROUNDING = 2 ** -48;
/** Far from the origin rounding is coarse. It still excuses no more than this share of the edges. */
const MOST_BEND = 1e-3;

/**
 * Every edge is in one run. A run has one tag, is straight, and meets others only at its ends.
 * @param ends Two vertices for each edge.
 */
export function straightRuns(xy: Float64Array, ends: number[], tags: Int32Array): Run[] {
  const runs: Run[] = [];
  for (const run of joinEdges(ends, tags, (line) => bendAt(xy, line, 1) <= 1)) addStraight(xy, run, runs);
  return runs;
}

/**
 * Puts every edge in one run. A run has one tag, and meets others only at its ends.
 * @param joins Whether two edges that alone meet at a vertex belong together. It sees their three vertices in a row.
 */
export function joinEdges(
  ends: number[],
  tags: Int32Array,
  joins: (vertices: number[], edges: number[]) => boolean,
): Run[] {
  const edgesAt = new Map<number, number[]>();
  ends.forEach((vertex, i) => (edgesAt.get(vertex) ?? edgesAt.set(vertex, []).get(vertex)!).push(i >> 1));
  const beyond = (edge: number, vertex: number): number => ends[2 * edge] + ends[2 * edge + 1] - vertex;
  const continues = (vertex: number): boolean => {
    const [first, second, third] = edgesAt.get(vertex)!;
    if (second === undefined || third !== undefined || tags[first] !== tags[second]) return false;
    return joins([beyond(first, vertex), vertex, beyond(second, vertex)], [first, second]);
  };

  const runs: Run[] = [];
  const taken = new Uint8Array(tags.length);
  const follow = (start: number, first: number): void => {
    const run: Run = { vertices: [start], edges: [] };
    for (let edge = first, vertex = start; !taken[edge];) {
      taken[edge] = 1;
      vertex = beyond(edge, vertex);
      run.vertices.push(vertex);
      run.edges.push(edge);
      if (continues(vertex)) edge = edgesAt.get(vertex)!.find((other) => other !== edge)!;
    }
    if (run.edges.length) runs.push(run);
  };
  for (const [vertex, edges] of edgesAt) if (!continues(vertex)) for (const edge of edges) follow(vertex, edge);
  // Only a loop with no corner is left.
  taken.forEach((_, edge) => follow(ends[2 * edge], edge));
  return runs;
}

/** Bends too slight to see one by one can add up, so a run is cut at its worst until its parts are straight. */
function addStraight(xy: Float64Array, whole: Run, runs: Run[]): void {
  for (const waiting = [whole]; waiting.length;) {
    const { vertices, edges } = waiting.pop()!;
    let [cut, worst] = [0, 1];
    for (let i = 1; i < edges.length; i++) {
      const bend = bendAt(xy, vertices, i);
      if (bend > worst) [cut, worst] = [i, bend];
    }
    if (worst === Infinity) cut = edges.length >> 1;
    if (!cut) runs.push({ vertices, edges });
    else {
      waiting.push({ vertices: vertices.slice(cut), edges: edges.slice(cut) });
      waiting.push({ vertices: vertices.slice(0, cut + 1), edges: edges.slice(0, cut) });
    }
  }
}

/** How far vertex i is from the segment between the first and the last, in tolerances. Infinity if not between them. */
function bendAt(xy: Float64Array, vertices: number[], i: number): number {
  const [x, y] = [xy[2 * vertices[i]], xy[2 * vertices[i] + 1]];
  const [[ax, ay], [bx, by], before, after] = [0, vertices.length - 1, i - 1, i + 1].map((k) => [
    xy[2 * vertices[k]] - x,
    xy[2 * vertices[k] + 1] - y,
  ]);
  if (!(ax * bx + ay * by < 0)) return Infinity;
  const edge = Math.min(Math.hypot(...before), Math.hypot(...after));
  const length = Math.hypot(bx - ax, by - ay);
  const rounding = ROUNDING * (Math.hypot(x, y) + length);
  return Math.abs(ax * by - ay * bx) / length / Math.max(STRAIGHT * edge, Math.min(rounding, MOST_BEND * edge));
}
