/** How the faults of sizes and metrics are put to the user: by their line, row, field or place. */
import { refuseOption } from '../errors.js';
import type { Source } from '../geometry/geometry.js';
import type { Mesh } from '../mesh/mesh.js';

interface FromFile {
  source?: Source;
}

export const placeText = (place: ArrayLike<number>): string =>
  `(${Array.from(place, (x) => Number(x.toPrecision(9))).join(', ')})`;

/** The start of a message about a mesh, a geometry or a table. */
export const fileOf = ({ source }: FromFile): string => (source?.file ? `${source.file}: ` : '');

export function refuseRow(option: 'sizes' | 'metric', { source }: FromFile, row: number, cause: string): never {
  const where = source?.lines ? `${source.file}:${source.lines[row]}` : `${option} has a fault in row ${row}`;
  refuseOption(`${where}: ${cause}`);
}

/** @param need Says how many components are needed, and why. */
export function fieldOf(mesh: Mesh, name: string, components: number, need: string): Float64Array {
  const { fields = {} } = mesh;
  const [quoted, ...known] = [name, ...Object.keys(fields)].map((text) => JSON.stringify(text));
  if (!Object.hasOwn(fields, name)) {
    refuseOption(
      `${fileOf(mesh)}the mesh has no field ${quoted} on its vertices; it has ${known.join(', ') || 'none'}`,
    );
  }
  const found = fields[name].components;
  if (found === components) return fields[name].values;
  refuseOption(`${fileOf(mesh)}the field ${quoted} has ${found} component${found > 1 ? 's' : ''}, and ${need}`);
}
