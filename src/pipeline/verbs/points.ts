/** The library's functions on sets of points. */
import { MeshloomError } from '../../errors.js';
import type { Source } from '../../geometry/geometry.js';
import type { Field, Mesh, RawMesh } from '../../mesh/mesh.js';
import { askWorker } from '../ask-worker.js';
import type { RunOptions } from '../options/options.js';
import type { PointInput } from '../jobs/points.js';
import type { Report } from '../report.js';
import { resolveSettings } from '../options/settings.js';

export interface PointSet {
  dimension: 2 | 3;
  /** `dimension` coordinates for each point. */
  points: ArrayLike<number>;
  source?: Source;
}

export interface ScatteredData extends PointSet {
  /** The same number of values for each point. */
  values: ArrayLike<number>;
}

export interface InterpolateOptions extends RunOptions {
  /** What a target outside the data gets: the value at the `nearest` point inside (the default), or `nan`. */
  outside?: 'nearest' | 'nan';
  /** Also return the Delaunay mesh of scattered data. */
  mesh?: boolean;
}

export interface InterpolationReport extends Pick<Report, 'dimension' | 'cells' | 'threads' | 'seconds' | 'phases'> {
  points: number;
  targets: number;
  /** The dimension that the data fills: 2 for points in a plane, 1 on a line, 0 in one place. */
  span: number;
  /** Data points in the same place as an earlier one, and those of them whose values differ from that one's. */
  duplicates: number;
  conflicts: number;
  /** Targets outside the data, and the one that is farthest from it. */
  outside: number;
  farthest?: { target: number; at: number[]; distance: number };
  notes: string[];
}

export interface Interpolation extends Field {
  /** The same values by name: the fields of a mesh, or one named `values`. */
  fields: Record<string, Field>;
  /** 1 for each target that lies outside the convex hull of scattered data, or outside the cells of a mesh. */
  outside: Uint8Array;
  /** If it was asked for, and the data fills its space. It holds the data as a field. */
  mesh?: DelaunayMesh;
  report: InterpolationReport;
}

export interface DelaunayMesh extends Mesh {
  /** The vertex of each given point. Vertices keep the points' order, and points in one place share one. */
  vertexOf: Int32Array;
}

/**
 * Interpolates linearly at the targets: scattered data on its Delaunay mesh, or a mesh's fields on its own cells.
 * @param targets Their coordinates, or a set of points, or a mesh for its vertices.
 */
export async function interpolate(
  data: ScatteredData | RawMesh,
  targets: ArrayLike<number> | PointSet | RawMesh,
  { outside = 'nearest', mesh = false, ...options }: InterpolateOptions = {},
): Promise<Interpolation> {
  if (outside !== 'nearest' && outside !== 'nan') refuse(`outside must be 'nearest' or 'nan', not ${outside}`);
  if (typeof mesh !== 'boolean') refuse(`mesh must be true or false, not ${mesh}`);
  const set =
    Array.isArray(targets) || ArrayBuffer.isView(targets) ? { dimension: data?.dimension, points: targets } : targets;
  return runPointJob('interpolate', { data, targets: set as PointSet, outside, mesh }, options);
}

/** The Delaunay mesh of a set of points. It covers their convex hull exactly, and adds no point. */
export async function delaunay(points: PointSet, options: RunOptions = {}): Promise<DelaunayMesh> {
  return runPointJob('delaunay', { data: points }, options);
}

function refuse(message: string): never {
  throw new MeshloomError('INVALID_OPTION', message);
}

function runPointJob<Result>(job: 'interpolate' | 'delaunay', input: PointInput, options: RunOptions): Promise<Result> {
  const unknown = Object.keys(options).find((name) => !['threads', 'signal', 'onProgress'].includes(name));
  if (unknown) refuse(`there is no option named ${unknown}`);
  return askWorker({ job, input, settings: resolveSettings({ threads: options.threads }, 3) }, options);
}
