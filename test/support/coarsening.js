import { conformMesh } from '../../dist/src/mesh/conform/conform.js';
import { coarsenMesh } from '../../dist/src/pipeline/coarsen/level.js';
import { Run } from '../../dist/src/pipeline/run.js';
import { resolveSettings } from '../../dist/src/pipeline/options/settings.js';
import { Team } from '../../dist/threads/team.js';
import { itemsOf, sizeOf } from './grids.js';

/** Coarsens on the calling thread, with the invariant checker on after every phase. */
export function coarsened(mesh, options = {}) {
  const settings = resolveSettings({ threads: 1, ...options }, mesh.dimension, 'coarsen');
  return coarsenMesh(conformMesh(mesh), new Run(new Team(), settings, undefined, { check: true }));
}

export const vertexCount = ({ points, dimension }) => points.length / dimension;

/** The coordinates of the corners of each cell or face in a flat list. */
export function cornersOf({ points, dimension }, flat, width) {
  const places = itemsOf(points, dimension);
  return itemsOf(flat, width).map((item) => item.map((v) => places[v]));
}

export const cellSizes = (mesh) => cornersOf(mesh, mesh.cells, mesh.dimension + 1).map(sizeOf);

/** The places of the vertices on the outer boundary, or on its part with one tag. */
export const boundaryPlaces = (mesh, tag) =>
  cornersOf(mesh, mesh.boundary.faces, mesh.dimension).flatMap((face, i) =>
    !tag || mesh.boundary.tags[i] === tag ? face : [],
  );

/** The share of the chosen vertices that the report says stayed. */
export function stayedShare({ report }) {
  const [, stayed = 0, chosen = 1] = report.notes.join().match(/(\d+) of the (\d+) vertices/) ?? [];
  return stayed / chosen;
}

/** Whether a point lies inside one of some simplices, and clear of its faces. */
export const isInside = (point, simplices) =>
  simplices.some(
    (simplex) =>
      point.every((x, k) => simplex.some((p) => p[k] < x) && simplex.some((p) => p[k] > x)) &&
      simplex.every((_, k) => sizeOf(simplex.with(k, point)) > 1e-9 * sizeOf(simplex)),
  );
