/** The neighbours of each vertex of a finished mesh of simplices, found on the whole team. */
import { type Buckets, intoBuckets } from '../../threads/buckets.js';
import { sharedInts } from '../../threads/shared.js';
import type { Task, Team } from '../../threads/team.js';
import { groupByKey, type Rows } from '../geometry/grouping.js';
import { IntList } from './int-list.js';
import { NONE } from './layout.js';

/** The cells at a block of `1 << BLOCK_SHIFT` vertices stay in the processor's cache. */
export const BLOCK_SHIFT = 10;
const RECENT = 1023;

/** Vertex v's list is in `blocks[v >> BLOCK_SHIFT]`, from `firsts[v]` to a `NONE`. It has v, and may repeat a vertex. */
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
    const list = new IntList();
    /** By a vertex's low bits, where in the list it was last put. */
    const recent = new Int32Array(RECENT + 1);
    return (block) => {
      const { starts, entries } = rowsOf(corners, block);
      list.length = 0;
      for (let row = 0, v = block << BLOCK_SHIFT; row + 1 < starts.length && v < firsts.length; row++, v++) {
        firsts[v] = list.length;
        degrees[v] = starts[row + 1] - starts[row];
        listCorners(corners.keys, size, entries, starts[row], starts[row + 1], recent, list);
      }
      return list.items.slice(0, list.length);
    };
  },
};

function listCorners(
  cells: Int32Array,
  size: number,
  corners: Int32Array,
  from: number,
  to: number,
  recent: Int32Array,
  list: IntList,
): void {
  const first = list.length;
  for (let i = from; i < to; i++) {
    const cell = size === 4 ? corners[i] & ~3 : corners[i] - (corners[i] % 3);
    for (let k = 0; k < size; k++) {
      const w = cells[cell + k];
      const at = recent[w & RECENT];
      if (at >= first && at < list.length && list.items[at] === w) continue;
      recent[w & RECENT] = list.length;
      list.push(w);
    }
  }
  list.push(NONE);
}
