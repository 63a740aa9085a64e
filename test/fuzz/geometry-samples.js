/** Small valid geometries in every format. Each sample is its files by name, and the first is the one to open. */
import { packed } from '../support/samples.js';

const TETRAHEDRON = '0 0 0\n1.5 0 0\n0 2 0\n0 0 -1.25\n';
const TRIANGLES = ['0 1 2', '0 3 1', '1 3 2', '2 3 0'];
const CUBE = '0 0 0\n2 0 0\n2 2 0\n0 2 0\n0 0 2\n2 0 2\n2 2 2\n0 2 2\n';
const SQUARES = ['0 3 2 1', '4 5 6 7', '0 1 5 4', '1 2 6 5', '2 3 7 6', '3 0 4 7'];
/** Three more points, on the cube's foot. */
const INLAY = '0.5 0.5 0\n0.5 1.5 0\n1.5 0.5 0\n';

const rows = (list, start, end = '') => list.map((row) => `${start}${row}${end}\n`).join('');
const linesOf = (text) => text.trim().split('\n');
const numbered = (text, end = '') =>
  rows(
    linesOf(text).map((row, i) => `${i} ${row}`),
    '',
    end,
  );

const cornersOf = (triangle, points) => triangle.split(' ').map((v) => linesOf(points)[v]);
const solid = (name, triangles, points = TETRAHEDRON) => {
  const facets = triangles.map((triangle) => rows(cornersOf(triangle, points), 'vertex '));
  return `solid ${name}\n${rows(facets, 'facet normal 0 0 1\nouter loop\n', 'endloop\nendfacet')}endsolid ${name}\n`;
};
const binaryStl = (triangles, points) =>
  Buffer.concat([
    Buffer.alloc(80, 'solid '),
    packed(Int32Array, [triangles.length]),
    ...triangles.flatMap((one) => [packed(Float32Array, `0 0 1 ${cornersOf(one, points).join(' ')}`), Buffer.alloc(2)]),
  ]);
const halves = ([a, b, c, d]) => [`${a} ${b} ${c}`, `${a} ${c} ${d}`];

const plyHeader = (format, points, faces) => `ply\nformat ${format} 1.0\ncomment a\nelement vertex ${points}
property float x\nproperty float y\nproperty float z\nelement ${faces}\nproperty list int int vertex_indices
element edge 0\nproperty int a\nend_header\n`;
const binaryPly = (order) =>
  Buffer.concat([
    Buffer.from(plyHeader(`binary_${order}_endian`, 8, 'face 6')),
    packed(Float32Array, CUBE, order === 'big'),
    packed(Int32Array, rows(SQUARES, '4 '), order === 'big'),
  ]);

const NODES = `4 3 1 1\n${numbered(TETRAHEDRON, ' 5 1')}`;
const FRAME = '0 0\n4 0\n4 4\n0 4\n1 1\n2 1\n1 2\n3 3\n';
const FRAME_SEGMENTS = `7 1\n${numbered('0 1 7\n1 2 7\n2 3 0\n3 0 2\n4 5 3\n5 6 3\n6 4 3')}`;

