/** Walls as plain records, for the few changes that move one. */
import { distanceBetween, minus, norm, normalOf, pointAt, unit, type Vector } from '../geometry/solid/vectors.js';
import type { Database } from '../mesh/database.js';
import { Cell, FACE, Link, Point, SIDE } from '../mesh/layout.js';
import { cellSlots, vertexSlots } from '../mesh/storage.js';
import type { Neighbourhood } from './neighbourhood.js';

export interface Wall {
  /** Wound outwards from the cell that it was seen from. */
  corners: number[];
  feature: number;
  outer: boolean;
  /** The region of that cell, and the one on the other side or 0. */
  region: number;
  beyond: number;
}

/** Some walls give way to no more others, which fan out from one vertex, or in a layer from each end of a line. */
export interface Redrawing {
  old: Wall[];
  made: Wall[];
  /** The vertex towards which an old wall is swept. */
  apexOf: (wall: Wall) => number;
}

/** The corners of the face `cell + face`, wound outwards. */
export function cornersOf({ cells, corners }: Database, face: number): number[] {
  const cell = face & Link.Cell;
  const at = 4 * (face & Link.Face);
  return corners === 4
    ? [cells[cell + FACE[at]], cells[cell + FACE[at + 1]], cells[cell + FACE[at + 2]]]
    : [cells[cell + SIDE[at]], cells[cell + SIDE[at + 1]]];
}

export function wallAt(database: Database, face: number): Wall {
  const { cells, regions } = database;
  const link = cells[face + Cell.Links];
  return {
    corners: cornersOf(database, face),
    feature: database.wallOf(face & Link.Cell, face & Link.Face),
    outer: link < 0,
    region: regions[face >> Cell.Shift],
    beyond: link < 0 ? 0 : regions[(link & Link.Cell) >> Cell.Shift],
  };
}

export function wallsAround({ database, walls }: Neighbourhood): Wall[] {
  const found: Wall[] = [];
  for (let i = 0; i < walls.length; i++) found.push(wallAt(database, walls.items[i]));
  return found;
}

/** Every wall, and an inner one from both its sides. */
export function allWalls(database: Database): Wall[] {
  const { cells, corners, storage } = database;
  const found: Wall[] = [];
  for (let cell = 0, end = cellSlots(storage) << Cell.Shift; cell < end; cell += Cell.Words) {
    for (let face = cell; face < cell + corners && cells[cell] !== Cell.Dead; face++) {
      if (cells[face + Cell.Links] & Link.Blocked) found.push(wallAt(database, face));
    }
  }
  return found;
}

/** What is left of the walls at v when it is merged into w. */
export const merged = (walls: Wall[], v: number, w: number): Wall[] =>
  walls
    .filter(({ corners }) => !corners.includes(w))
    .map((wall) => ({ ...wall, corners: wall.corners.map((corner) => (corner === v ? w : corner)) }));

/** x, y and z of each vertex, with z = 0 in 2D. */
export function placesOf({ points, corners, storage }: Database): Float64Array {
  const places = new Float64Array(3 * vertexSlots(storage));
  for (let v = 0; 3 * v < places.length; v++) {
    for (let axis = 0; axis < corners - 1; axis++) places[3 * v + axis] = points[(v << Point.Shift) + axis];
  }
  return places;
}

export function unitNormal(places: Float64Array, { corners: [a, b, c] }: Pick<Wall, 'corners'>): Vector {
  if (c !== undefined) return unit(normalOf(places, a, b, c));
  const [dx, dy] = minus(pointAt(places, b), pointAt(places, a));
  return unit([dy, -dx, 0]);
}

/** The sine of the least angle of some walls. In 2D, where walls have no angles, the shortness of the longest. */
export function wallQuality(places: Float64Array, walls: Pick<Wall, 'corners'>[]): number {
  let worst = Infinity;
  for (const { corners } of walls) {
    const [a, b, c] = corners;
    const ab = distanceBetween(places, a, b);
    if (c === undefined) worst = Math.min(worst, 1 / ab);
    else {
      const [bc, ca] = [distanceBetween(places, b, c), distanceBetween(places, c, a)];
      worst = Math.min(worst, norm(normalOf(places, a, b, c)) / Math.max(ab * bc, bc * ca, ca * ab));
    }
  }
  return worst;
}

export type Key = number | string;

/** The same for up to three vertices in any order. */
export function keyOf([a, b = 0, c = 0]: number[]): Key {
  const [low, high] = [Math.min(a, b, c), Math.max(a, b, c)];
  const middle = a + b + c - low - high;
  return low ? `${low} ${middle} ${high}` : middle * 2 ** 26 + high;
}
