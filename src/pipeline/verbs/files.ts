/** The library's functions on files. They check what a caller gives; the readers and writers in `io` trust it. */
import { type Faults, refuseOption } from '../../errors.js';
import type { Geometry } from '../../geometry/geometry.js';
import type { Metric, Sizes } from '../../geometry/sizes.js';
import { readGeometry as geometryIn } from '../../io/read-geometry.js';
import { readMesh as meshIn, type ReadMeshOptions } from '../../io/read-mesh.js';
import { readMetric as metricIn } from '../../io/read-metric.js';
import { readShapes as shapesIn } from '../../io/read-shapes.js';
import { readSizes as sizesIn } from '../../io/read-sizes.js';
import { writeFaults as faultsOut } from '../../io/write-faults.js';
import { writeMesh as meshOut, type WriteMeshOptions } from '../../io/write-mesh.js';
import type { Mesh } from '../../mesh/mesh.js';
import { shown } from '../../arguments/forms.js';
import { checkNames, checkPath } from '../../arguments/options.js';
import { faultsToWrite, meshToWrite } from '../../arguments/outputs.js';
import type { AbortOptions } from '../options/options.js';

function checkCall(callee: string, path: string, options: AbortOptions, ...known: string[]): void {
  checkPath(path);
  checkNames(callee, options, [...known, 'signal']);
}

/** Reads a geometry file, gzipped or not. The format and the dimension come from its suffix and its content. */
export async function readGeometry(path: string, options: AbortOptions = {}): Promise<Geometry> {
  checkCall('readGeometry', path, options);
  return geometryIn(path, options);
}

/** Reads a mesh file, gzipped or not. The mesh is valid, and `source.notes` says what was mended or left out. */
export async function readMesh(path: string, options: ReadMeshOptions = {}): Promise<Mesh> {
  checkCall('readMesh', path, options, 'template');
  return meshIn(path, options);
}

/** Reads the shapes for `insert`: a geometry file, or a list of such files. */
export async function readShapes(path: string, options: AbortOptions = {}): Promise<Geometry[]> {
  checkCall('readShapes', path, options);
  return shapesIn(path, options);
}

/** Reads the option `sizes` from rows of `index size`, `x y size` or `x y z size`. */
export async function readSizes(path: string, options: AbortOptions = {}): Promise<Sizes> {
  checkCall('readSizes', path, options);
  return sizesIn(path, options);
}

/** Reads the option `metric` from rows of `x y m11 m12 m22`. */
export async function readMetric(path: string, options: AbortOptions = {}): Promise<Metric> {
  checkCall('readMetric', path, options);
  return metricIn(path, options);
}

/**
 * Writes a mesh in the format that the suffix names. The file appears whole or not at all.
 * @returns A note for each thing that the format cannot hold.
 */
export async function writeMesh(path: string, mesh: Mesh, options: WriteMeshOptions = {}): Promise<string[]> {
  checkCall('writeMesh', path, options, 'format', 'template');
  const { format = '' } = options;
  if (typeof format !== 'string') refuseOption(`format must be a name from meshFormats(), not ${shown(format)}`);
  return meshOut(path, meshToWrite(path, mesh), options);
}

/** Writes the `faults` of an error to a `.vtk` file, for a viewer to show over the model. */
export async function writeFaults(path: string, faults: Faults, options: AbortOptions = {}): Promise<void> {
  checkCall('writeFaults', path, options);
  return faultsOut(path, faultsToWrite(path, faults), options);
}
