/** The neighbours of each vertex of a finished mesh of simplices, found on the whole team. */
import { type Buckets, intoBuckets } from '../../threads/buckets.js';
import { sharedInts } from '../../threads/shared.js';
import type { Task, Team } from '../../threads/team.js';
import { groupByKey, type Rows } from '../geometry/grouping.js';
import { NONE } from './layout.js';

/** The cells at a block of `1 << BLOCK_SHIFT` vertices stay in the processor's cache. */
export const BLOCK_SHIFT = 10;
const RECENT = 1023;

/** Vertex v's list is in `blocks[v >> BLOCK_SHIFT]`, from `firsts[v]` to a `NONE`. It may repeat a vertex. */
export interface VertexGraph {
  blocks: Int32Array[];
  firsts: Int32Array;
  /** The number of cells at each vertex. */
  degrees: Int32Array;
}

/** A bucket's entries by their key, counted from the bucket's first. */
export function rowsOf({ keys, shift, starts, entries }: Buckets, bucket: number): Rows {
  const own = entries.subarray(starts[bucket], starts[bucket + 1]);
  const local = new Int32Array(own.length);
  for (let i = 0; i < own.length; i++) local[i] = keys[own[i]] - (bucket << shift);
  const rows = groupByKey(local, 1 << shift);
  for (let i = 0; i < own.length; i++) rows.entries[i] = own[rows.entries[i]];
  return rows;
}

export function vertexGraph(team: Team, cells: Int32Array, size: number, count: number): VertexGraph {
  const corners = intoBuckets(team, cells, count, BLOCK_SHIFT);
  const [firsts, degrees] = [sharedInts(count), sharedInts(count)];
  const blocks = team.map(neighboursTask, { corners, size, firsts, degrees }, corners.starts.length - 1);
  return { blocks, firsts, degrees };
}

export const neighboursTask: Task<Omit<VertexGraph, 'blocks'> & { corners: Buckets; size: number }, Int32Array> = {
  name: 'list neighbours',
  start({ corners, size, firsts, degrees }) {
    let list = new Int32Array(0);
    const recent = new Int32Array(2 * (RECENT + 1)).fill(NONE);
    return (block) => {
      const { starts, entries } = rowsOf(corners, block);
      if (list.length < size * entries.length + starts.length)
        list = new Int32Array(2 * size * entries.length + starts.length);
      let end = 0;
      for (let row = 0, v = block << BLOCK_SHIFT; row + 1 < starts.length && v < firsts.length; row++, v++) {
        firsts[v] = end;
        degrees[v] = starts[row + 1] - starts[row];
        for (let i = starts[row]; i < starts[row + 1]; i++) {
          const cell = size === 4 ? entries[i] & ~3 : entries[i] - (entries[i] % 3);
          for (let k = 1, at = entries[i] - cell; k < size; k++) {
            end = append(list, end, recent, v, corners.keys[cell + (size === 4 ? at ^ k : (at + k) % 3)]);
          }
        }
        list[end++] = NONE;
      }
      return list.slice(0, end);
    };
  },
};

/**
 * Adds w to v's list unless it was just added, and returns the new end. A branch here would be a toss-up.
 * @param recent By w's low bits, the last v and w.
 */
function append(list: Int32Array, end: number, recent: Int32Array, v: number, w: number): number {
  const slot = 2 * (w & RECENT);
  const difference = (recent[slot] ^ v) | (recent[slot + 1] ^ w);
  recent[slot] = v;
  recent[slot + 1] = w;
  list[end] = w;
  return end + ((difference | (0 - difference)) >>> 31);
}
