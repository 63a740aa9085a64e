/** Checks the option `sizes` against the input, and names the row or the place of a fault. */
import { fieldOf, fileOf, placeText, refuseRow } from '../../adapt/refusals.js';
import { refuseOption } from '../../errors.js';
import type { Geometry, Source } from '../../geometry/geometry.js';
import { rangeAlong } from '../../geometry/range.js';
import { rowOf } from '../../geometry/rows.js';
import type { Mesh } from '../../mesh/mesh.js';
import { Cloud } from '../../sizing/cloud.js';
import { slopeFor } from '../../sizing/demands.js';
import type { Sampler } from '../../sizing/probes.js';
import type { Run } from '../run.js';

/** At most one of these is present. */
export interface GivenSizes {
  sample?: Sampler;
  cloud?: Cloud;
  /** For each vertex of a mesh; Infinity where none is given. */
  onVertices?: Float64Array;
}

type Rows = { values: ArrayLike<number>; source?: Source };

const isMesh = (input: Geometry | Mesh): input is Mesh => 'cells' in input;
const isSize = (value: unknown): boolean => typeof value === 'number' && value > 0 && value < Infinity;

export function givenSizes(run: Run, input: Geometry | Mesh, notes: string[]): GivenSizes {
  const { sizes, grading } = run.settings;
  const { dimension } = input;
  if (sizes === undefined) return {};
  if (sizes === 'function') return { sample: (places) => checked(run.sample('sizes', places), places, dimension) };
  if ('field' in sizes && typeof sizes.field === 'string') {
    if (!isMesh(input)) refuseOption('sizes must not name a field here, since a geometry has none');
    return { onVertices: fieldSizes(input, sizes.field) };
  }
  const rows = sizes as Rows & { points?: ArrayLike<number>; vertices?: ArrayLike<number> };
  const { values, points, vertices } = rows;
  if (points && vertices) refuseOption('sizes must have either points or vertices, not both');
  if (!values.length) refuseOption('sizes must have at least one value');
  for (let row = 0; row < values.length; row++) {
    if (!isSize(values[row])) {
      refuseRow('sizes', rows, row, `a size must be a positive number, not ${values[row]}`);
    }
  }
  if (vertices && vertices.length !== values.length) {
    refuseOption(`sizes has ${values.length} values for ${vertices.length} vertices`);
  }
  if (vertices && isMesh(input)) return { onVertices: vertexSizes(input, rows, vertices, notes) };
  const places = points ? placesOf(input, rows, points, notes) : placesOfVertices(input, rows, vertices!);
  return { cloud: new Cloud(places, values, slopeFor(grading)) };
}

function checked(values: Float64Array, places: Float64Array, dimension: number): Float64Array {
  const bad = values.findIndex((value) => !(value > 0));
  if (bad < 0) return values;
  const place = placeText(places.subarray(3 * bad, 3 * bad + dimension));
  const found = Number.isNaN(values[bad]) ? 'no number' : values[bad];
  refuseOption(`sizes must be positive, but the function gives ${found} at ${place}`);
}

function fieldSizes(mesh: Mesh, name: string): Float64Array {
  const values = fieldOf(mesh, name, 1, 'a size has one');
  const bad = values.findIndex((value) => !isSize(value));
  if (bad < 0) return Float64Array.from(values);
  const fault = `is ${values[bad]} at ${placeText(rowOf(mesh.points, mesh.dimension, bad))}`;
  refuseOption(`${fileOf(mesh)}the field ${JSON.stringify(name)} ${fault}, and a size must be a positive number`);
}

function checkIndices(rows: Rows, vertices: ArrayLike<number>, count: number): void {
  for (let row = 0; row < vertices.length; row++) {
    const v = vertices[row];
    if (Number.isInteger(v) && v >= 0 && v < count) continue;
    refuseRow('sizes', rows, row, `there is no vertex ${v}; the input's are counted from 0 to ${count - 1}`);
  }
}

/** Rows from a file count the vertices as the mesh's file does, and others as the caller's arrays do. */
function vertexSizes(mesh: Mesh, rows: Rows, vertices: ArrayLike<number>, notes: string[]): Float64Array {
  const sizes = new Float64Array(mesh.points.length / mesh.dimension).fill(Infinity);
  const numbers = rows.source ? mesh.source?.fileVertices : mesh.source?.givenVertices;
  checkIndices(rows, vertices, (numbers ?? sizes).length);
  let dropped = 0;
  for (let row = 0; row < vertices.length; row++) {
    const v = numbers ? numbers[vertices[row]] : vertices[row];
    if (v < 0) dropped++;
    else sizes[v] = Math.min(sizes[v], rows.values[row]);
  }
  if (dropped) notes.push(`sizes that were given for vertices that no cell uses, and were ignored: ${dropped}`);
  return sizes;
}

function placesOfVertices(
  { points, dimension }: Geometry | Mesh,
  rows: Rows,
  vertices: ArrayLike<number>,
): Float64Array {
  checkIndices(rows, vertices, points.length / dimension);
  const coordinate = (_: unknown, i: number): number =>
    i % 3 < dimension ? points[dimension * vertices[Math.floor(i / 3)] + (i % 3)] : 0;
  return Float64Array.from({ length: 3 * vertices.length }, coordinate);
}

/** x, y and z of each point. In 2D the points may have a z, if it is the same for all. */
function placesOf(input: Geometry | Mesh, rows: Rows, points: ArrayLike<number>, notes: string[]): Float64Array {
  const { dimension } = input;
  const count = rows.values.length;
  const width = points.length / count;
  if (width !== dimension && width !== 3) {
    if (rows.source) refuseRow('sizes', rows, 0, "the input is 3D, so the rows must be 'x y z size' or 'index size'");
    refuseOption(
      `sizes must have ${dimension} coordinates for each of its ${count} values, not ${points.length} in all`,
    );
  }
  const places = new Float64Array(3 * count);
  for (let i = 0; i < points.length; i++) {
    const [row, axis] = [Math.floor(i / width), i % width];
    if (!Number.isFinite(points[i]))
      refuseRow('sizes', rows, row, `a coordinate must be a finite number, not ${points[i]}`);
    if (axis < dimension) places[3 * row + axis] = points[i];
    else if (points[i] !== points[axis])
      refuseRow('sizes', rows, row, 'the input is 2D, but z is not the same in every row');
  }
  if (isMesh(input) || dimension === 3) noteStrays(input, places, notes);
  return places;
}

/** Points in other units than the model's would have no effect, and nobody would know why. */
function noteStrays({ points, dimension }: Geometry | Mesh, places: Float64Array, notes: string[]): void {
  const ranges = Array.from({ length: dimension }, (_, axis) => rangeAlong(points, dimension, axis));
  const margin = 0.01 * Math.hypot(...ranges.map(([low, high]) => high - low));
  let strays = 0;
  for (let at = 0; at < places.length; at += 3) {
    if (ranges.some(([low, high], k) => places[at + k] < low - margin || places[at + k] > high + margin)) strays++;
  }
  if (strays) notes.push(`sizes that were given at points outside the box round the domain: ${strays}`);
}
