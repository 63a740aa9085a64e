/** Carries the moves of a boundary's nodes into the mesh, as far as the cells are too thin to take them up. */
import { rowOf } from '../geometry/rows.js';
import { EDGE_ENDS } from './elevate.js';
import type { Warp } from './warp.js';

/** A cell passes a bend on if that would change its Jacobian by more than this factor, either way. */
const TOLERATED = 2;
/** An edge tells nothing new if the edges before it explain all but this share of its direction. */
const REDUNDANT = 0.01;
/** A vertex moves less than those nearer the boundary by this share of its distance from them. */
const FADING = 0.15;

/** Bends the free edges of second-order cells, layer by layer. */
export function carryBends(warp: Warp): void {
  const { dimension, points, rest } = warp;
  const settled = warp.pinned.slice();
  const distortion = (cell: number): number => {
    warp.measure(cell);
    return Math.max(1 - warp.least, (warp.greatest - 1) / TOLERATED);
  };
  const isSpoilt = (cell: number): boolean => distortion(cell) > 1 - 1 / TOLERATED;
  const put = (node: number, place: ArrayLike<number>): void => points.set(place, dimension * node);
  const queue = warp.cellsAround(warp.movedNodes());
  const settle = (bends: Bend[]): void => {
    for (const { node, place } of bends) {
      put(node, place);
      settled[node] = 1;
      queue.push(...warp.cellsAt(node));
    }
  };
  // Guesses wait until nothing is certain, since a wrong one in a thin cell would be handed up the whole column.
  const waiting: number[] = [];
  for (let next = 0, waited = 0; next < queue.length || waited < waiting.length;) {
    const guessing = next === queue.length;
    const cell = guessing ? waiting[waited++] : queue[next++];
    if (!isSpoilt(cell)) continue;
    const bends = bendsLike(warp, cell, settled);
    if (!guessing) {
      settle(bends.filter(({ certain }) => certain));
      waiting.push(cell);
      continue;
    }
    const before = distortion(cell);
    for (const { node, place } of bends) put(node, place);
    if (distortion(cell) < before) settle(bends);
    else for (const { node } of bends) put(node, rowOf(rest, dimension, node));
  }
}

/** A place for the middle of a free edge. It is certain if the settled edges span the edge's direction. */
interface Bend {
  node: number;
  place: number[];
  certain: boolean;
}

/**
 * Under a quadratic map of space, the middle of an edge e leaves its chord by a quadratic form in e, and a thin cell
 * stays as thick as it was. This takes the least form that fits the settled edges, and applies it to the others.
 */
function bendsLike(warp: Warp, cell: number, settled: Uint8Array): Bend[] {
  const { dimension, points, rest, cells } = warp;
  const { kind, corners } = cells.shape(cell);
  const [nodes, ends] = [cells.nodesOf(cell), EDGE_ENDS[kind]];
  const axes = dimension === 2 ? [0, 1] : [0, 1, 2];
  const edges = Array.from({ length: ends.length / 2 }, (_, i) => {
    const [a, b] = [nodes[ends[2 * i]], nodes[ends[2 * i + 1]]];
    const length = warp.distance(a, b);
    const way = axes.map((k) => (rest[dimension * b + k] - rest[dimension * a + k]) / length);
    return { node: nodes[corners + i], length, way, bend: axes.map(() => 0) };
  }).sort((one, other) => other.length - one.length);

  // Cholesky's method on the products of the forms (e . way)^2, with the settled edges for pivots.
  let gram = edges.map((e) => edges.map((f) => axes.reduce((sum, k) => sum + e.way[k] * f.way[k], 0) ** 2));
  edges.forEach(({ node, length, bend }, pivot) => {
    const row = gram[pivot];
    if (!settled[node] || row[pivot] < REDUNDANT) return;
    for (const k of axes) {
      const unexplained = (points[dimension * node + k] - rest[dimension * node + k]) / length ** 2 - bend[k];
      edges.forEach((edge, i) => (edge.bend[k] += (row[i] / row[pivot]) * unexplained));
    }
    gram = gram.map((values, i) => values.map((value, j) => value - (row[i] * row[j]) / row[pivot]));
  });
  return edges.flatMap(({ node, length, bend }, i) => {
    const place = axes.map((k) => rest[dimension * node + k] + length ** 2 * bend[k]);
    return settled[node] ? [] : [{ node, place, certain: gram[i][i] < REDUNDANT }];
  });
}

/** Moves the free vertices of first-order cells after their neighbours, layer by layer. */
export function carryShifts(warp: Warp): void {
  const { dimension, points, rest, cells } = warp;
  const settled = warp.pinned.slice();
  const neighboursOf = (nodes: number[]): number[] => {
    const found = new Set<number>();
    for (const cell of warp.cellsAround(nodes)) for (const node of cells.nodesOf(cell)) found.add(node);
    return [...found];
  };
  for (let front = warp.movedNodes(); front.length;) {
    const layer = neighboursOf(front).filter((v) => !settled[v]);
    for (const v of layer) {
      const leaders = neighboursOf([v]).filter((w) => settled[w]);
      const mean = (of: (w: number) => number): number => leaders.reduce((sum, w) => sum + of(w), 0) / leaders.length;
      const shift = Array.from({ length: dimension }, (_, k) =>
        mean((w) => points[dimension * w + k] - rest[dimension * w + k]),
      );
      const share = 1 - (FADING * mean((w) => warp.distance(v, w))) / Math.hypot(...shift);
      if (share > 0) shift.forEach((x, k) => (points[dimension * v + k] += share * x));
    }
    for (const v of layer) settled[v] = 1;
    front = layer.filter((v) => warp.hasMoved(v));
  }
}
