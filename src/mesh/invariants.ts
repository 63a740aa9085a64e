/** The invariant checker: slow, exact, and sharing nothing with the kernels' filters. */
import { inCircleAt, inSphereAt, orient2dAt, orient3dAt } from '../geometry/predicates.js';
import { Database } from './database.js';
import { Cell, FACE, featureOf, Kind, kindOf, Link, NONE, Point, SIDE } from './layout.js';
import { cellSlots, type Storage, vertexSlots } from './storage.js';

const MOST_VIOLATIONS = 20;

/**
 * Lists the broken invariants of a mesh on which no thread is working; none if it is sound.
 * @param delaunay Also require an empty sphere across every face that is not on a boundary.
 */
export function checkInvariants(storage: Storage, { delaunay = false } = {}): string[] {
  const database = new Database(storage);
  const violations: string[] = [];
  const end = cellSlots(storage) << Cell.Shift;
  const used = new Uint8Array(vertexSlots(storage));
  const onWall = new Uint8Array(used.length);
  for (let cell = 0; cell < end && violations.length < MOST_VIOLATIONS; cell += Cell.Words) {
    if (database.isMarked(cell)) violations.push(`cell ${cell} is left marked`);
    if (storage.cells[cell] === Cell.Dead) continue;
    const fault = cellFault(database, cell, end, delaunay);
    if (fault) violations.push(`cell ${cell} ${fault}`);
    for (let face = 0; face < database.corners; face++) {
      used[storage.cells[cell + face]] = 1;
      if (database.wallOf(cell, face) !== NONE) for (const v of faceOf(database, cell, face)) onWall[v] = 1;
    }
  }
  for (let v = 0; v < storage.locks.length && violations.length < MOST_VIOLATIONS; v++) {
    const fault = storage.locks[v] > 0 ? 'is left locked' : used[v] && vertexFault(storage, v, used, onWall[v] === 1);
    if (fault) violations.push(`vertex ${v} ${fault}`);
  }
  return violations;
}

function faceOf({ cells, corners }: Database, cell: number, face: number): number[] {
  return Array.from({ length: corners - 1 }, (_, k) => cells[cell + (corners === 4 ? FACE : SIDE)[4 * face + k]]);
}

function cellFault(database: Database, cell: number, end: number, delaunay: boolean): string | undefined {
  const { cells, points, labels, regions, corners } = database;
  const [a, b, c, d] = [0, 1, 2, 3].map((k) => cells[cell + k] << Point.Shift);
  if (!((corners === 4 ? orient3dAt(points, a, b, c, d) : orient2dAt(points, a, b, c)) > 0)) return 'is not positive';
  if (!(regions[cell >> Cell.Shift] > 0)) return 'has no region';
  for (let face = 0; face < corners; face++) {
    const link = cells[cell + Cell.Links + face];
    const wall = database.wallOf(cell, face);
    const own = faceOf(database, cell, face);
    if (wall !== NONE && own.some((v) => kindOf(labels[v]) === Kind.Facet && featureOf(labels[v]) !== wall)) {
      return 'has a wall with a vertex of another facet';
    }
    if (link < 0) continue;
    const other = link & Link.Cell;
    if (other >= end || cells[other] === Cell.Dead) return 'has a dead neighbour';
    if (cells[link | Cell.Links] !== cell + face + (link & Link.Wall)) return 'has a neighbour that does not link back';
    if (!isReversed(own, faceOf(database, other, link & Link.Face))) return 'and its neighbour disagree on their face';
    if (database.wallOf(other, link & Link.Face) !== wall) return 'and its neighbour disagree on their wall';
    if (wall !== NONE) continue;
    if (regions[other >> Cell.Shift] !== regions[cell >> Cell.Shift]) return 'meets another region across no wall';
    const apex = cells[link] << Point.Shift;
    if (delaunay && (corners === 4 ? inSphereAt(points, a, b, c, d, apex) : inCircleAt(points, a, b, c, apex)) > 0) {
      return "holds a neighbour's vertex in its sphere";
    }
  }
  return undefined;
}

function isReversed(own: number[], other: number[]): boolean {
  const start = own.length === 2 ? 1 : other.indexOf(own[0]);
  return own.every((v, k) => v === other[(start + own.length - k) % own.length]);
}

function vertexFault(storage: Storage, v: number, used: Uint8Array, onWall: boolean): string | undefined {
  const { labels, chain } = storage;
  const kind = kindOf(labels[v]);
  if (kind === Kind.Free && onWall) return 'is free, yet on a wall';
  if (kind === Kind.Facet && !onWall) return 'has left its facet';
  if (kind !== Kind.Segment || storage.dimension === 2) return undefined;
  const follows = (w: number): boolean =>
    kindOf(labels[w]) === Kind.Corner || (labels[w] === labels[v] && (chain[2 * w] === v || chain[2 * w + 1] === v));
  return [chain[2 * v], chain[2 * v + 1]].every((w) => used[w] && follows(w)) ? undefined : 'has a broken segment';
}
