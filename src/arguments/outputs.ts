/** What a caller gives to be written. Writers copy its arrays' bytes, so nothing is mended here, only refused. */
import type { Faults } from '../errors.js';
import type { TagNames } from '../geometry/geometry.js';
import { cannotWrite } from '../io/files.js';
import { flawOf } from '../mesh/conform/intake.js';
import type { Faces, Mesh, PeriodicLink } from '../mesh/mesh.js';
import { exactly, fitted, listOf, optional, record, storedAs, tableOf, text } from './forms.js';
import { LAYOUT, LINK, RAW_MESH } from './inputs.js';

const FACES = record<Faces>({ faces: exactly(Int32Array), layout: LAYOUT, tags: exactly(Int32Array) });

const MESH = record<Mesh>({
  ...RAW_MESH,
  points: exactly(Float64Array),
  cells: exactly(Int32Array),
  regions: exactly(Int32Array),
  boundary: FACES,
  interfaces: FACES,
  names: record<TagNames>({ regions: tableOf(text), boundaries: tableOf(text) }),
  periodic: optional(listOf(record<PeriodicLink>({ ...LINK, pairs: storedAs(Int32Array) }))),
});

const FAULTS = record<Faults>({
  points: storedAs(Float64Array),
  triangles: storedAs(Int32Array),
  edges: storedAs(Int32Array),
});

/** The first item that is not from `low` to `high`, in words. */
function strayIn(name: string, items: Int32Array | Float64Array, low: number, high: number): string | undefined {
  for (let i = 0; i < items.length; i++) {
    if (items[i] >= low && items[i] <= high) continue;
    const range =
      items instanceof Float64Array ? 'finite' : high < Infinity ? `from ${low} to ${high}` : `at least ${low}`;
    return `${name}[${i}] must be ${range}, not ${items[i]}`;
  }
}

function strayInMesh({
  dimension,
  points,
  cells,
  regions,
  boundary,
  interfaces,
  periodic = [],
}: Mesh): string | undefined {
  if (!cells.length || !boundary.tags.length) return 'the mesh must have cells and outer faces';
  if (periodic.some(({ pairs }) => pairs.length % 2)) return 'the pairs of a periodic link must have an even length';
  const last = points.length / dimension - 1;
  return [
    strayIn('mesh.points', points, -Number.MAX_VALUE, Number.MAX_VALUE),
    strayIn('mesh.cells', cells, 0, last),
    strayIn('mesh.regions', regions, 1, Infinity),
    strayIn('mesh.boundary.faces', boundary.faces, 0, last),
    strayIn('mesh.boundary.tags', boundary.tags, 1, Infinity),
    strayIn('mesh.interfaces.faces', interfaces.faces, 0, last),
    strayIn('mesh.interfaces.tags', interfaces.tags, 0, Infinity),
    ...periodic.map(({ pairs }, i) => strayIn(`mesh.periodic[${i}].pairs`, pairs, 0, last)),
  ].find(Boolean);
}

export function meshToWrite(path: string, value: Mesh): Mesh {
  const mesh = fitted('mesh', MESH, value, (cause) => {
    throw cannotWrite(path, `${cause}; conformMesh makes a finished mesh, with typed arrays`);
  });
  const flaw = flawOf(mesh) ?? strayInMesh(mesh);
  if (flaw) throw cannotWrite(path, flaw);
  return mesh;
}

export function faultsToWrite(path: string, value: Faults): Faults {
  const refuse = (cause: string): never => {
    throw cannotWrite(path, cause);
  };
  const { points, triangles, edges } = fitted('faults', FAULTS, value, refuse);
  if (points.length % 3 || triangles.length % 3 || edges.length % 2) {
    refuse('faults must have three numbers for each point and each triangle, and two for each edge');
  }
  const last = points.length / 3 - 1;
  const stray = strayIn('faults.triangles', triangles, 0, last) ?? strayIn('faults.edges', edges, 0, last);
  return stray ? refuse(stray) : { points, triangles, edges };
}
