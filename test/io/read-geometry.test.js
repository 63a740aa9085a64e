import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { readGeometry } from '../../dist/src/io/read-geometry.js';

let folder;
test.before(() => void (folder = mkdtempSync(join(tmpdir(), 'meshloom-'))));
test.after(() => rmSync(folder, { recursive: true }));

function read(name, content, options) {
  writeFileSync(join(folder, name), content);
  return readGeometry(join(folder, name), options);
}

async function refuses(name, content, pattern, code = 'MALFORMED_FILE', options = {}) {
  const error = await read(name, content, options).catch((thrown) => thrown);
  assert.is(error.code, code, `${name}: ${error.message}`);
  assert.match(error.message, pattern);
}

const POINTS = [0, 0, 0, 1.5, 0, 0, 0, 2, 0, 0, 0, -0.25];
const FACES = [0, 1, 2, 0, 3, 1, 1, 3, 2, 2, 3, 0];
const triples = (list) => list.flatMap((_, i) => (i % 3 ? [] : [list.slice(i, i + 3)]));
const rows = (list, start, end = '') =>
  triples(list)
    .map((row, i) => `${start(i)}${row.join(' ')}${end}\n`)
    .join('');
const at = (points, indices) => [...indices].flatMap((i) => [...points.slice(3 * i, 3 * i + 3)]);
const cornersOf = ({ points, triangles, facets }) => at(points, triangles ?? facets.flatMap(({ loops }) => loops[0]));
const fromOne = FACES.map((i) => i + 1);

const facet = (face) => `facet normal 0 0 0\nouter loop\n${rows(at(POINTS, face), () => 'vertex ')}endloop\nendfacet\n`;
const solid = (name, faces) => `solid ${name}\n${triples(faces).map(facet).join('')}endsolid ${name}\n`;
const plyHeader = (format) =>
  `ply\nformat ${format} 1.0\ncomment in C:\\scans\\\nelement vertex 4\nproperty uchar red\nproperty float x\n` +
  'property float y\nproperty float z\nelement face 4\nproperty list uchar int vertex_indices\nend_header\n';

const TEXTS = {
  'a.stl': solid('', FACES),
  'a.off': `OFF\n4 4 0\n${rows(POINTS, () => '')}${rows(FACES, () => '3 ', ' 255 0 0')}`,
  'a.obj': rows(POINTS, () => 'v ') + rows(fromOne, () => 'f '),
  'a.ply': plyHeader('ascii') + rows(POINTS, () => '7 ') + rows(FACES, () => '3 '),
  'a.poly': `4 3 0 0\n${rows(POINTS, (i) => `${i + 1} `)}4 0\n${rows(fromOne, () => '1\n3 ')}0\n`,
  'a.smesh': `4 3 0 0\n${rows(POINTS, (i) => `${i} `)}4 0\n${rows(FACES, () => '3 ')}`,
  'b.smesh': `poly 4 4\n${rows(POINTS, () => '')}${rows(FACES, () => '3 ')}`,
  'a.bdry': `4 4\n${rows(POINTS, () => '')}${rows(FACES, () => 'polygon b 1 r 1 3 ')}`,
};

