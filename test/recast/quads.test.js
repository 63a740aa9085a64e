import fc from 'fast-check';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { checkMesh, conformMesh, convert, generate, readMesh } from '../../dist/src/index.js';
import { maximiseMatching } from '../../dist/src/recast/matching.js';
import { mergeTriangles } from '../../dist/src/recast/quads.js';
import { randomNumbers } from '../support/boxes.js';
import { runIn } from '../support/command.js';
import { cornerAreas, placesOf } from '../support/curved-cells.js';
import { rejects, scratch, SQUARE } from '../support/files.js';
import { grid, keyOf } from '../support/grids.js';
import { layers, roundCircle } from '../support/layered.js';
import { nodeLists, rawMesh } from '../support/mixed-meshes.js';
import { rings } from '../support/shapes.js';

const cellsOf = (mesh) => nodeLists(mesh.cells, mesh.regions.length, mesh.layout);
const merged = (raw) => mergeTriangles(conformMesh(raw));

test('the matching is as large as a search of all matchings finds', () => {
  const largest = (edges, taken = 0) => {
    if (!edges.length) return 0;
    const [ends, ...rest] = edges;
    return Math.max(largest(rest, taken), ends & taken ? 0 : 1 + largest(rest, taken | ends));
  };
  for (let seed = 1; seed <= 600; seed++) {
    const random = randomNumbers(seed);
    const count = 6 + (seed % 13);
    const lists = Array.from({ length: count }, () => []);
    const mates = new Int32Array(count).fill(-1);
    const edges = [];
    for (let tries = 0; tries < 2 * count; tries++) {
      const [a, b] = [0, 1].map(() => Math.floor(count * random()));
      if (a === b || lists[a].includes(b) || lists[a].length === 3 || lists[b].length === 3) continue;
      lists[a].push(b);
      lists[b].push(a);
      edges.push((1 << a) | (1 << b));
      if (mates[a] < 0 && mates[b] < 0) mates[(mates[b] = a)] = b;
    }
    maximiseMatching(Int32Array.from(lists.flatMap((list) => [...list, -1, -1, -1].slice(0, 3))), mates);
    mates.forEach((mate, node) => assert.ok(mate < 0 || (mates[mate] === node && lists[node].includes(mate))));
    assert.is(mates.filter((mate) => mate >= 0).length, 2 * largest(edges), `seed ${seed}`);
  }
});

test('quadrilaterals are convex, keep to regions and inner boundaries, and leave few triangles', async () => {
  const disc = rings([2, 1]);
  const baffle = { kind: 'polyline', points: [1, 2], tag: 7, left: 2, right: 2 };
  const geometry = { ...disc, points: [0, 0, -0.5, 0.1, 0.5, 0.3], patches: [...disc.patches, baffle] };
  const plain = await generate(geometry, { size: 0.1, threads: 1 });
  const mesh = await convert(plain, { quads: true });
  assert.equal(mesh.points, plain.points);
  for (const corners of placesOf(mesh)) {
    const sides = corners.map((corner, i) => Math.hypot(...corner.map((x, k) => x - corners.at(i - 1)[k])));
    const sines = cornerAreas(corners).map((area, i) => (2 * area) / sides[i] / sides[(i + 1) % sides.length]);
    assert.ok(Math.min(...sines) >= 0.5 - 1e-9, 'every angle is from 30 to 150 degrees');
  }
  const [before, after] = [await checkMesh(plain), await checkMesh(mesh)];
  assert.equal(after.notes, []);
  assert.equal(
    [after.boundaries, after.interfaces].flat().map(({ count }) => count),
    [before.boundaries, before.interfaces].flat().map(({ count }) => count),
  );
  after.regions.forEach(({ size }, i) => assert.ok(Math.abs(size / before.regions[i].size - 1) < 1e-12));
  assert.ok(after.kinds.triangles < 0.04 * before.cells, `${after.kinds.triangles} of ${before.cells}`);
});

