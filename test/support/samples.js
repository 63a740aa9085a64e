/** Small valid files for every reader, and a fuzzer that damages them. */
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import * as assert from 'uvu/assert';
import { conformMesh, meshFormats, readGeometry, readMesh, writeMesh } from '../../dist/src/index.js';
import { scratch } from './files.js';
import { grid } from './grids.js';
import { rawMesh } from './mixed-meshes.js';
import { dice, mutated, pick, resultOrRefusal } from './mutations.js';

export const vtu = (array, attributes = '', tail = '') => `<?xml version="1.0"?><!-- a > b -->
<VTKFile type="UnstructuredGrid" ${attributes}><UnstructuredGrid><Piece NumberOfPoints="4" NumberOfCells='3'>
<Points>${array('Float32', 'p" NumberOfComponents="3', [0, 0, 0, 1.0, 0, 0, 1, 1, 0, 0, 1, 0])}</Points>
<Cells>${array('Int32', 'connectivity', [0, 1, 2, 0, 2, 3, 0, 1])}${array('Int32', 'offsets', [3, 6, 8])}
${array('Int32', 'types', [5, 7, 3])}</Cells><CellData>${array('Float32', 'MaterialId', [3, 4, 7])}</CellData>
</Piece></UnstructuredGrid>${tail}</VTKFile>`;

/** The unit square in regions 3 and 4, with tag 7 on its foot, as other programs write it. */
export const MESH_TEXTS = {
  'v2.msh': `$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Notes\n# any\n$EndNotes\n$Nodes\n4\n40 0 1 0\n10 0 0 0\n20 1.0 0 0
2000000000 1 1 0\n$EndNodes\n$Elements\n4\n1 1 2 7 1 10 20\n2 2 4 3 1 1 2 10 20 2000000000
3 2 2 9 1 10 20 2000000000\n4 2 2 4 2 10 2000000000 40\n$EndElements\n`,
  'v4.msh': `$MeshFormat\n4.1 0 8\n$EndMeshFormat\n$Entities\n1 1 2 0\n1 0 0 0 0\n1 0 0 0 1 0 0 1 -7 2 1 -1
1 0 0 0 1 1 0 1 3 0\n2 0 0 0 1 1 0 2 4 9 0\n$EndEntities\n$Nodes\n2 4 1 4\n1 1 1 2\n2\n1\n1.0 0 0 1\n0 0 0 0\n2 1 0 2\n3\n4
1 1 0\n0 1 0\n$EndNodes\n$Elements\n3 3 1 3\n1 1 1 1\n1 1 2\n2 1 2 1\n2 1 2 3\n2 2 2 1\n3 1 3 4\n$EndElements\n`,
  'freefem.msh': '4 2 1\n0 0 1\n1.0 0 1\n1 1 0\n0 1 0\n1 2 3 3\n1 3 4 4\n1 2 7\n',
  'medit.mesh': `# a comment\nMeshVersionFormatted 1\nDimension\n2\nVertices 4\n0 0 0\n1.0 0 0\n1 1 0\n0 1 0\nCorners\n1\n1
Triangles\n2\n1 2 3 3\n1 3 4 4\nEdges\n1\n1 2 7\nEnd\n`,
  'grummp.mesh': '2 5 1 4\n0 0 2\n1.0 0 2\n1 1\n0 1\n-7 0 1 0\n0 -1 1 2\n1 0 0 2\n1 -1 2 3\n1 -1 3 0\n0 7 0 1\n3\n4\n',
  'v5.vtk': `# vtk DataFile Version 5.1\n\nASCII\nDATASET POLYDATA\nFIELD FieldData 1\nunit 1 1 string\nm\nPOINTS 4 float
0 0 0 1.0 0 0 1 1 0 0 1 0\nMETADATA\nINFORMATION 0\n\nLINES 2 2\nOFFSETS vtktypeint64\n0 2\nCONNECTIVITY vtktypeint64\n0 1
POLYGONS 3 6\nOFFSETS vtktypeint64\n0 3 6\nCONNECTIVITY vtktypeint64\n0 1 2 0 2 3\nCELL_DATA 3\nSCALARS region int
LOOKUP_TABLE default\n7 3 4\n`,
  'text.vtu': vtu((type, name, values) => `<DataArray type="${type}" Name="${name}">${values.join(' ')}</DataArray>`),
  'plane.ugrid': '4 2 0 0 0 0 0\n0 0 0\n1.0 0 0\n1 1 0\n0 1 0\n1 2 3\n1 3 4\n3\n4\n0\n1\n1 2 7\n',
  'deck.inp': `*Heading\nA plate\n** note\n*Part, name=P\n*Node\n5, 0., 0.\n6, 1.0, 0.\n7, 1., 1.\n9, 0., 1.
*Element, type=CPE3H\n11, 5, 6, 7\n** note\n12, 5, 7,\n9\n*Elset, elset=region_3\n11,\n*Elset, elset=region_4, generate
12, 12, 1\n*End Part\n*Elset, elset=_foot, internal\n11\n*Surface, type=ELEMENT, name=boundary_7\n_foot, S1\n*Step\n`,
};

const CORNERS = '0 0 0\n1.5 0 0\n0 2 0\n0 0 -0.25\n';
const SIDES = ['0 1 2', '0 3 1', '1 3 2', '2 3 0'];
const sides = (start, end = '') => SIDES.map((side) => `${start}${side}${end}\n`).join('');
const NODES = '4 3 1 1\n0 0 0 0 5 1\n1 1.5 0 0 5 1\n2 0 2 0 5 1\n3 0 0 -0.25 5 1\n';
const plyHeader = (format) => `ply\nformat ${format} 1.0\nelement vertex 4\nproperty float x\nproperty float y
property float z\nelement face 4\nproperty list int int vertex_indices\nelement edge 0\nproperty int a\nend_header\n`;
const numbersIn = (text) => text.trim().split(/\s+/).map(Number);
const packed = (Type, text) => Buffer.from(Type.from(numbersIn(text)).buffer);