const SAVINGS = {
  plain: (text) => text,
  mark: (text) => `\ufeff${text}`,
  utf16le: (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
  utf16be: (text) => Buffer.from(text, 'utf16le').swap16(),
  crlf: (text) => text.replaceAll('\n', '\r\n'),
  cr: (text) => text.replaceAll('\n', '\r'),
  tabs: (text) => text.replaceAll(' ', '\t'),
  noBreakSpaces: (text) => text.replaceAll(' ', '\u00a0'),
  capitals: (text) => text.toUpperCase(),
  fortran: (text) => text.replaceAll('1.5', '+.15D+01'),
  comments: (text) => `# première\n${text.replaceAll('\n', ' # note\n\n')}`,
  noLastNewline: (text) => text.trimEnd(),
  gzip: (text) => gzipSync(text),
};

for (const [name, text] of Object.entries(TEXTS)) {
  test(`${name} reads the same however it is saved`, async () => {
    for (const [way, save] of Object.entries(SAVINGS)) {
      const geometry = await read(way === 'gzip' ? `${name}.gz` : name, save(text));
      assert.equal(cornersOf(geometry), at(POINTS, FACES), way);
      assert.equal(geometry.source.notes, [], way);
    }
    if (name !== 'a.smesh') assert.equal(cornersOf(await read('no-suffix', text)), at(POINTS, FACES));
  });
}

function binaryStl(title, count = 4) {
  const bytes = Buffer.alloc(84 + 50 * 4);
  bytes.write(title);
  bytes.writeUInt32LE(count, 80);
  at(POINTS, FACES).forEach((x, i) => bytes.writeFloatLE(x, 96 + 50 * Math.floor(i / 9) + 4 * (i % 9)));
  return bytes;
}

function binaryPly(order, newline = '\n') {
  const header = plyHeader(order === 'LE' ? 'binary_little_endian' : 'binary_big_endian').replaceAll('\n', newline);
  const record = (first, values, type) => {
    const bytes = Buffer.alloc(13, first);
    values.forEach((value, k) => bytes[`write${type}${order}`](value, 1 + 4 * k));
    return bytes;
  };
  // The body starts with a line feed, which is data.
  const points = triples(POINTS).map((point) => record(10, point, 'Float'));
  return Buffer.concat([Buffer.from(header), ...points, ...triples(FACES).map((face) => record(3, face, 'Int32'))]);
}

const BINARIES = [
  ['plain.stl', binaryStl('')],
  ['titled.STL', binaryStl('solid part\n')],
  ['padded.stl', Buffer.concat([binaryStl('solid part'), Buffer.from('\n')])],
  ['uncounted.stl', binaryStl('solid', 0)],
  ['little.ply', binaryPly('LE')],
  ['big.ply', binaryPly('BE')],
  ['windows.ply', binaryPly('LE', '\r\n')],
];

test('binary files', async () => {
  for (const [name, bytes] of BINARIES) assert.equal(cornersOf(await read(name, bytes)), at(POINTS, FACES), name);
});

test('a file cut anywhere is read or refused, and never crashes the reader', async () => {
  for (const [name, content] of [...Object.entries(TEXTS), ...BINARIES]) {
    for (let length = 0; length < content.length; length += 7) {
      await read(name, content.slice(0, length)).catch((error) => assert.is(error.code, 'MALFORMED_FILE', error.stack));
    }
  }
});

test('named solids become tags, with or without line breaks', async () => {
  const text = solid('Inlet', FACES.slice(0, 3)) + solid('Wall#2', FACES.slice(3, 9)) + solid('Inlet', FACES.slice(9));
  for (const content of [text, text.replaceAll('\n', ' ')]) {
    const { triangleTags, names } = await read('named.stl', content);
    assert.equal([...triangleTags], [1, 2, 2, 1]);
    assert.equal(names.boundaries, { 1: 'Inlet', 2: 'Wall#2' });
  }
  assert.equal((await read('named.stl', solid('a solid façade', FACES))).names.boundaries, { 1: 'a solid façade' });
});

test('OBJ groups, negative indices, slashes and continued lines', async () => {
  const faces =
    'vn 0 0 1\nf 1 2 3\ng empty\ng Top\nf -4//1 -1//1 \\\n -3//1\no Side\nf 2/1 4/1 3/1\ng Top\nf 3 4 1\nl 1 2';
  const geometry = await read('groups.obj', rows(POINTS, () => 'v ') + faces);
  assert.equal([...geometry.triangles], FACES);
  assert.equal([...geometry.triangleTags], [0, 1, 2, 1]);
  assert.equal(geometry.names.boundaries, { 1: 'Top', 2: 'Side' });
  assert.equal([...geometry.source.lines], [6, 9, 12, 14]);
  assert.match(geometry.source.notes[0], /left out: l$/);
});

test('PLY triangle strips keep one winding', async () => {
  const header = plyHeader('ascii').replace('face 4', 'tristrips 1');
  const { triangles } = await read('strips.ply', `${header}${rows(POINTS, () => '0 ')}8 0 1 2 3 -1 3 0 1\n`);
  assert.equal([...triangles], [0, 1, 2, 2, 1, 3, 3, 0, 1]);
});

const NODES = '4 2 1 1\n1 0 0 9 1\n2 4 0 9 1\n3 0 4 9 1\n4 1 1 9 0\n';
const SEGMENTS = '3 1\n1 1 2 1\n2 2 3 -5\n3 3 1 0\n1\n1 2 1\n3\n1 .5 .5 0.5 0.25\n2 .5 2 1 -1\n3 .5 3 7\n';

test("Triangle's markers, holes and regions, with the points inline, apart, or between commas", async () => {
  writeFileSync(join(folder, 'apart.node.gz'), gzipSync(NODES));
  const texts = {
    whole: NODES + SEGMENTS,
    apart: `0 2 0 0\n${SEGMENTS}`,
    commas: (NODES + SEGMENTS).replaceAll(' ', ','),
  };
  for (const [name, text] of Object.entries(texts)) {
    const { points, patches, holes, regionSeeds, freePoints, source } = await read(`${name}.poly`, text);
    assert.equal([...points], [0, 0, 4, 0, 0, 4, 1, 1]);
    assert.equal(patches.map((patch) => `${patch.points} ${patch.tag}`).join('; '), '0,1 1; 1,2 2; 2,0 undefined');
    assert.equal([holes, freePoints, source.firstIndex], [[[2, 1]], [3], 1]);
    assert.equal(regionSeeds, [
      { point: [0.5, 0.5], region: 2, maxCellSize: 0.25 },
      { point: [0.5, 2], region: 1 },
      { point: [0.5, 3], region: 7, maxCellSize: 7 },
    ]);
    assert.match(source.notes.join(), /-5 is now 2.*one value.*0\.5 is now 2/);
  }
  const alone = await read('alone.node', NODES);
  assert.equal([alone.convexHull, alone.freePoints], [true, [0, 1, 2, 3]]);
});

test("TetGen's facets keep their inner loops, and are cut only at hole points", async () => {
  const nodes = `4 3 0 0\n${rows(POINTS, (i) => `${i} `)}`;
  const geometry = await read(
    'loops.poly',
    `${nodes}2 1\n2 1 8\n3 0 1\n2\n1 3\n1 .1 .1 0\n1\n2 0 3\n0\n1\n1 1 2 3 -4 .5`,
  );
  assert.equal(geometry.facets, [
    { loops: [[0, 1, 2], [3]], holes: [[0.1, 0.1, 0]], tag: 8 },
    { loops: [[0, 3]], holes: [], tag: undefined },
  ]);
  assert.equal(geometry.regionSeeds, [{ point: [1, 2, 3], region: 1, maxCellSize: 0.5 }]);
  assert.is(geometry.innerShells, 'region');
});

test('a bad file is refused with its place and cause', async () => {
  await refuses('a.off', 'OFF\n1000000000 4 0\n0 0 0\n', /:2: .*too short to hold 1000000000 vertices/);
  await refuses('a.ply', plyHeader('ascii').replace('vertex 4', 'vertex 1000000000'), /:4: .*too short/);
  await refuses('a.poly', '1000000000 2 0 0\n1 0 0\n', /:1: .*too short/);
  await refuses('a.stl', binaryStl('solid', 1e9), /cut short.*1000000000/);
  await refuses('a.ply', binaryPly('BE').subarray(0, -2), /cut short/);
  await refuses('a.stl', TEXTS['a.stl'].replace('-0.25', '-1.#IND'), /:12: .*-1\.#IND/);
  await refuses('a.obj', `${TEXTS['a.obj']}f 1 2 5`, /:9: .*vertex 5/);
  await refuses('a.obj', `${TEXTS['a.obj']}f 1 2 0`, /:9: .*vertex index/);
  await refuses('a.obj', TEXTS['a.obj'].replace('v 1.5', 'v1.5'), /:2: .*statement/);
  await refuses('a.obj', 'v 0 0 0\nv 2 2 0\nv 2 0 0\nv 0 1 0\nf 1 2 3 4', /:5: .*crosses itself/);
  await refuses('a.poly', TEXTS['a.poly'].replace('1.5', '1,5'), /:3: .*decimal point/);
  await refuses('a.poly', NODES + SEGMENTS.replace('3 1\n', '2 1\n'), /:9: .*count/);
  await refuses('a.off.gz', gzipSync(TEXTS['a.off']).subarray(0, 30), /gzip/);
  await refuses('lonely.poly', `0 2 0 0\n${SEGMENTS}`, /lonely\.node/, 'CANNOT_READ');
  await refuses('notes.txt', 'Dear reader', /\.stl/, 'UNKNOWN_FORMAT');
  await refuses('a.off', TEXTS['a.off'], /interrupted/, 'ABORTED', { signal: AbortSignal.abort() });
});

test.run();