const TEXTS = {
  'stl-text': [{ 'a.stl': solid('top', TRIANGLES.slice(0, 1)) + solid('the rest', TRIANGLES.slice(1)) }],
  off: [
    { 'a.off': `OFF\n4 4 0\n${TETRAHEDRON}${rows(TRIANGLES, '3 ', ' 255 0 0')}` },
    { 'a.off': `COFF8 6 12 # a cube\n${CUBE}${rows(SQUARES, '4 ')}` },
    { 'a.off': `OFF\n9 6 0\n${CUBE}1 0 0\n5 0 3 2 1 8\n5 0 8 1 5 4\n${rows([SQUARES[1], ...SQUARES.slice(3)], '4 ')}` },
  ],
  obj: [
    {
      'a.obj': `${rows(linesOf(TETRAHEDRON), 'v ')}g top\nf 1/1 2/1 3/1\no rest\nf -4 -1 -3\nf 2//1 4//1 \\\n3//1\nf 3 4 1\n`,
    },
    {
      'a.obj': `mtllib a\n${rows(linesOf(CUBE), 'v ')}vn 0 0 1\ns off\nl 1 2\n${rows(SQUARES, 'f ').replace(/\d/g, (v) => +v + 1)}`,
    },
  ],
  'ply-text': [
    { 'a.ply': plyHeader('ascii', 8, 'face 6') + CUBE + rows(SQUARES, '4 ') },
    { 'a.ply': `${plyHeader('ascii', 4, 'tristrips 1')}${TETRAHEDRON}7 0 1 2 3 0 1 -1\n` },
  ],
  'bdry-2d': [
    {
      'a.bdry': `9 6\n0 0\n4 0\n4 4\n0 4\n2 2\n3 5\n1 5\n-0.5 3\n-0.5 1\npolyline r 1 b 1 2 0 1\narc r 1 b 2 3.5 1 2
bezier r 1 b 3 2 3 5 6\nspline r 1 b 4 4 3 7 8 0\ncircle b 5 r 1 0.5 4\n`,
    },
    {
      'a.bdry': `8 7 1\n${FRAME}polyline r 1 b 1 2 0 1\npolyline r 1 b 2 2 1 2\npolyline r 1 b 3 2 2 3\npolyline r 1 b 4 2 3 0
longarc r 2 r 1 0.6 5 4\npolyline r 2 r 1 2 4 5\nvertex r 1 r 1 7\nperiodic 2 4\n`,
    },
  ],
  'bdry-3d': [
    {
      'a.bdry': `11 7\n${CUBE}${INLAY}${rows(SQUARES, 'polygon r 1 b 1 4 ').replace('\n', '\ncontains polygon r 1 b 2 3 8 9 10\n')}`,
    },
    {
      'a.bdry': `12 10\n${CUBE}${INLAY}1 1 1\n${rows(SQUARES, 'polygon r 1 b 1 4 ').replace('\n', '\nsubtract polygon 3 8 9 10\n')}${rows(['8 9 11', '9 10 11', '10 8 11'], 'polygon r 1 b 2 3 ')}`,
    },
  ],
  'smesh-polygons': [
    { 'a.smesh': `poly 4 4\n${TETRAHEDRON}${rows(TRIANGLES, '3 ', ' 7')}` },
    {
      'a.smesh': `poly 11 6\n${CUBE}${INLAY}multipoly 2\n${rows(SQUARES, '4 ', ' 1').replace('\n', '\n3 8 9 10 2\n')}`,
    },
  ],
  'smesh-edges': [
    { 'a.smesh': `edge 4 6 1 4\n${TETRAHEDRON}0 1 0 1\n0 2 1 2\n0 3 2 0\n1 3 0 3 2\n1 2 3 1\n2 3 3 2\n0 5\n` },
  ],
  'smesh-tetgen': [
    { 'a.smesh': `${NODES}4 1\n${rows(TRIANGLES, '3 ', ' 2')}0\n1\n1 0.1 0.1 -0.1 3 -1\n` },
    { 'a.smesh': `0 3 0 0\n7 0\n${rows(SQUARES, '4 ')}4 0 2 6 4\n0\n`, 'a.node': `8 3 0 0\n${numbered(CUBE)}` },
  ],
  'poly-2d': [
    { 'a.poly': `8 2 0 1\n${numbered(FRAME, ' 1')}${FRAME_SEGMENTS}1\n1 1.2 1.2\n1\n1 0.5 0.5 2 1.5\n` },
    { 'a.poly': `0 2 0 0\n${FRAME_SEGMENTS}0\n`, 'a.node': `8 2 0 0\n${numbered(FRAME)}` },
  ],
  'poly-3d': [
    { 'a.poly': `${NODES}4 1\n${rows(TRIANGLES, '1 0 2\n3 ')}0\n1\n1 0.1 0.1 -0.1 3 0.5\n` },
    {
      'a.poly': `12 3 0 0\n${numbered(`${CUBE}${INLAY}1 1 1`)}9 0\n2 1\n4 ${SQUARES[0]}\n3 8 9 10\n1 0.7 0.7 0
${rows(SQUARES.slice(1), '1\n4 ')}${rows(['8 9 11', '9 10 11', '10 8 11'], '1\n3 ')}1\n1 5 5 5\n`,
    },
  ],
  'node-points': [{ 'a.node': `8 2 0 0\n${numbered(FRAME)}` }],
};

export const GEOMETRY_SAMPLES = {
  ...TEXTS,
  'stl-binary': [
    { 'a.stl': binaryStl(TRIANGLES, TETRAHEDRON) },
    {
      'a.stl': binaryStl(
        SQUARES.flatMap((square) => halves(square.split(' '))),
        CUBE,
      ),
    },
  ],
  'ply-binary': [{ 'a.ply': binaryPly('little') }, { 'a.ply': binaryPly('big') }],
};
