import type { Mesh } from '../mesh/mesh.js';
import { adaptPlanar } from './adapt-planar.js';
import { adaptSolid } from './adapt-solid.js';
import { refuse } from './given-sizes.js';
import type { MeshResult } from './report.js';
import type { Run } from './run.js';

/** @param mesh Conformed, and of triangles or tetrahedra alone. */
export function adaptMesh(mesh: Mesh, run: Run): MeshResult {
  const { sizes, size, minSize, grading, tagSizes, regionSizes, geometry, featureAngle, keepBoundary, order } =
    run.settings;
  const shaping = geometry ? 'geometry' : featureAngle !== undefined && 'featureAngle';
  if (!(sizes || size < Infinity || minSize || grading > 1 || tagSizes || regionSizes || shaping)) {
    refuse('there is nothing to adapt to: give a size, sizes or a metric');
  }
  // Second-order nodes can follow the curves of a boundary that stays.
  if (shaping && keepBoundary && order !== 2) refuse(`${shaping} must not be given with keepBoundary`);
  if (geometry && featureAngle !== undefined && mesh.dimension === 2) {
    refuse('featureAngle must not be given with geometry in 2D, where the curves say what is smooth');
  }
  return mesh.dimension === 2 ? adaptPlanar(mesh, run) : adaptSolid(mesh, run);
}
