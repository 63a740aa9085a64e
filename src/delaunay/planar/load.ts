import type { PlanarDomain } from '../../geometry/planar/prepare.js';
import { Kind, labelOf, Point } from '../../mesh/layout.js';
import { load } from '../../mesh/load.js';
import type { Storage } from '../../mesh/storage.js';
import { PARAMETER } from './boundary.js';

/** Puts a domain's first triangles into shared storage, and labels their vertices. */
export function loadPlanar({ mesh, curveOf, parameters }: PlanarDomain): Storage {
  const storage = load(2, mesh);
  curveOf.forEach((curve, i) => {
    storage.labels[i + 1] = curve < 0 ? labelOf(Kind.Corner, 0) : labelOf(Kind.Segment, curve);
    storage.points[((i + 1) << Point.Shift) + PARAMETER] = parameters[i];
  });
  return storage;
}
