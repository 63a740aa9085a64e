/** Which edges of a tetrahedral mesh lie on the input's segments. */
import { sharedInts } from '../../threads/shared.js';
import type { Database } from './database.js';
import { featureOf, Kind, kindOf, NONE } from './layout.js';

/** Plain shared data, fixed once refinement starts. */
export interface Segments {
  /** An open hash table of the segments that join two corners directly: lower end, higher end, segment. */
  table: Int32Array;
  /** For each segment, 1 if bodies touch along it. No walk reaches all its cells, so no kernel splits it. */
  pinched: Int32Array;
  /** Whether some segment lies on no facet. */
  loose: boolean;
}

const ENTRY = 3;

function entryOf(table: Int32Array, low: number, high: number): number {
  const mask = table.length / ENTRY - 1;
  let slot = (Math.imul(Math.imul(low, 0x9e3779b1) ^ high, 0x85ebca6b) >>> 7) & mask;
  while (table[ENTRY * slot] !== 0 && (table[ENTRY * slot] !== low || table[ENTRY * slot + 1] !== high)) {
    slot = (slot + 1) & mask;
  }
  return ENTRY * slot;
}

export const emptySegmentTable = (count: number): Int32Array =>
  sharedInts(ENTRY * 2 ** Math.ceil(Math.log2(2 * count + 2)));

export function addSegment(table: Int32Array, a: number, b: number, segment: number): void {
  table.set([Math.min(a, b), Math.max(a, b), segment], entryOf(table, Math.min(a, b), Math.max(a, b)));
}

export function segmentBetween(table: Int32Array, a: number, b: number): number {
  const entry = a < b ? entryOf(table, a, b) : entryOf(table, b, a);
  return table[entry] === 0 ? NONE : table[entry + 2];
}

/** The segment that the edge a, b is a piece of, or `NONE`. */
export function segmentOf({ labels, chain }: Database, segments: Segments, a: number, b: number): number {
  if (kindOf(labels[a]) < Kind.Segment || kindOf(labels[b]) < Kind.Segment) return NONE;
  if (kindOf(labels[a]) === Kind.Segment)
    return chain[2 * a] === b || chain[2 * a + 1] === b ? featureOf(labels[a]) : NONE;
  if (kindOf(labels[b]) === Kind.Segment)
    return chain[2 * b] === a || chain[2 * b + 1] === a ? featureOf(labels[b]) : NONE;
  return segmentBetween(segments.table, a, b);
}

/** If `vertex` is inside a segment, makes `next` its neighbour there in place of `previous`. */
export function rechain({ labels, chain }: Database, vertex: number, previous: number, next: number): void {
  if (kindOf(labels[vertex]) === Kind.Segment) chain[2 * vertex + (chain[2 * vertex] === previous ? 0 : 1)] = next;
}

/** Whether v, inside a segment, may be merged into w: that is its neighbour, and what is left is still known. */
export function mayShorten({ labels, chain }: Database, { table }: Segments, v: number, w: number): boolean {
  if (chain[2 * v] !== w && chain[2 * v + 1] !== w) return false;
  const a = chain[2 * v];
  const b = chain[2 * v + 1];
  return labels[a] === labels[v] || labels[b] === labels[v] || segmentBetween(table, a, b) === featureOf(labels[v]);
}

/** Notes that the edge a, b is a piece of a segment, in a mesh whose vertices are labelled. */
export function addPiece({ labels, chain }: Pick<Database, 'labels' | 'chain'>, a: number, b: number): void {
  if (kindOf(labels[a]) === Kind.Segment) chain[2 * a + (chain[2 * a] ? 1 : 0)] = b;
  if (kindOf(labels[b]) === Kind.Segment) chain[2 * b + (chain[2 * b] ? 1 : 0)] = a;
}
