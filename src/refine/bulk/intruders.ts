/** Sorts the vertices in and near the bulk into those on its sites and those in its way. */
import { sharedInts } from '../../../threads/shared.js';
import type { Task } from '../../../threads/team.js';
import type { Engine } from '../../mesh/engine.js';
import { censusSweep } from '../../mesh/extract.js';
import { Kind, kindOf, NONE, Point } from '../../mesh/layout.js';
import { type Storage, vertexSlots } from '../../mesh/storage.js';
import { type Bulk, Grid } from './grid.js';

export interface Intruders {
  /** Vertices of the input, and those where the limit on the size does not rule. They must stay. */
  needed: number[];
  /** Free vertices that are off the lattice. */
  strays: number[];
}

/** Vertices in one piece of work. */
const PIECE = 1 << 15;

export const intrudersTask: Task<{ storage: Storage; bulk: Bulk; used: Int32Array; sites: Int32Array }, Intruders> = {
  name: 'find intruders',
  start({ storage: { points, labels }, bulk, used, sites }) {
    const grid = new Grid(bulk);
    return (piece) => {
      const found: Intruders = { needed: [], strays: [] };
      for (let v = piece * PIECE, end = Math.min(v + PIECE, used.length); v < end; v++) {
        if (!used[v]) continue;
        const cube = grid.cubeAt(points, v << Point.Shift);
        const isNeeded = kindOf(labels[v]) !== Kind.Free || points[(v << Point.Shift) + Point.Size] < bulk.size;
        const site = isNeeded ? NONE : grid.siteIn(cube);
        if (site !== NONE) sites[site] = v;
        else if (grid.isNearBulk(cube)) (isNeeded ? found.needed : found.strays).push(v);
      }
      return found;
    };
  },
};

/** @param sites Gets the vertex on each site. */
export function findIntruders(engine: Engine, bulk: Bulk, sites: Int32Array): Intruders {
  const { storage, team } = engine;
  const used = sharedInts(vertexSlots(storage));
  engine.sweep(censusSweep, used);
  const pieces = team.map(intrudersTask, { storage, bulk, used, sites }, Math.ceil(used.length / PIECE));
  return { needed: pieces.flatMap(({ needed }) => needed), strays: pieces.flatMap(({ strays }) => strays) };
}
