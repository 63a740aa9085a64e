/**
 * The meshers. Each has a `name`, its `threads`, and `run(model, size, save)`, which times one process. With `save`
 * the mesh is written to the program's `output`. A size means about the same cell count to all of them.
 */
import { existsSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { probe, timed } from './measure.js';
import { offText } from './models.js';

export const BIN = fileURLToPath(new URL('../bin/meshloom.js', import.meta.url));

export const threadsText = (threads) => (threads === 1 ? '1 thread' : `${threads} threads`);

function figures({ seconds, bytes }, cells) {
  if (!(cells > 0)) throw new Error('a run made no cells');
  return { cells, seconds, rate: cells / seconds, bytesPerCell: bytes && bytes / cells };
}

export function meshloom(threads, ...flags) {
  const output = 'meshloom.vtu';
  return {
    name: ['meshloom', ...flags].join(' '),
    threads,
    output,
    async run({ file }, size, save) {
      const options = [...(size ? ['--size', size] : []), ...(save ? ['-o', output] : ['--no-output']), ...flags];
      const done = await timed([process.execPath, BIN, 'mesh', file, '--threads', threads, '--json', ...options]);
      const { cells, phases } = JSON.parse(done.stdout);
      return { ...figures(done, cells), phases };
    },
  };
}

export function tetgen() {
  // Some builds of TetGen abort when asked for their version, so it is only looked for.
  const found = process.env.PATH?.split(delimiter).some((folder) => existsSync(join(folder, 'tetgen')));
  if (!found) return { missing: 'TetGen is skipped: put tetgen on the PATH (apt install tetgen).' };
  return {
    name: 'TetGen',
    peer: true,
    threads: 1,
    output: 'tetgen.1.ele',
    async run({ polyhedron }, size, save) {
      writeFileSync('tetgen.off', offText(polyhedron));
      const done = await timed([
        'tetgen',
        `-pq1.414a${(0.2 * size ** 3).toExponential(6)}${save ? '' : 'NE'}F`,
        'tetgen.off',
      ]);
      return figures(done, Number(done.stdout.match(/Mesh tetrahedra: (\d+)/)?.[1]));
    },
  };
}

/** Each facet is a plane surface, so that Gmsh may divide it as the others do, and fills the same solid. */
function geoText({ points, faces }) {
  const lines = new Map();
  const lineOf = (a, b) => {
    if (a > b) return -lineOf(b, a);
    const ends = `${a + 1}, ${b + 1}`;
    if (!lines.has(ends)) lines.set(ends, lines.size + 1);
    return lines.get(ends);
  };
  const loops = faces.map((face) => face.map((a, i) => lineOf(a, face[(i + 1) % face.length])));
  return [
    'Geometry.AutoCoherence = 0;',
    ...points.map((point, i) => `Point(${i + 1}) = {${point}};`),
    ...[...lines].map(([ends, line]) => `Line(${line}) = {${ends}};`),
    ...loops.map((loop, i) => `Curve Loop(${i + 1}) = {${loop}}; Plane Surface(${i + 1}) = {${i + 1}};`),
    `Surface Loop(1) = {1:${faces.length}}; Volume(1) = {1}; Physical Volume(1) = {1};`,
  ].join('\n');
}

/** The Python module comes first, since it is often newer than a distribution's command. */
function findGmsh() {
  for (const python of ['/usr/bin/python3', 'python3']) {
    const version = probe(
      python,
      '-c',
      'import gmsh; gmsh.initialize(); print(gmsh.option.getString("General.Version"))',
    );
    if (version) return { version, command: [python, '-c', 'import gmsh; gmsh.initialize(); gmsh.open("gmsh.geo")'] };
  }
  return { version: probe('gmsh', '--version'), command: ['gmsh', 'gmsh.geo', '-parse_and_exit'] };
}

export function hxt(threads) {
  const { version, command } = findGmsh();
  if (!version) return { missing: 'Gmsh is skipped: install its Python module or its command (pip install gmsh).' };
  const output = 'gmsh.msh';
  return {
    name: `Gmsh ${version} HXT`,
    peer: true,
    threads,
    output,
    async run({ polyhedron }, size, save) {
      const script = `${geoText(polyhedron)}
General.NumThreads = ${threads}; Mesh.MaxNumThreads3D = ${threads}; Mesh.Algorithm3D = 10; Mesh.Binary = 1;
Mesh.MeshSizeMin = ${0.75 * size}; Mesh.MeshSizeMax = ${0.75 * size};
Mesh 3;
Printf("tetrahedra: %.0f", Mesh.NbTetrahedra);
${save ? `Save "${output}";` : ''}
`;
      writeFileSync('gmsh.geo', script);
      const done = await timed(command);
      return figures(done, Number(done.stdout.match(/tetrahedra: (\d+)/)?.[1]));
    },
  };
}

const PILOT_CELLS = 150000;
const pilots = new Map();

/** The size at which a program makes about so many cells, scaled from a few small runs. */
export async function sizeFor(program, model, cells) {
  const { dimension, volume, leastCells } = model;
  // A pilot must be fine enough for the size to rule, rather than the geometry's own features.
  const aim = Math.min(cells, Math.max(PILOT_CELLS, 8 * leastCells));
  const key = JSON.stringify([program.name, model.file, aim]);
  if (!pilots.has(key)) {
    let size = (((dimension === 2 ? 2.3 : 9) * volume) / aim) ** (1 / dimension);
    for (let tries = 0; tries < 3; tries++) {
      const excess = (await program.run(model, size)).cells / aim;
      size *= excess ** (1 / dimension);
      if (Math.abs(excess - 1) < 0.2) break;
    }
    pilots.set(key, size);
  }
  return pilots.get(key) * (aim / cells) ** (1 / dimension);
}
