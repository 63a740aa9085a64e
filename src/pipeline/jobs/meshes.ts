/** The leader's side of the jobs that start from a mesh. */
import { splitQuadrilaterals } from '../../coarsen/split-quadrilaterals.js';
import { MeshloomError } from '../../errors.js';
import type { Geometry } from '../../geometry/geometry.js';
import { carryFields } from '../../interpolate/fields.js';
import { conformMesh } from '../../mesh/conform/conform.js';
import { cellsOf } from '../../mesh/conform/elements.js';
import type { Mesh, RawMesh } from '../../mesh/mesh.js';
import { withLinks } from '../../mesh/periodic.js';
import type { MeshJob } from '../ask-worker.js';
import { describeMesh } from './describe-mesh.js';
import { recastResult } from '../recast/recast.js';
import type { MeshCheck, MeshResult } from '../report.js';
import type { Run } from '../run.js';
import { JOB_NOUNS } from '../options/rules.js';
import type { Settings } from '../options/settings.js';

type Change = Exclude<MeshJob, 'convert'>;

export async function changeMesh(job: Change, raw: RawMesh, run: Run, shapes: Geometry[] = []): Promise<MeshResult> {
  let mesh = run.phase('conform', 0.01, () => conformMesh(raw));
  if (job === 'coarsen' || job === 'adapt') mesh = splitQuadrilaterals(mesh);
  requireSimplices(mesh, JOB_NOUNS[job]);
  const changed = await drive(job, mesh, run, shapes);
  const result = withLinks(changed, mesh.periodic, (tags) => {
    const advice = run.settings.keepBoundary ? '' : '; to keep them so, keep the boundary as given';
    changed.report.notes.push(`${JOB_NOUNS[job]} changed the sides ${tags}, which are no longer periodic${advice}`);
  });
  if (mesh.fields) result.fields = run.phase('fields', 1, () => carryFields(mesh, result, run.team));
  return recastResult(result, run, run.settings.geometry);
}

async function drive(job: Change, mesh: Mesh, run: Run, shapes: Geometry[]): Promise<MeshResult> {
  switch (job) {
    case 'improve':
      return mesh.dimension === 2
        ? (await import('../improve/planar.js')).improvePlanar(mesh, run)
        : (await import('../improve/solid.js')).improveSolid(mesh, run);
    case 'adapt':
      return run.settings.metric
        ? (await import('../adapt/to-metric.js')).adaptToMetric(mesh, run)
        : (await import('../adapt/to-sizes.js')).adaptMesh(mesh, run);
    case 'coarsen':
      return (await import('../coarsen/level.js')).coarsenMesh(mesh, run);
    case 'insert':
      return (await import('../insert/shapes.js')).insertShapes(mesh, shapes, run);
  }
}

/** As for the other jobs, the report's angles are from before the cells change their kind. */
export async function convertMesh(raw: RawMesh, run: Run): Promise<MeshResult> {
  const mesh = run.phase('conform', 0.1, () => conformMesh(raw));
  const { dimension, cells, vertices, boundaryFaces, angles } = run.phase('check', 0.2, () => describeMesh(mesh));
  const { least, greatest, histogram } = angles;
  const report = {
    dimension,
    cells,
    vertices,
    boundaryFaces,
    threads: run.settings.threads,
    ...run.times(),
    angles: { least, greatest, histogram },
    unmet: [],
    addedPoints: [],
    notes: [...(mesh.source?.notes ?? [])],
  };
  const result = await recastResult({ ...mesh, report }, run, run.settings.geometry);
  run.advance({ cells: result.report.cells, fraction: 1 });
  return result;
}

export function inspectMesh(raw: RawMesh, settings: Settings): MeshCheck {
  const mesh = conformMesh(raw);
  if (settings.measure !== undefined) requireSimplices(mesh, 'a quality measure');
  return describeMesh(mesh, settings.measure);
}

function requireSimplices(mesh: Mesh, purpose: string): void {
  if (!mesh.layout) return;
  const others = [...cellsOf(mesh).census()].filter(([{ size }]) => size > mesh.dimension + 1);
  const found = others.map(([{ name }, count]) => `${name} (${count})`).join(', ');
  const needed = mesh.dimension === 2 ? '3-node triangles' : '4-node tetrahedra';
  const file = mesh.source?.file ? `${mesh.source.file}: ` : '';
  throw new MeshloomError('UNSUPPORTED_MESH', `${file}${purpose} needs ${needed} alone, and the mesh has ${found}`);
}
