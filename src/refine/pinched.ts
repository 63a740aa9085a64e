/**
 * Where bodies touch along a segment, no walk from one reaches the cells of the other, so the kernels leave it whole.
 * The leader halves it beforehand, from a list of all the cells at it.
 */
import { orientation } from '../delaunay/filters.js';
import { Database } from '../mesh/database.js';
import { Cell, EDGE, Kind, labelOf, Link, NONE, Point } from '../mesh/layout.js';
import { rechain, segmentOf, type Segments } from '../mesh/segments.js';
import { distanceSquared } from '../mesh/shapes.js';
import { cellSlots, type Storage } from '../mesh/storage.js';
import { cornerOf } from '../mesh/walks.js';
import { limitIn, type Limits } from '../sizing/regions.js';

/** In length scales. */
const LONGEST_PIECE = 1.4;

/** Halves the pieces of pinched segments down to the length scale, as far as the storage holds. */
export function splitPinched(storage: Storage, segments: Segments, limits: Limits): void {
  if (!segments.pinched.includes(1)) return;
  const database = new Database(storage);
  database.locks.enabled = false;
  const { cells, points, regions } = database;
  const scaleAt = (v: number): number => points[(v << Point.Shift) + Point.Size];

  const divide = (a: number, b: number, near: number[]): number[] => {
    const segment = segmentOf(database, segments, a, b);
    const around = near.filter((cell) => cornerOf(cells, cell, a) < 4 && cornerOf(cells, cell, b) < 4);
    const scale = around.reduce(
      (least, cell) => Math.min(least, limitIn(limits, regions[cell >> Cell.Shift])),
      (scaleAt(a) + scaleAt(b)) / 2,
    );
    if (distanceSquared(points, a, b) <= (LONGEST_PIECE * scale) ** 2) return [];
    const halved = halve(database, a, b, segment, around);
    if (!halved) return [];
    return [...halved.copies, ...divide(a, halved.middle, around), ...divide(halved.middle, b, halved.copies)];
  };

  // A cell may have several such pieces, so the cells that one makes are offered to the others at its vertices.
  const { pieces, cellsAt } = findPieces(database, segments);
  for (const [a, b] of pieces) {
    for (const cell of divide(a, b, cellsAt.get(a)!)) {
      for (let k = 0; k < 4; k++) cellsAt.get(cells[cell + k])?.push(cell);
    }
  }
}

/** The pinched pieces, in an order that their places alone decide, and the cells at their ends. */
function findPieces(database: Database, segments: Segments): { pieces: number[][]; cellsAt: Map<number, number[]> } {
  const { cells, points } = database;
  const byPlace = (v: number, w: number): number =>
    [0, 1, 2].map((k) => points[(v << Point.Shift) + k] - points[(w << Point.Shift) + k]).find(Boolean) ?? 0;
  const pieces = new Map<string, number[]>();
  const cellsAt = new Map<number, number[]>();
  for (let cell = 0, end = cellSlots(database.storage) << Cell.Shift; cell < end; cell += Cell.Words) {
    for (let e = 0; e < 6 && cells[cell] !== Cell.Dead; e++) {
      // prettier-ignore
      const a = cells[cell + EDGE[4 * e]], b = cells[cell + EDGE[4 * e + 1]], segment = segmentOf(database, segments, a, b);
      if (segment === NONE || !segments.pinched[segment]) continue;
      const ends = [a, b].sort(byPlace);
      pieces.set(ends.join(), ends);
      for (const v of ends) {
        if (!cellsAt.has(v)) cellsAt.set(v, []);
        if (cellsAt.get(v)!.at(-1) !== cell) cellsAt.get(v)!.push(cell);
      }
    }
  }
  return { pieces: [...pieces.values()].sort((p, q) => byPlace(p[0], q[0]) || byPlace(p[1], q[1])), cellsAt };
}

/** Each cell round the edge keeps its half at a, and a copy gets that at b. Undefined if it cannot be done. */
function halve(
  database: Database,
  a: number,
  b: number,
  segment: number,
  around: number[],
): { middle: number; copies: number[] } | undefined {
  const { cells, points, regions, chain } = database;
  if (!database.reserveVertex() || !database.reserveCells(around.length)) return undefined;
  const middle = database.spareVertex;
  for (let k = 0; k <= Point.Size; k++) {
    points[(middle << Point.Shift) + k] = (points[(a << Point.Shift) + k] + points[(b << Point.Shift) + k]) / 2;
  }
  const staysPositive = (cell: number, end: number): boolean => {
    const [p, q, r, s] = cells.subarray(cell, cell + 4).map((v) => (v === end ? middle : v));
    return orientation(points, p, q, r, s) > 0;
  };
  if (!around.every((cell) => staysPositive(cell, a) && staysPositive(cell, b))) return undefined;

  database.newVertex(labelOf(Kind.Segment, segment));
  chain.set([a, b], 2 * middle);
  rechain(database, a, b, middle);
  rechain(database, b, a, middle);
  const copyOf = new Map(around.map((cell) => [cell, database.newCell()]));
  for (const [cell, copy] of copyOf) {
    const [atA, atB] = [a, b].map((v) => cornerOf(cells, cell, v));
    regions[copy >> Cell.Shift] = regions[cell >> Cell.Shift];
    for (let k = 0; k < 4; k++) {
      cells[copy + k] = k === atA ? middle : cells[cell + k];
      if (k === atB) continue;
      const link = cells[cell + Cell.Links + k];
      const across = k === atA || link < 0 ? link : copyOf.get(link & Link.Cell)! + (link & ~Link.Cell);
      database.attach(copy, k, across, database.wallOf(cell, k));
    }
    cells[cell + atB] = middle;
    database.attach(cell, atA, copy + atB, NONE);
  }
  return { middle, copies: [...copyOf.values()] };
}
