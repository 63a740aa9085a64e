/** The files of interpolation: data and targets, each a table of numbers or a mesh, and the table of results. */
import { MeshloomError } from '../errors.js';
import type { Source } from '../geometry/geometry.js';
import type { Field, Mesh } from '../mesh/mesh.js';
import type { Chunks } from './files.js';
import { formatsNamedBy } from './mesh-formats.js';
import { readMesh } from './read-mesh.js';
import { finish, loadInput, withoutGz } from './read/reading.js';
import { readTable, type Table } from './read/table.js';
import { malformed } from './wording.js';
import { rowsIn } from './write/rows.js';

export interface Points {
  dimension: 2 | 3;
  points: Float64Array;
  source?: Source;
}

export const namesMesh = (path: string): boolean => formatsNamedBy(withoutGz(path)).length > 0;

async function readEither(path: string, signal?: AbortSignal): Promise<Mesh | Table> {
  return namesMesh(path) ? readMesh(path, { signal }) : finish(readTable(await loadInput(path, signal)), signal);
}

function fail(table: Table, row: number, cause: string): never {
  throw malformed(table.rows ? `${table.file}:${table.lineOf(row)}` : table.file, cause);
}

/** The dimension that a file shows by itself. Rows of data without a line of counts show none. */
function dimensionOf(file: Mesh | Table, isData: boolean): 2 | 3 | undefined {
  if ('cells' in file) return file.dimension;
  const { rows, width, valueCount } = file;
  if (!rows || (isData && valueCount === undefined)) return undefined;
  const dimension = width - (valueCount ?? 0);
  if (dimension === 2 || dimension === 3) return dimension;
  const values =
    valueCount === undefined ? '' : ` and the ${valueCount} value${valueCount === 1 ? '' : 's'} of the header`;
  return fail(file, 0, `expected 2 or 3 coordinates${values}, but the row has ${width} numbers`);
}

function columnsOf({ rows, width, numbers }: Table, from: number, to: number): Float64Array {
  const picked = new Float64Array(rows * (to - from));
  for (let row = 0, i = 0; row < rows; row++) for (let k = from; k < to; k++) picked[i++] = numbers[width * row + k];
  return picked;
}

function pointsOf(table: Table, dimension: 2 | 3): Points {
  const points = columnsOf(table, 0, dimension);
  const bad = points.findIndex((x) => !Number.isFinite(x));
  if (bad >= 0) fail(table, Math.floor(bad / dimension), `a coordinate is ${points[bad]}`);
  return { dimension, points, source: { file: table.file, notes: table.notes } };
}

/** @param only The one dimension that will do. */
export async function readDataAndTargets(
  paths: [data: string, targets: string],
  { signal, only }: { signal?: AbortSignal; only?: 2 | 3 },
): Promise<[data: Mesh | (Points & { values: Float64Array }), targets: Mesh | Points]> {
  const data = await readEither(paths[0], signal);
  if ('rows' in data && !data.rows) fail(data, 0, 'there are no points');
  const targets = await readEither(paths[1], signal);
  const shown = [dimensionOf(data, true), dimensionOf(targets, false)];
  // With no targets and no counts, the split into coordinates and values shows in nothing.
  const dimension = only ?? shown[0] ?? shown[1] ?? 2;
  const odd = shown.findIndex((found) => found && found !== dimension);
  if (odd >= 0) {
    const other = only ? `this program works only in ${only}D` : `${paths[0]} is ${dimension}D`;
    throw new MeshloomError('INVALID_GEOMETRY', `${paths[odd]} is ${shown[odd]}D, but ${other}`);
  }
  const asked = 'cells' in targets ? targets : pointsOf(targets, dimension);
  if ('cells' in data) return [data, asked];
  if (data.width <= dimension) {
    fail(data, 0, `expected ${dimension} coordinates and at least one value, but the row has ${data.width} numbers`);
  }
  return [{ ...pointsOf(data, dimension), values: columnsOf(data, dimension, data.width) }, asked];
}

/** A row for each point: its coordinates, then the fields, in digits that read back exactly. */
export function tableChunks(path: string, { dimension, points }: Points, fields: Field[]): Chunks {
  return rowsIn(/\.csv$/i.test(path) ? 'commas' : 'text')(points.length / dimension, (row, p) => {
    row.reals(points, p, dimension);
    for (const { components, values } of fields) row.reals(values, p, components);
  });
}
