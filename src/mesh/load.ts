import { rangeAlong } from '../geometry/range.js';
import { type Adjacency, matchFaces, NO_SIDE } from './conform/adjacency.js';
import { cellsOf, Elements, joined } from './conform/elements.js';
import { atOnce } from './conform/slices.js';
import { Database } from './database.js';
import { Cell, Link, NONE, Point } from './layout.js';
import type { Mesh } from './mesh.js';
import { Counter, createStorage, type Storage } from './storage.js';

/** A valid mesh in plain arrays, `dimension + 1` entries a cell. Face i is opposite vertex i. */
export interface PlainMesh {
  points: ArrayLike<number>;
  cells: ArrayLike<number>;
  /** For each face, `(dimension + 1) * cell + face` of its twin, or -1. */
  neighbours: ArrayLike<number>;
  /** For each face, the feature that it lies on, or -1. */
  walls: ArrayLike<number>;
  regions: ArrayLike<number>;
}

/** The sides of a mesh's cells, matched with each other and with its outer and then its inner walls. */
export function connect(mesh: Mesh): Adjacency & { walls: Int32Array; tags: Int32Array } {
  const { dimension, points, boundary, interfaces } = mesh;
  const [walls, tags] = [joined([boundary.faces, interfaces.faces]), joined([boundary.tags, interfaces.tags])];
  const listed = new Elements(dimension - 1, walls, tags);
  return { ...atOnce(matchFaces(points.length / dimension, cellsOf(mesh), listed)), walls, tags };
}

/** The `walls` of a plain mesh: each listed face's feature, on both of its sides. */
export function wallsBySide({ across, owners }: Adjacency, featureOf: (face: number) => number): Int32Array {
  const walls = new Int32Array(across.length).fill(NONE);
  owners.forEach((side, face) => {
    walls[side] = featureOf(face);
    if (across[side] !== NO_SIDE) walls[across[side]] = walls[side];
  });
  return walls;
}

/** Copies a mesh into new shared storage. Point i becomes vertex i + 1; its label and size are left to the caller. */
export function load(dimension: 2 | 3, mesh: PlainMesh): Storage {
  const corners = dimension + 1;
  const pointCount = mesh.points.length / dimension;
  const cellCount = mesh.regions.length;
  const storage = createStorage(dimension, centreOf(mesh.points, dimension), cellCount, pointCount);
  const database = new Database(storage);
  for (let i = 0; i < pointCount; i++) {
    for (let k = 0; k < dimension; k++) storage.points[((i + 1) << Point.Shift) + k] = mesh.points[dimension * i + k];
  }
  for (let i = 0; i < cellCount; i++) {
    for (let k = 0; k < corners; k++) {
      const twin = mesh.neighbours[corners * i + k];
      const wall = mesh.walls[corners * i + k];
      const link = (Math.floor(twin / corners) << Cell.Shift) + (twin % corners) + (wall < 0 ? 0 : Link.Wall);
      storage.cells[(i << Cell.Shift) + k] = mesh.cells[corners * i + k] + 1;
      database.attach(i << Cell.Shift, k, twin < 0 ? ~wall : link, wall);
    }
  }
  storage.regions.set(mesh.regions);
  storage.counters[Counter.Cells] = cellCount;
  storage.counters[Counter.Vertices] = pointCount + 1;
  return storage;
}

function centreOf(points: ArrayLike<number>, dimension: number): number[] {
  return Array.from({ length: dimension }, (_, axis) => {
    const [low, high] = rangeAlong(points, dimension, axis);
    return (low + high) / 2;
  });
}
