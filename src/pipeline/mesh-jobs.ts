/** The leader's side of the jobs that start from a mesh. */
import { MeshloomError } from '../errors.js';
import { carryFields } from '../interpolate/fields.js';
import { conformMesh } from '../mesh/conform/conform.js';
import { cellsOf } from '../mesh/conform/elements.js';
import type { Mesh, RawMesh } from '../mesh/mesh.js';
import { describeMesh } from './describe-mesh.js';
import type { Settings } from './options.js';
import type { MeshReport, MeshResult } from './report.js';
import type { Run } from './run.js';

export async function improveMesh(raw: RawMesh, run: Run): Promise<MeshResult> {
  const mesh = run.phase('conform', 0.01, () => conformMesh(raw));
  requireSimplices(mesh, 'improvement');
  const result =
    mesh.dimension === 2
      ? (await import('./improve-planar.js')).improvePlanar(mesh, run)
      : (await import('./improve-solid.js')).improveSolid(mesh, run);
  if (!mesh.fields) return result;
  const fields = run.phase('fields', 1, () => carryFields(mesh, result));
  return { ...result, fields, report: { ...result.report, ...run.times() } };
}

export function inspectMesh(raw: RawMesh, settings: Settings): MeshReport {
  const mesh = conformMesh(raw);
  if (settings.measure !== undefined) requireSimplices(mesh, 'a quality measure');
  return describeMesh(mesh, settings);
}

function requireSimplices(mesh: Mesh, purpose: string): void {
  if (!mesh.layout) return;
  const others = [...cellsOf(mesh).census()].filter(([{ size }]) => size > mesh.dimension + 1);
  const found = others.map(([{ name }, count]) => `${name} (${count})`).join(', ');
  const needed = mesh.dimension === 2 ? '3-node triangles' : '4-node tetrahedra';
  const file = mesh.source?.file ? `${mesh.source.file}: ` : '';
  throw new MeshloomError('UNSUPPORTED_MESH', `${file}${purpose} needs ${needed} alone, and the mesh has ${found}`);
}