test('a square grid comes back whole, and quadrilaterals that are given stay', () => {
  assert.equal(new Set(cellsOf(merged(grid(2, 7))).map(({ length }) => length)), new Set([4]));
  const mixed = merged(rawMesh({ dimension: 2, mixed: true }));
  assert.equal([...mixed.layout.kinds], [9, 9, 9]);
  assert.equal([...mixed.regions], [1, 2, 3]);
});

test('every cell of a wall layer comes back, whatever its stretching, shear or diagonal', () => {
  const walls = [
    roundCircle(14),
    roundCircle(40, -1),
    // Sheared by 40 degrees, between side walls.
    { columns: 6, place: (column, height) => [column / 4 + 0.84 * height, height] },
    // Round the corners of a square, with mitres: outside, and inside.
    ...[1, -1].map((way) => ({
      columns: 16,
      closed: true,
      place(column, height) {
        const [along, out] = [((column % 4) - 2) / 2, 1].map((x) => x * (1 + way * height));
        return [
          [along, -out],
          [out, along],
          [-along, out],
          [-out, -along],
        ][column >> 2];
      },
    })),
  ];
  const cases = fc.record({
    wall: fc.constantFrom(...walls),
    first: fc.constantFrom(1e-9, 1e-6, 1e-3),
    growth: fc.constantFrom(1.2, 1.5, 2),
    seed: fc.nat(1000),
  });
  const holds = ({ wall, ...rest }) => {
    const { mesh, quads } = layers({ depth: 0.3, ...wall, ...rest });
    assert.equal(cellsOf(merged(mesh)).map(keyOf).sort(), quads.map(keyOf).sort());
  };
  fc.assert(fc.property(cases, holds), { seed: 1, numRuns: 24 });
  holds({ wall: roundCircle(20), first: 1e-4, growth: 1, seed: 3, depth: 0.003 });
});

test('the columns of a fan round a corner come back', () => {
  // The wall is the positive x axis. Its layers turn round the origin in four steps, and go back along the underside.
  const rays = [
    [2, 0, 90],
    [1, 0, 90],
    ...[90, 135, 180, 225, 270].map((angle) => [0, 0, angle]),
    [1, -0.1, 270],
    [2, -0.2, 270],
  ];
  const place = (column, height) => {
    const [x, y, degrees] = rays[column];
    return [x + height * Math.cos((degrees * Math.PI) / 180), y + height * Math.sin((degrees * Math.PI) / 180)];
  };
  for (const seed of [1, 2, 3]) {
    const { mesh, quads } = layers({ columns: 8, place, first: 1e-6, growth: 1.3, depth: 0.3, seed });
    const welded = (nodes) => [...new Set(nodes.map((v) => (v > 2 && v < 7 ? 2 : v)))];
    const triangles = nodeLists(mesh.cells, mesh.cells.length / 3)
      .map(welded)
      .filter(({ length }) => length === 3);
    const result = merged({ dimension: 2, points: mesh.points, cells: triangles.flat() });
    const keyOfPlaces = (places) => places.map(String).sort().join(' ');
    const found = new Set(placesOf(result).map(keyOfPlaces));
    const wanted = quads.filter((quad) => welded(quad).length === 4);
    for (const quad of wanted)
      assert.ok(found.has(keyOfPlaces(welded(quad).map((v) => mesh.points.slice(2 * v, 2 * v + 2)))), `${quad}`);
  }
});

test('second-order cells are refused', () =>
  rejects(
    convert(rawMesh({ dimension: 2, secondOrder: true }), { quads: true }),
    'UNSUPPORTED_MESH',
    /first-order.*6-node triangles \(8\)/,
  ));

test("GRUMMP's -M writes quadrilaterals, and a format without them says so", async () => {
  const folder = scratch({ 'square.bdry': SQUARE });
  assert.is((await runIn(folder, 'tri -i square -r 4 -M 1 -p 0')).status, 0);
  const native = await readMesh(`${folder}/square.mesh`);
  assert.ok(native.layout.kinds.includes(9));
  const refusal = await runIn(folder, 'convert square.mesh -o square.node');
  assert.equal([refusal.status, refusal.made], [2, []]);
  assert.match(refusal.stderr, /quadrilaterals, which the format/);
});

test.run();
