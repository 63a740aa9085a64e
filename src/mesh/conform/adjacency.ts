/** Which cells share a face. A side of a cell is numbered `stride * cell + side`. */
import { type Elements, roomFor } from './elements.js';
import type { Shape } from './shapes.js';
import { inSlices, type Work } from './slices.js';

export const NO_SIDE = -1;

export interface Adjacency {
  stride: number;
  /** The other cell's side of the same face, or `NO_SIDE`. */
  across: Int32Array;
  /** Which way round each side runs. Two cells that are oriented alike differ in it. */
  turns: Uint8Array;
  /** For each listed face, the first side that it is, or `NO_SIDE`. */
  owners: Int32Array;
  /** Three cells on one face, if there are any. */
  crowded?: number[];
}

const IN_ORDER = Uint8Array.of(0, 1, 2, 3);

/** A face's name, whatever its winding: its least corner, the two next to that, and a quadrilateral's fourth. */
class FaceKey {
  least = 0;
  low = 0;
  high = 0;
  opposite = 0;
  turn = 0;

  load(nodes: Int32Array, at: number, { corners }: Shape, picks: Uint8Array): void {
    let first = 0;
    for (let k = 1; k < corners; k++) if (nodes[at + picks[k]] < nodes[at + picks[first]]) first = k;
    const next = nodes[at + picks[first + 1 === corners ? 0 : first + 1]];
    const previous = nodes[at + picks[(first || corners) - 1]];
    this.least = nodes[at + picks[first]];
    this.low = Math.min(next, previous);
    this.high = Math.max(next, previous);
    this.opposite = corners === 4 ? nodes[at + picks[first ^ 2]] : -1;
    this.turn = corners === 2 ? first : +(next > previous);
  }
}

/** Sorts the faces by their least corner, and matches those of each corner in a hash table that stays in the cache. */
export function* matchFaces(vertexCount: number, cells: Elements, listed: Elements): Work<Adjacency> {
  const stride = Math.max(...[...cells.census().keys()].map(({ sides }) => sides.length), 0);
  const sideCount = stride * cells.count;
  const total = sideCount + listed.count;
  const key = new FaceKey();
  /** Items are the sides, then the listed faces. False for a side that a cell of few sides lacks. */
  const load = (item: number): boolean => {
    if (item >= sideCount) {
      key.load(listed.nodes, listed.start(item - sideCount), listed.shape(item - sideCount), IN_ORDER);
      return true;
    }
    const cell = (item / stride) | 0;
    const { sides } = cells.shape(cell);
    const side = item - stride * cell;
    if (side < sides.length) key.load(cells.nodes, cells.start(cell), sides[side].shape, sides[side].nodes);
    return side < sides.length;
  };

  // Holds each item's least corner until the items are sorted.
  const across = new Int32Array(total);
  const ends = new Int32Array(vertexCount + 1);
  yield* inSlices(total, (from, to) => {
    for (let item = from; item < to; item++) {
      across[item] = load(item) ? key.least : NO_SIDE;
      if (across[item] !== NO_SIDE) ends[key.least + 1]++;
    }
  });
  for (let v = 0; v < vertexCount; v++) ends[v + 1] += ends[v];
  const items = new Int32Array(ends[vertexCount]);
  yield* inSlices(total, (from, to) => {
    for (let item = from; item < to; item++) if (across[item] !== NO_SIDE) items[ends[across[item]]++] = item;
  });
  across.fill(NO_SIDE);

  const turns = new Uint8Array(total);
  const adjacency: Adjacency = { stride, across, turns, owners: across.subarray(sideCount) };
  // A slot has four words: the side plus one, and the rest of its key.
  let table = new Int32Array(0);
  const matchAt = (from: number, to: number): void => {
    const bits = 33 - Math.clz32(to - from);
    const mask = (4 << bits) - 1;
    table = roomFor(table, mask + 1);
    for (let slot = 0; slot < mask; slot += 4) table[slot] = 0;
    for (let i = from; i < to; i++) {
      const item = items[i];
      load(item);
      const { low, high, opposite } = key;
      turns[item] = key.turn;
      let slot = (Math.imul(low ^ Math.imul(high, 0x85ebca6b), 0x9e3779b1) >>> (32 - bits)) << 2;
      while (table[slot] && (table[slot + 1] !== low || table[slot + 2] !== high || table[slot + 3] !== opposite)) {
        slot = (slot + 4) & mask;
      }
      const twin = table[slot] - 1;
      if (item >= sideCount) across[item] = twin;
      else if (twin === NO_SIDE) {
        table[slot] = item + 1;
        table[slot + 1] = low;
        table[slot + 2] = high;
        table[slot + 3] = opposite;
      } else if (across[twin] === NO_SIDE) {
        across[twin] = item;
        across[item] = twin;
      } else adjacency.crowded ??= [twin, across[twin], item].map((side) => Math.floor(side / stride));
    }
  };
  for (let v = 0, from = 0; v < vertexCount; from = ends[v++]) {
    if (ends[v] > from) matchAt(from, ends[v]);
    if ((v & 1023) === 1023) yield;
  }
  return adjacency;
}
