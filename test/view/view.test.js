import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import fc from 'fast-check';
import { conformMesh, readGeometry, writeView } from 'meshloom';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { cellsOf } from '../../dist/src/mesh/conform/elements.js';
import { atOnce } from '../../dist/src/mesh/conform/slices.js';
import { measurePolytope } from '../../dist/src/quality/polytope.js';
import { measureCells } from '../../dist/src/view/cell-measures.js';
import { geometryScene } from '../../dist/src/view/geometry-scene.js';
import { unpack } from '../../dist/src/view/packing.js';
import { meshScene } from '../../dist/src/view/scene.js';
import { runIn } from '../support/command.js';
import { projectFile, rejects, scratch, SQUARE, TETRAHEDRON } from '../support/files.js';
import { grid, itemsOf } from '../support/grids.js';
import { rawMesh } from '../support/mixed-meshes.js';
import { bentTriangle, boxMesh, HOSTILE } from './subjects.js';

const near = (actual, expected, slack) => assert.ok(Math.abs(actual - expected) <= slack, `${actual} for ${expected}`);

async function written(name, subject, options) {
  const path = join(scratch(), name);
  await writeView(path, subject, options);
  return readFileSync(path, 'utf8');
}

/** The filled outlines of an SVG: their colour, and their area and top in pixels. */
const outlinesOf = (svg) =>
  [...svg.matchAll(/<path fill="(#\w+)"[^>]* d="([^"]*)"/g)].flatMap(([, colour, path]) =>
    path.match(/M[^M]*/g).map((outline) => {
      const [start, ...steps] = itemsOf(
        outline.match(/-?\d+/g).map((word) => word / 10),
        2,
      );
      let [[, y], area, top] = [start, 0, start[1]];
      let across = 0;
      for (const [dx, dy] of steps) {
        area += (dx * (2 * y + dy)) / 2;
        across += dx;
        top = Math.min(top, (y += dy));
      }
      return { colour, top, area: area - (across * (y + start[1])) / 2 };
    }),
  );

const areaOf = (outlines) => outlines.reduce((sum, { area }) => sum + area, 0);

test('an SVG has each cell once, at its size and in the colour of its region', async () => {
  for (const secondOrder of [false, true]) {
    const mesh = conformMesh(rawMesh({ dimension: 2, mixed: true, secondOrder }));
    const outlines = outlinesOf(await written('a.svg', mesh, { width: 300, window: [0, 0, 3, 1] }));
    assert.equal(
      outlines.map(({ area }) => area),
      [10000, 5000, 5000, 10000],
    );
    assert.is(new Set(outlines.map(({ colour }) => colour)).size, 3);
  }
});

test('a second-order edge is drawn curved', async () => {
  near(areaOf(outlinesOf(await written('a.svg', bentTriangle(), { width: 200, window: [0, -1, 2, 1] }))), 7000, 20);
});

test('any window inside a mesh is covered exactly once', async () => {
  const side = fc.double({ min: -9, max: 0, noNaN: true }).map((power) => 10 ** power);
  const place = fc.integer({ min: 4, max: 8 }).map((quarters) => quarters / 4);
  const covers = async (x, y, half) => {
    const svg = await written('a.svg', grid(2, 3), {
      width: 100,
      window: [x - half / 2, y - half / 2, x + half / 2, y + half / 2],
    });
    // Outlines are cut off 20 pixels outside the picture.
    near(areaOf(outlinesOf(svg)), 140 ** 2, 30);
  };
  await fc.assert(fc.asyncProperty(place, place, side, covers), { seed: 1, numRuns: 40 });
});

test('layers a millionth thick, far from the origin, are drawn where they are', async () => {
  const levels = [0, 1e-6, 2e-6, 4e-6, 1];
  const mesh = boxMesh(
    levels.slice(1).map((top, i) => [
      [0, 1],
      [levels[i], top],
    ]),
    ([x, y]) => [x + 5e5, y + 4e6],
  );
  const svg = await written('a.svg', mesh, { width: 100, window: [5e5 + 0.5, 4e6, 5e5 + 0.5 + 1e-5, 4e6 + 1e-5] });
  assert.equal(
    outlinesOf(svg).map(({ top }) => top),
    [90, 80, 60, -20],
  );
});

