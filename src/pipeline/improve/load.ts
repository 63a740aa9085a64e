/** Loads a mesh for the removal of vertices: with its exact features, or with its smooth ones. */
import { smoothCorners, smoothFeatures } from '../../coarsen/folds.js';
import { loadTetrahedra } from '../../delaunay/load-tetrahedra.js';
import { loadTriangles } from '../../delaunay/planar/load-mesh.js';
import { findCeilings } from '../../improve/ceilings.js';
import type { Improvement } from '../../improve/passes.js';
import { facetPlanes } from '../../improve/planes.js';
import type { Mesh } from '../../mesh/mesh.js';
import type { Storage } from '../../mesh/storage.js';
import { defaultAngle } from './solid.js';
import type { Settings } from '../options/settings.js';

/** In degrees. A coarse sphere's edges bend by more than a coarse circle's vertices, and a chamfer's by 45. */
const FEATURE_ANGLE = { 2: 20, 3: 40 };

interface Loaded {
  storage: Storage;
  tags: ArrayLike<number>;
  /** In 3D, what every change must respect. */
  improvement?: Improvement;
}

export function loadSmooth(mesh: Mesh, settings: Settings): Loaded {
  const { featureAngle = FEATURE_ANGLE[mesh.dimension] } = settings;
  if (mesh.dimension === 3) {
    return loadWithRules(mesh, settings, (walls, exact) => smoothFeatures(walls, exact, featureAngle));
  }
  const { storage, tags } = loadTriangles(mesh);
  smoothCorners(storage, tags, featureAngle);
  return { storage, tags };
}

/**
 * @param mesh Of tetrahedra.
 * @param merge As for `loadTetrahedra`.
 */
export function loadWithRules(
  mesh: Mesh,
  { minAngle, size, edgeRemoval, keepBoundary, surfaceAngle = defaultAngle(mesh) }: Settings,
  merge?: Parameters<typeof loadTetrahedra>[2],
): Required<Loaded> {
  const { storage, segments, facets } = loadTetrahedra(mesh, surfaceAngle, merge);
  const bounds = { segments, ceilings: findCeilings(storage, segments), planes: facetPlanes(facets) };
  return { storage, tags: facets.tags, improvement: { ...bounds, minAngle, size, edgeRemoval, keepBoundary } };
}
