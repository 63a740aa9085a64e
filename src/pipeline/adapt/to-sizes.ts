import type { Mesh } from '../../mesh/mesh.js';
import { adaptPlanar } from './planar.js';
import { adaptSolid } from './solid.js';
import { refuse } from '../sizes/given.js';
import type { MeshResult } from '../report.js';
import type { Run } from '../run.js';
import type { Settings } from '../options/settings.js';

/** @param mesh Conformed, and of triangles or tetrahedra alone. */
export function adaptMesh(mesh: Mesh, run: Run): MeshResult {
  const { sizes, size, minSize, grading, tagSizes, regionSizes, geometry, featureAngle } = run.settings;
  const resizes = sizes || size < Infinity || minSize || grading > 1 || tagSizes || regionSizes;
  if (!resizes && !geometry && featureAngle === undefined) {
    refuse('there is nothing to adapt to: give a size, sizes or a metric');
  }
  checkShaping(run.settings, mesh.dimension);
  return mesh.dimension === 2 ? adaptPlanar(mesh, run) : adaptSolid(mesh, run);
}

/** Refuses a geometry or a feature angle that could not act. */
export function checkShaping({ geometry, featureAngle, keepBoundary, order }: Settings, dimension: 2 | 3): void {
  const shaping = geometry ? 'geometry' : featureAngle !== undefined && 'featureAngle';
  // Second-order nodes can follow the curves of a boundary that stays.
  if (shaping && keepBoundary && order !== 2) refuse(`${shaping} must not be given with keepBoundary`);
  if (geometry && featureAngle !== undefined && dimension === 2) {
    refuse('featureAngle must not be given with geometry in 2D, where the curves say what is smooth');
  }
}