test('quality and fields colour the cells from blue to red', async () => {
  const mesh = grid(2, 1);
  mesh.points.set([0.52, 0.52], 6);
  mesh.cells = Int32Array.of(0, 1, 2, 1, 3, 2);
  mesh.fields = { size: { components: 2, values: Float64Array.of(0, 0, 0, 1, 0, 1, -30, -40) } };
  const redness = ({ colour }) => parseInt(colour.slice(1, 3), 16) - parseInt(colour.slice(5), 16);
  const [good, bad] = outlinesOf(await written('a.svg', mesh, { color: 'quality' }));
  assert.ok(redness(good) < -30 && redness(bad) > 100);
  const svg = await written('a.svg', mesh, { color: 'field:size' });
  assert.match(svg, />size \(magnitude\)<[^]*>0<[^]*>25<[^]*>50</);
  assert.ok(redness(outlinesOf(svg)[0]) < redness(outlinesOf(svg)[1]));
});

test('cells of every kind have the angles and sizes that check gives them', () => {
  const shifts = fc.array(fc.integer({ min: -400, max: 400 }), { minLength: 60, maxLength: 60 });
  const agree = (dimension, mixed, moves) => {
    const mesh = conformMesh(rawMesh({ dimension, mixed }));
    mesh.points = mesh.points.map((x, i) => x + moves[i % 60] / (mixed && dimension === 2 ? 1001 : 4001));
    const { least, greatest, size } = atOnce(measureCells(atOnce(meshScene('', mesh))));
    for (const cell of mesh.regions.keys()) {
      const truth = measurePolytope(mesh, cellsOf(mesh), cell);
      if (truth.size <= 0) continue;
      near(least[cell], Math.min(...truth.angles), 1e-5);
      near(greatest[cell], Math.max(...truth.angles), 1e-5);
      near(size[cell], truth.size, 1e-12);
    }
  };
  fc.assert(fc.property(fc.constantFrom(2, 3), fc.boolean(), shifts, agree), { seed: 1, numRuns: 60 });
});

test("a geometry's facets keep their holes", async () => {
  const { points, faces } = atOnce(geometryScene('', await readGeometry(projectFile('examples/bracket.bdry'))));
  const flat = itemsOf(faces.nodes, 3)
    .map((corners) => corners.map((v) => points.subarray(3 * v, 3 * v + 3)))
    .filter((corners) => corners.every(([, , z]) => z === 0));
  const areas = flat.map(([a, b, c]) => Math.abs((b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])) / 2);
  near(
    areas.reduce((a, b) => a + b),
    60 - 3 * 1.5 ** 2,
    1e-4,
  );
});

test('a page holds the mesh exactly', async () => {
  for (const mesh of [grid(3, 3), conformMesh(rawMesh({ dimension: 3, mixed: true, secondOrder: true }))]) {
    mesh.points = mesh.points.map((x) => 1e9 + Math.PI * x);
    mesh.names.regions[1] = HOSTILE;
    const html = await written('a.html', mesh);
    const blocks = [...html.matchAll(/<script type="application\/gzip">([^<]*)/g)];
    const bytes = Buffer.concat(blocks.map(([, text]) => gunzipSync(Buffer.from(text, 'base64'))));
    const { scene } = unpack(/id="header">([^<]*)/.exec(html)[1], bytes);
    assert.equal([scene.points, scene.cells, scene.names], [mesh.points, cellsOf(mesh), mesh.names]);
    assert.equal([...scene.faces.tags], [...mesh.boundary.tags, ...mesh.interfaces.tags]);
  }
});

