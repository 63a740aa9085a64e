/** The last step of every job: turns the finished cells into the kinds that the options ask for. */
import type { Geometry } from '../../geometry/geometry.js';
import type { Mesh } from '../../mesh/mesh.js';
import { withLinks } from '../../mesh/periodic.js';
import type { MeshResult } from '../report.js';
import type { Run } from '../run.js';
import { kindsOf } from './kinds.js';

/** The report's angles are those of the triangles or tetrahedra between the vertices. */
export async function recastResult(result: MeshResult, run: Run, geometry?: Geometry): Promise<MeshResult> {
  const mesh = await recast(result, run, result.report.notes, geometry);
  const { dimension, points, regions, boundary } = mesh;
  const mayHaveMoved = run.settings.order === 2 && result.dimension === 3 && !result.layout;
  const report = mayHaveMoved ? (await import('./moved.js')).reportAfterMoves(result, points, run) : result.report;
  const counts = { cells: regions.length, vertices: points.length / dimension, boundaryFaces: boundary.tags.length };
  const kinds = mesh.layout && { kinds: kindsOf(mesh) };
  return { ...mesh, report: { ...report, dimension, ...counts, ...kinds, ...run.times() } };
}

/** Each step may add to `notes`. */
async function recast(mesh: Mesh, run: Run, notes: string[], geometry?: Geometry): Promise<Mesh> {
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
