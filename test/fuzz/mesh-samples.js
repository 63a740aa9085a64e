/** Small valid meshes in every format: some as we write them, and some as other programs do. */
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { conformMesh, writeMesh } from '../../dist/src/index.js';
import { scratch } from '../support/files.js';
import { grid } from '../support/grids.js';
import { rawMesh } from '../support/mixed-meshes.js';
import { MESH_TEXTS, packed, vtu } from '../support/samples.js';

function withData(raw) {
  const mesh = conformMesh(raw);
  const heat = { components: 1, values: mesh.points.slice(0, mesh.points.length / mesh.dimension) };
  return { ...mesh, fields: { heat }, names: { regions: { 1: 'steel' }, boundaries: { 1: 'inlet' } } };
}

export const [TRIANGLES, TETRAHEDRA] = [withData(grid(2, 2)), withData(grid(3, 1))];
const QUADS = withData(rawMesh({ dimension: 2, mixed: true }));
const CURVED = withData(rawMesh({ dimension: 2, mixed: true, secondOrder: true }));
const MIXED = withData(rawMesh({ dimension: 3, mixed: true }));
const PERIODIC = withData({
  ...grid(2, 1),
  boundary: { faces: [0, 2, 1, 3], tags: [2, 3] },
  periodic: [{ tags: [2, 3], transform: [1, 0, 0, 1, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1] }],
});
/** With a vertex inside, whose move can leave cells flat. */
const BLOCK = conformMesh(grid(3, 2));

/** The files in a folder by name, with one of them first. */
export function filesIn(folder, first) {
  return Object.fromEntries([first, ...readdirSync(folder)].map((name) => [name, readFileSync(join(folder, name))]));
}

async function written(name, format, ...meshes) {
  const samples = [];
  for (const mesh of meshes) {
    const folder = scratch();
    await writeMesh(join(folder, name), mesh, { format });
    samples.push(filesIn(folder, name));
  }
  return samples;
}

const foreign = (name) => ({ [name]: MESH_TEXTS[name] });
const big = (Type, numbers) => packed(Type, numbers, true);
const fortranRecord = (...parts) => {
  const length = big(Int32Array, [Buffer.concat(parts).length]);
  return Buffer.concat([length, ...parts, length]);
};

/** A run of zeros is one literal zero and a copy of it; the rest are literals. */
function lz4(bytes) {
  const literals = (part, copy) => [
    ...(part.length < 15 ? [(part.length << 4) | copy] : [0xf0 | copy, part.length - 15]),
    ...part,
  ];
  const at = bytes.indexOf(Buffer.alloc(5));
  if (at < 0) return Buffer.from(literals(bytes, 0));
  return Buffer.from([...literals(bytes.subarray(0, at + 1), 0), 1, 0, ...literals(bytes.subarray(at + 5), 0)]);
}

function lz4Vtu() {
  let data = Buffer.alloc(0);
  const array = (type, name, values) => {
    const [bytes, offset] = [big(globalThis[`${type}Array`], values), data.length];
    data = Buffer.concat([data, big(Int32Array, [1, bytes.length, 0, lz4(bytes).length]), lz4(bytes)]);
    return `<DataArray type="${type}" Name="${name}" format="appended" offset="${offset}"/>`;
  };
  const text = vtu(
    array,
    'byte_order="BigEndian" compressor="vtkLZ4DataCompressor"',
    '<AppendedData encoding="raw">_@</AppendedData>',
  );
  const [head, tail] = text.split('@').map((part) => Buffer.from(part));
  return Buffer.concat([head, data, tail]);
}

