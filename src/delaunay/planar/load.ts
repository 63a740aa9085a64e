import { Kind, labelOf, Point } from '../../mesh/layout.js';
import { load, type PlainMesh } from '../../mesh/load.js';
import type { Storage } from '../../mesh/storage.js';
import { PARAMETER } from './boundary.js';

/** In place of a curve: a point that never moves, and one that may move anywhere. */
export const CORNER = -1;
export const FREE = -2;

/** Puts triangles into shared storage, and labels each vertex with the curve that it is inside and its parameter. */
export function loadPlanar(mesh: PlainMesh, curveOf: Int32Array, parameters: Float64Array): Storage {
  const storage = load(2, mesh);
  curveOf.forEach((curve, i) => {
    storage.labels[i + 1] =
      curve < 0 ? labelOf(curve === FREE ? Kind.Free : Kind.Corner, 0) : labelOf(Kind.Segment, curve);
    storage.points[((i + 1) << Point.Shift) + PARAMETER] = parameters[i];
  });
  return storage;
}