const GEOMETRIES = {
  'curves.bdry': `9 6\n0 0\n4 0\n4 4\n0 4\n2 2\n3 5\n1 5\n-0.5 3\n-0.5 1\npolyline r 1 b 1 2 0 1\narc r 1 b 2 3.5 1 2
bezier r 1 b 3 2 3 5 6\nspline r 1 b 4 4 3 7 8 0\ncircle b 5 r 1 0.5 4\nvertex r 1 r 1 4\n`,
  'solid.bdry': `7 5\n${CORNERS}0.1 0.1 0\n0.5 0.1 0\n0.1 0.5 0\n${sides('polygon b 1 r 1 3 ').replace('\n', '\ncontains polygon b 2 r 1 3 4 5 6\n')}`,
  'polygons.smesh': `poly 4 4\n${CORNERS}multipoly 1\n${sides('3 ', ' 7')}`,
  'edges.smesh': `edge 4 6 1 4\n${CORNERS}0 1 0 1\n0 2 1 2\n0 3 2 0\n1 3 0 3\n1 2 3 1\n2 3 3 2\n0 5\n`,
  'tetgen.smesh': `${NODES}4 1\n${sides('3 ', ' 2')}0\n1\n1 0.1 0.1 -0.1 3 -1\n`,
  'solid.poly': `${NODES}4 1\n${sides('1 0 2\n3 ')}0\n0\n`,
  'flat.poly':
    '4 2 0 1\n1 0 0 1\n2 1.5 0 1\n3 1 1 1\n4 0 1 1\n4 1\n1 1 2 7\n2 2 3 7\n3 3 4 0\n4 4 1 2\n1\n1 5 5\n1\n1 0.5 0.5 2 0.1\n',
  'points.node': '3 2 0 0\n1 0 0\n2 1.5 0\n3 0 1\n',
  'a.off': `OFF\n4 4 0\n${CORNERS}${sides('3 ', ' 255 0 0')}`,
  'a.obj': `${CORNERS.replace(/^(?=.)/gm, 'v ')}g top\nf 1/1 2/1 3/1\no rest\nf -4 -1 -3\nf 2//1 4//1 3//1\nf 3 4 1\n`,
  'text.ply': plyHeader('ascii') + CORNERS + sides('3 '),
  'binary.ply': Buffer.concat([
    Buffer.from(plyHeader('binary_little_endian')),
    packed(Float32Array, CORNERS),
    packed(Int32Array, sides('3 ')),
  ]),
};

const bigEndian = (text) => packed(Int32Array, text).swap32();
const VGRID = {
  'a.cogsg': Buffer.concat([
    bigEndian('48 0 1 4 4 0 0 0 0 1 2 3 4 48 96'),
    packed(Float64Array, '0 1 0 0 0 0 2 0 0 0 0 3').swap64(),
    bigEndian('96'),
  ]),
  'a.bc': '1 3 1 1\nTriangle Patch Nodes\n1 5 1 2 3\n',
};

/** Each has a `folder` of its own, the `path` to name, and its `read` function. */
export async function samples() {
  const sample = (name, files, read, label = name) => {
    const folder = scratch(files);
    return { label, folder, path: join(folder, name), read };
  };
  const all = [
    ...Object.entries(MESH_TEXTS).map(([name, text]) => sample(name, { [name]: text }, readMesh)),
    ...Object.entries(GEOMETRIES).map(([name, text]) => sample(name, { [name]: text }, readGeometry)),
    sample('a.cogsg', VGRID, readMesh),
  ];
  for (const { name, suffixes, reads } of meshFormats().filter(({ writes }) => writes)) {
    const dimension = /grummp-(gr)?mesh/.test(name) ? 2 : 3;
    const mesh = /vmesh|node|gmsh22/.test(name) ? grid(dimension, 1) : conformMesh(rawMesh({ dimension, mixed: true }));
    const fields = { heat: { components: 1, values: mesh.points.slice(0, mesh.points.length / dimension) } };
    const names = { regions: { 1: 'steel' }, boundaries: { 1: 'inlet' } };
    all.push(sample(`a${suffixes[0]}`, {}, reads ? readMesh : readGeometry, name));
    await writeMesh(all.at(-1).path, { ...mesh, fields, names }, { format: name });
  }
  return all;
}

const [MOST_BYTES, MOST_MICROSECONDS] = [2 ** 25, 2e6];

/** Reads one damaged copy of a sample, which must take little memory and time. */
export async function readDamaged({ label, folder, path, read }, seed) {
  const roll = dice(seed);
  const file = join(folder, pick(roll, readdirSync(folder)));
  const sound = readFileSync(file);
  writeFileSync(file, mutated(roll, sound));
  const [held, began] = [process.memoryUsage().arrayBuffers, process.cpuUsage()];
  try {
    const result = await resultOrRefusal(read(path), `${label}, seed ${seed}`);
    assert.ok(process.memoryUsage().arrayBuffers - held < MOST_BYTES, `${label}, seed ${seed}: memory`);
    assert.ok(process.cpuUsage(began).user < MOST_MICROSECONDS, `${label}, seed ${seed}: time`);
    assert.ok(result?.points.every(Number.isFinite) ?? true, `${label}, seed ${seed}: coordinates`);
    return result;
  } finally {
    writeFileSync(file, sound);
  }
}