const PARTITIONED = MESH_TEXTS['v4.msh'].replace(
  '$Nodes',
  '$PartitionedEntities\n2\n1\n5 1\n0 0 1 0\n3 2 1 1 1 0 0 0 1 1 0 1 3 0\n$EndPartitionedEntities\n$Nodes',
);
const LINKED = `${MESH_TEXTS['v2.msh']}$Periodic\n1\n1 1 2\n2\n10 40\n20 2000000000\n$EndPeriodic\n`;
const ATTRIBUTES = `${MESH_TEXTS['v5.vtk']}POINT_DATA 4\nVECTORS a%20b float\n1 0 0 1 0 0 1 0 0 1 0 0
TEXTURE_COORDINATES t 1 float\n0 1 2 3\nCOLOR_SCALARS c 1\n0 1 0 1\nLOOKUP_TABLE l 1\n0 0 0 1\n`;
const SECTIONS = MESH_TEXTS['deck.inp'].replace(
  '*Step',
  '*Element, type=T2D2,\nelset=rim\n13, 6, 7\n*Elset, elset=both\nP.region_3, P.12\n*Solid Section, elset=region_3\n1.\n*Include, input=b\n*Step',
);
const ZONE = `%\nNZONE= 1\nNDIME=2\nNELEM= 1 % one\n9 0 1 2 3 0\nNPOIN= 4 4\n0 0 0\n1 0 1\n1 1\n0 1\nNMARK= 1
MARKER_TAG= far field\nMARKER_ELEMS= 1\n3 0 1\nFFD_NBOX= 1\n0 0\n`;
const VGRID = {
  'a.cogsg': Buffer.concat([
    fortranRecord(big(Int32Array, '0 2 5 5 0 0 0 0  1 2  2 3  3 4  4 5')),
    fortranRecord(big(Float64Array, '0 1 0 0 2  0 0 2 0 2  0 0 0 3 2')),
  ]),
  'a.bc': '1 3 1 1\nTriangle Patch Nodes\n1 5 1 2 3\n',
};
const UGRID_RECORDS = Buffer.concat([
  fortranRecord(big(Int32Array, '4 1 0 1 0 0 0')),
  fortranRecord(big(Float32Array, '0 0 0 1 0 0 0 1 0 0 0 1'), big(Int32Array, '1 2 3 7 1 2 3 4')),
]);

export const meshSamples = async () => ({
  gmsh22: [foreign('v2.msh'), { 'a.msh': LINKED }, ...(await written('a.msh', 'gmsh22', PERIODIC, CURVED, TETRAHEDRA))],
  'gmsh22-binary': await written('a.msh', 'gmsh22-binary', PERIODIC, MIXED),
  gmsh41: [foreign('v4.msh'), { 'a.msh': PARTITIONED }, ...(await written('a.msh', 'gmsh41', PERIODIC, MIXED))],
  'gmsh41-binary': await written('a.msh', 'gmsh41-binary', PERIODIC, TETRAHEDRA),
  'vtu-text': [foreign('text.vtu'), ...(await written('a.vtu', 'vtu-text', CURVED, TETRAHEDRA))],
  'vtu-raw': await written('a.vtu', 'vtu', QUADS, TETRAHEDRA),
  'vtu-base64': await written('a.vtu', 'vtu-base64', QUADS),
  'vtu-zlib': await written('a.vtu', 'vtu-zlib', QUADS),
  'vtu-lz4': [{ 'a.vtu': lz4Vtu() }],
  'vtk-text': [foreign('v5.vtk'), { 'a.vtk': ATTRIBUTES }, ...(await written('a.vtk', 'vtk', CURVED, MIXED))],
  'vtk-binary': await written('a.vtk', 'vtk-binary', QUADS, TETRAHEDRA),
  'grummp-2d': [
    foreign('grummp.mesh'),
    ...(await written('a.mesh', 'grummp-mesh', QUADS)),
    ...(await written('a.grmesh', 'grummp-grmesh', TRIANGLES)),
  ],
  'grummp-3d': [
    ...(await written('a.vmesh', 'grummp-vmesh', TETRAHEDRA)),
    ...(await written('a.grvmesh', 'grummp-grvmesh', {
      ...conformMesh({ ...TETRAHEDRA, regions: [1, 1, 1, 2, 2, 2] }),
    })),
  ],
  'medit-text': [foreign('medit.mesh'), ...(await written('a.mesh', 'medit', TRIANGLES, MIXED, BLOCK))],
  'medit-binary': await written('a.meshb', 'medit-binary', QUADS, TETRAHEDRA),
  'node-ele': await written(
    'a.node',
    'node',
    TRIANGLES,
    TETRAHEDRA,
    withData(rawMesh({ dimension: 2, secondOrder: true })),
  ),
  su2: [{ 'a.su2': ZONE }, ...(await written('a.su2', 'su2', TRIANGLES, MIXED))],
  'ugrid-text': [foreign('plane.ugrid'), ...(await written('a.ugrid', 'ugrid', MIXED, TETRAHEDRA))],
  'ugrid-binary': [
    { 'a.ugrid': UGRID_RECORDS },
    ...(await written('a.b8.ugrid', 'ugrid-b8', MIXED)),
    ...(await written('a.lb8.ugrid', 'ugrid-lb8', TETRAHEDRA)),
  ],
  abaqus: [foreign('deck.inp'), { 'a.inp': SECTIONS }, ...(await written('a.inp', 'abaqus', CURVED, TETRAHEDRA))],
  freefem: [
    foreign('freefem.msh'),
    { 'a.msh': '5 2 1\n0 0 0 1\n1 0 0 1\n0 1 0 1\n0 0 1 1\n1 1 1 1\n1 2 3 4 3\n2 3 4 5 4\n1 2 3 7\n' },
  ],
  vgrid: [VGRID],
});
