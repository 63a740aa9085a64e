/** The geometries that are meshed. */
import { writeFileSync } from 'node:fs';
import { basename } from 'node:path';
import { checkMesh, generate, readGeometry } from '../dist/src/index.js';
import { sum } from './measure.js';

const range = (length) => Array.from({ length }, (_, i) => i);
const chunks = (flat, n) => range(flat.length / n).map((i) => range(n).map((k) => flat[n * i + k]));

export function offText({ points, faces }) {
  const records = [[points.length, faces.length, 0], ...points, ...faces.map((face) => [face.length, ...face])];
  return `OFF\n${records.map((record) => record.join(' ')).join('\n')}\n`;
}

/** The area or volume of a mesh, from its `checkMesh` report. */
export const volumeOf = ({ regions }) => sum(regions.map(({ size }) => size));

/** A solid as bare polygons, which is how the peers get it; undefined if they cannot describe it. */
function polyhedronOf({ dimension, points, facets = [], triangles = [] }) {
  if (dimension === 2 || facets.some(({ loops }) => loops.length > 1)) return undefined;
  return { points: chunks(points, 3), faces: [...facets.map(({ loops }) => loops[0]), ...chunks(triangles, 3)] };
}

/** A geometry file, with what its coarsest mesh tells of it. */
export async function loadModel(file, name = basename(file)) {
  const geometry = await readGeometry(file);
  const coarsest = await checkMesh(await generate(geometry, { renumber: false }));
  const { dimension, cells: leastCells } = coarsest;
  return { file, name, dimension, leastCells, volume: volumeOf(coarsest), polyhedron: polyhedronOf(geometry) };
}

/** A closed ring of about so many triangles, whose tube swells five times on the way round. */
export function ring(triangles) {
  const across = Math.max(4, Math.round(Math.sqrt(triangles / 5)));
  const along = Math.max(10, Math.round(triangles / 2 / across));
  const vertex = (i, j) => (i % along) * across + (j % across);
  const points = [];
  const faces = [];
  for (const i of range(along)) {
    for (const j of range(across)) {
      const u = (2 * Math.PI * i) / along;
      const v = (2 * Math.PI * j) / across;
      const tube = 0.4 + 0.06 * Math.sin(5 * u + v);
      const radius = 1 + tube * Math.cos(v);
      points.push([radius * Math.cos(u), radius * Math.sin(u), tube * Math.sin(v)]);
      faces.push([vertex(i, j), vertex(i + 1, j), vertex(i + 1, j + 1)]);
      faces.push([vertex(i, j), vertex(i + 1, j + 1), vertex(i, j + 1)]);
    }
  }
  return { points, faces };
}

const CUBE = `8 6
${range(8)
  .map((corner) => range(3).map((axis) => (corner & (1 << axis) ? 1 : -1)))
  .map((point) => point.join(' '))
  .join('\n')}
polygon r 1 b 1 4 0 2 3 1
polygon r 1 b 1 4 4 5 7 6
polygon r 1 b 1 4 0 1 5 4
polygon r 1 b 1 4 1 3 7 5
polygon r 1 b 1 4 3 2 6 7
polygon r 1 b 1 4 2 0 4 6
`;

const PLATE = `5 5
-2 -1
2 -1
2 1
-2 1
-0.7 0.1
polyline r 1 b 1 5 0 1 2 3 0
circle b 2 r 1 0.4 4
`;

function builtIn(name, file, text) {
  let model;
  return () => {
    writeFileSync(file, text);
    return (model ??= loadModel(file, name));
  };
}

export const cube = builtIn('a cube', 'cube.bdry', CUBE);
export const plate = builtIn('a plate with a hole', 'plate.bdry', PLATE);
export const part = builtIn('a ring of 1,000 facets', 'ring.off', offText(ring(1000)));

/** The user's own model if there is one, or else these. */
export async function modelsFor(own, ...defaults) {
  return own ? [own] : Promise.all(defaults.map((load) => load()));
}