test('names stay text in an SVG', async () => {
  const mesh = {
    ...grid(2, 2),
    names: { regions: { 1: `${HOSTILE}\0\ud800` }, boundaries: {} },
    source: { file: '<a>' },
  };
  const svg = await written('a.svg', mesh);
  assert.equal(new Set(svg.match(/(?<=<\/?)[^\s>/]+/g)), new Set(['svg', 'title', 'rect', 'path', 'text']));
  assert.ok(svg.replace(/&#(\d+);/g, (_, code) => String.fromCharCode(code)).includes(`1 ${HOSTILE}  <`));
});

test('options that cannot act are refused', async () => {
  const [flat, solid] = [grid(2, 1), grid(3, 1)];
  for (const [name, subject, options, code, message] of [
    ['a.png', flat, {}, 'UNKNOWN_FORMAT', /\.svg or \.html/],
    ['a.svg', solid, {}, 'UNSUPPORTED_MESH', /only 2D/],
    ['a.svg', flat, { color: 'heat' }, 'INVALID_OPTION', /one of region, tag, quality/],
    ['a.svg', flat, { colour: 'tag' }, 'INVALID_OPTION', /no option named colour/],
    ['a.svg', flat, { window: [0, 0, 0, 1] }, 'INVALID_OPTION', /enclose an area/],
    ['a.svg', flat, { window: [0, 0, 1e-6, 1] }, 'INVALID_OPTION', /height/],
    ['a.svg', flat, { cut: { axis: 'x' } }, 'INVALID_OPTION', /3D mesh/],
    ['a.html', flat, { width: 500 }, 'INVALID_OPTION', /only to an SVG/],
    ['a.html', solid, { window: [0, 0, 1, 1] }, 'INVALID_OPTION', /only in 2D/],
    ['a.html', solid, { signal: AbortSignal.abort() }, 'ABORTED'],
    ['a.html', rawMesh({ dimension: 2 }), {}, 'CANNOT_WRITE', /conformMesh/],
    ['a.html', { dimension: 2, points: [], patches: [] }, {}, 'INVALID_GEOMETRY'],
  ]) {
    await rejects(written(name, subject, options), code, message);
  }
});

test('the command draws an invalid geometry with its faults, and says why it is invalid', async () => {
  const cwd = scratch({ 'bow.bdry': SQUARE.replace('0 1 2 3 0', '0 2 1 3 0') });
  const { status, stderr, made, read } = await runIn(cwd, 'view bow.bdry -o a.svg -o a.html --width 1000');
  assert.equal([status, made], [0, ['a.html', 'a.svg']]);
  for (const text of [stderr, read('a.svg'), read('a.html')]) assert.match(text, 'crosses itself at (0.5, 0.5)');
  assert.is(/stroke="#e0182d" stroke-width="30" d="([^"]*)/.exec(read('a.svg'))[1].match(/M/g).length, 2);
});

test('the command names its page after the input, and its messages name its flags', async () => {
  const cwd = scratch({ 'tet.smesh': TETRAHEDRON, 'square.bdry': SQUARE });
  assert.equal((await runIn(cwd, 'view tet.smesh')).made, ['tet.html']);
  const refused = await runIn(cwd, 'view square.bdry -o a.svg --width 5');
  assert.equal([refused.status, refused.made], [2, []]);
  assert.match(refused.stderr, '--width must be');
  assert.match((await runIn(cwd, 'view square.bdry -o a.svg --window -3,-3,-2,-2')).stderr, 'window misses the model');
});

test('a bare set of points, and fields with no finite value or the widest range, give a sound picture', async () => {
  const points = await written('a.svg', { dimension: 2, points: [0, 0, 1, 0, 0, 1], patches: [], convexHull: true });
  assert.is(points.match(/M\d+ \d+l0 0/g).length, 3);
  for (const valueAt of [() => NaN, (v) => (-1) ** v * 1.7e308]) {
    const fields = { f: { components: 1, values: [0, 1, 2, 3].map(valueAt) } };
    assert.not.match(await written('a.svg', { ...grid(2, 1), fields }, { color: 'f' }), /NaN|Infinity/);
  }
});

test.run();
