/** Some stars of tetrahedra can be seen whole from none of their rim's vertices. Removing edges changes that. */
import { Outcome } from '../../threads/scheduler.js';
import { Patch } from '../improve/patch.js';
import { qualityOf } from '../improve/shape-quality.js';
import { type SwapRules, Swaps } from '../improve/swaps.js';
import { EDGE, Link } from '../mesh/layout.js';
import { cornerOf } from '../mesh/walks.js';
import type { Contraction } from './contraction.js';
import { precedes } from './places.js';

/** Removes the edge a, b of a cell, if that leaves no cell under `least`. */
export type EdgeRemover = (cell: number, a: number, b: number, least: number) => boolean;

export function edgeRemover({ database, around }: Contraction, rules: SwapRules): EdgeRemover {
  const { cells } = database;
  const patch = new Patch(database);
  const swaps = new Swaps(database, patch, qualityOf, rules);
  return (cell, a, b, least) => {
    const isEnd = (at: number): boolean => cells[cell + EDGE[at]] === a || cells[cell + EDGE[at]] === b;
    let edge = 0;
    while (!isEnd(4 * edge) || !isEnd(4 * edge + 1)) edge++;
    if (swaps.removeEdge(cell, edge, least) !== Outcome.Changed || !patch.commit()) return false;
    for (let i = 0; i < patch.count; i++) around.house(patch.cell(i));
    return true;
  };
}

/** Something that is to go, and the vertex whose edges may stand in the way. */
export interface Removable {
  hub: number;
  mayCut: (end: number) => boolean;
  remove: (least: number) => boolean;
}

/** Takes the hub's inner edges away one by one, until the removal succeeds. */
export function prise(
  contraction: Contraction,
  rules: SwapRules,
  { hub, mayCut, remove }: Removable,
  least: number,
): boolean {
  const { beside, database } = contraction;
  const removeEdge = edgeRemover(contraction, { ...rules, keepBoundary: true });
  // The cell is chosen by place, since the ring's first cell breaks ties among its triangulations.
  const cellOn = (end: number): number =>
    Array.from(beside.star.items.subarray(0, beside.star.length), (corner) => corner & Link.Cell)
      .filter((cell) => cornerOf(database.cells, cell, end) < 4)
      .reduce((a, b) => (database.rankOf(a) < database.rankOf(b) ? a : b));
  do {
    beside.gather(hub);
    const ends = [...beside.neighbours.items.subarray(0, beside.neighbours.length)].filter(mayCut);
    ends.sort((a, b) => (precedes(database, a, b) ? -1 : 1));
    if (!ends.some((end) => removeEdge(cellOn(end), hub, end, least))) return false;
  } while (!remove(least));
  return true;
}
