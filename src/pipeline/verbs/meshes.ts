/** The library's functions from a mesh to a mesh. Each mends its argument as `readMesh` would, and leaves it as it is. */
import type { Geometry } from '../../geometry/geometry.js';
import type { RawMesh } from '../../mesh/mesh.js';
import { givenGeometry, givenMesh } from '../../arguments/inputs.js';
import { askWorker, type MeshJob } from '../ask-worker.js';
import type {
  AdaptOptions,
  AnyOptions,
  CoarsenOptions,
  ConvertOptions,
  ImproveOptions,
  InsertOptions,
} from '../options/options.js';
import type { MeshResult } from '../report.js';
import type { Testing } from '../run.js';
import { resolveSettings } from '../options/settings.js';

/** Raises the quality of triangles or tetrahedra. Regions and tags keep their shape, and fields are interpolated. */
export function improve(mesh: RawMesh, options: ImproveOptions = {}): Promise<MeshResult> {
  return runMeshJob('improve', mesh, options);
}

/** Coarsens and refines to the sizes or the metric asked for. Regions and tags stay, and fields are interpolated. */
export function adapt(mesh: RawMesh, options: AdaptOptions): Promise<MeshResult> {
  return runMeshJob('adapt', mesh, options);
}

/** Makes the next multigrid level, with edges about twice as long. Regions and tags stay. */
export function coarsen(mesh: RawMesh, options: CoarsenOptions = {}): Promise<MeshResult> {
  return runMeshJob('coarsen', mesh, options);
}

/** Makes curves or surfaces into faces of the mesh, which changes only near them. */
export async function insert(
  mesh: RawMesh,
  shapes: Geometry | Geometry[],
  options: InsertOptions = {},
): Promise<MeshResult> {
  const given = Array.isArray(shapes)
    ? Array.from(shapes, (shape, i) => givenGeometry(shape, `shapes[${i}]`))
    : [givenGeometry(shapes, 'shapes')];
  return runMeshJob('insert', mesh, options, { shapes: given });
}

/** Turns the cells into those of another kind, and moves no vertex. */
export function convert(mesh: RawMesh, options: ConvertOptions): Promise<MeshResult> {
  return runMeshJob('convert', mesh, options);
}

/** @internal `more.testing` holds the switches that only tests use. */
export async function runMeshJob(
  job: MeshJob,
  mesh: RawMesh,
  options: AnyOptions,
  more: { shapes?: Geometry[]; testing?: Testing } = {},
): Promise<MeshResult> {
  const input = givenMesh(mesh);
  const settings = resolveSettings(options, input.dimension, job);
  return askWorker({ job, input, settings, ...more }, options);
}
