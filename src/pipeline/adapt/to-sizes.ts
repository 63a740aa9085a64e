import { refuseOption } from '../../errors.js';
import type { Mesh } from '../../mesh/mesh.js';
import { adaptPlanar } from './planar.js';
import { adaptSolid } from './solid.js';
import { checkShaping } from './shaping.js';
import type { MeshResult } from '../report.js';
import type { Run } from '../run.js';

/** @param mesh Conformed, and of triangles or tetrahedra alone. */
export function adaptMesh(mesh: Mesh, run: Run): MeshResult {
  const { sizes, size, minSize, resolution, grading, tagSizes, regionSizes, geometry, featureAngle } = run.settings;
  const resizes = sizes || size < Infinity || minSize || resolution !== 1 || grading > 1 || tagSizes || regionSizes;
  if (!resizes && !geometry && featureAngle === undefined) {
    refuseOption('there is nothing to adapt to: give a size, sizes or a metric');
  }
  checkShaping(run.settings, mesh.dimension);
  return mesh.dimension === 2 ? adaptPlanar(mesh, run) : adaptSolid(mesh, run);
}
