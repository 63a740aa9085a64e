/** The last step of every job: turns the finished cells into the kinds that the options ask for. */
import type { Geometry } from '../../geometry/geometry.js';
import type { Mesh } from '../../mesh/mesh.js';
import { withLinks } from '../../mesh/periodic.js';
import type { MeshResult, Report } from '../report.js';
import type { Run } from '../run.js';

/** Each step may add to `notes`. */
export async function recast(mesh: Mesh, run: Run, notes: string[], geometry?: Geometry): Promise<Mesh> {
  const { quads, order, extrude } = run.settings;
  const { periodic } = mesh;
  if (order === 1 && mesh.layout) mesh = (await import('../../mesh/conform/first-order.js')).firstOrder(mesh);
  if (quads) mesh = (await import('./quads.js')).recastAsQuads(mesh, run, notes);
  if (order === 2) mesh = (await import('./order.js')).recastToSecondOrder(mesh, run, notes, geometry);
  if (extrude) mesh = (await import('./extruded.js')).recastExtruded(mesh, run, notes);
  if (order !== 2 && !extrude) return mesh;
  return withLinks(mesh, periodic, (tags) =>
    notes.push(`the new nodes of the sides ${tags} do not match, so they are no longer periodic`),
  );
}

/** The report's angles stay those of the triangles or tetrahedra. */
export async function recastResult(result: MeshResult, run: Run, geometry?: Geometry): Promise<MeshResult> {
  const { report } = result;
  const mesh = await recast(result, run, report.notes, geometry);
  return { ...mesh, report: { ...report, ...(await countsOf(mesh)), ...run.times() } };
}

export async function countsOf(
  mesh: Mesh,
): Promise<Pick<Report, 'dimension' | 'cells' | 'kinds' | 'vertices' | 'boundaryFaces'>> {
  const { dimension, points, regions, boundary } = mesh;
  const kinds = mesh.layout && { kinds: (await import('../jobs/describe-mesh.js')).kindsOf(mesh) };
  return {
    dimension,
    cells: regions.length,
    ...kinds,
    vertices: points.length / dimension,
    boundaryFaces: boundary.tags.length,
  };
}
