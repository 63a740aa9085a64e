import { join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { checkMesh, conformMesh, convert, generate, meshFormats, readMesh, writeMesh } from '../../dist/src/index.js';
import { runIn } from '../support/command.js';
import { placesOf } from '../support/curved-cells.js';
import { rejects, scratch, SQUARE } from '../support/files.js';
import { itemsOf } from '../support/grids.js';
import { canonical, rawMesh } from '../support/mixed-meshes.js';
import { rings } from '../support/shapes.js';

const near = (found, wanted) => assert.ok(Math.abs(found / wanted - 1) < 1e-12, `${found} is not ${wanted}`);
const geometry = { ...rings([2, 1]), names: { boundaries: { 1: 'wall', 2: 'skin' }, regions: { 2: 'core' } } };
const disc = () => generate(geometry, { size: 0.7, threads: 1 });

for (const order of [1, 2]) {
  test(`an extruded mesh of order ${order} keeps its regions, tags, names and fields`, async () => {
    const plain = await disc();
    const flat = await convert(plain, { quads: true, order, ...(order === 2 && { geometry }) });
    const solid = await convert(
      { ...flat, fields: { place: { components: 2, values: flat.points } } },
      { extrude: 0.25 },
    );
    assert.equal(solid.names, { boundaries: { 1: 'wall', 2: 'skin', 3: 'back', 4: 'front' }, regions: { 2: 'core' } });
    assert.equal(
      solid.fields.place.values,
      solid.points.filter((_, i) => i % 3 < 2),
    );
    assert.is(solid.points.length / 3, ((order + 1) * flat.points.length) / 2);

    const [before, after] = [await checkMesh(flat), await checkMesh(solid)];
    before.regions.forEach(({ size }, i) => near(after.regions[i].size, size / 4));
    near(after.boundaries[0].size, before.boundaries[0].size / 4);
    near(after.interfaces[0].size, before.interfaces[0].size / 4);
    const faces = placesOf(solid, solid.boundary);
    solid.boundary.tags.forEach((tag, i) => {
      assert.equal(
        new Set(faces[i].map(([, , z]) => z)),
        new Set({ 1: [0, 0.25, order === 2 ? 0.125 : 0], 3: [0], 4: [0.25] }[tag]),
      );
    });
    // Conforming finds the faces anew, each facing outwards, with its nodes in order.
    const again = conformMesh({ ...solid, source: undefined });
    assert.equal(again.source.notes, []);
    const lines = (mesh) =>
      placesOf(mesh, mesh.boundary).map((nodes) => {
        const sides = nodes.length % 3 || nodes.length === 9 ? 4 : 3;
        return nodes
          .slice(0, sides)
          .map((corner, k) => `${corner} ${nodes[sides + k]} ${nodes[(k + 1) % sides]}`)
          .sort()
          .join();
      });
    assert.equal(lines(again).sort(), lines(solid).sort());
  });
}

test('the new planes take no name that is in use', async () => {
  const { names } = await convert({ ...(await disc()), names: { boundaries: { 9: 'Front' } } }, { extrude: 1 });
  assert.equal(names.boundaries, { 3: 'back', 4: 'front_plane', 9: 'Front' });
});

test('8-node quadrilaterals become 20-node hexahedra, and mixed orders are refused', async () => {
  const solid = await convert(rawMesh({ dimension: 2, mixed: true, secondOrder: true }), { extrude: 2 });
  assert.equal([...solid.layout.kinds], [25, 26, 26, 25]);
  assert.is(new Set(solid.cells).size, solid.points.length / 3);
  (await checkMesh(solid)).regions.forEach(({ size }) => near(size, 2));
  const layout = { kinds: Uint8Array.of(22, 5), offsets: Int32Array.of(0, 6, 9) };
  const points = [0, 0, 2, 0, 0, 2, 1, 0, 1, 1, 0, 1, 2, 2];
  const mixed = { dimension: 2, points, cells: [0, 1, 2, 3, 4, 5, 1, 6, 2], layout };
  await rejects(convert(mixed, { extrude: 1 }), 'UNSUPPORTED_MESH', /one order/);
});

test('a thickness at which the volumes would overflow or vanish is refused', async () => {
  for (const extrude of [1e300, 5e-324])
    await rejects(generate(rings([1]), { extrude }), 'INVALID_OPTION', /proportion/);
});

test('every format gives back the new kinds of cell, or says what it drops, or refuses them', async () => {
  const [plain, folder] = [await disc(), scratch()];
  const outcomes = new Set();
  for (const options of [{ quads: true }, { quads: true, extrude: 1 }, {}]) {
    for (const order of [1, 2]) {
      const mesh = await convert(plain, { ...options, order, ...(order === 2 && { geometry }) });
      for (const { name, suffixes } of meshFormats().filter(({ reads, writes }) => reads && writes)) {
        const path = join(folder, `${name}-${mesh.dimension}${suffixes[0]}`);
        const notes = await writeMesh(path, mesh, { format: name }).catch(({ message }) => {
          assert.match(message, /does not hold|names no format/);
          outcomes.add('refused');
        });
        if (!notes) continue;
        const back = await readMesh(path);
        assert.not.match(back.source.notes.join(), /inside out/, name);
        const kept = /only the (corners and mid-edge nodes|corners)/.exec(notes.join())?.[1] ?? 'all';
        outcomes.add(kept);
        const counts = {
          corners: { 6: 3, 9: 4, 18: 6, 27: 8 },
          'corners and mid-edge nodes': { 9: 8, 18: 15, 27: 20 },
        }[kept];
        const keys = (cells) =>
          cells
            .map((nodes) =>
              nodes
                .flat()
                .map((x) => Math.round(1e9 * x))
                .join(),
            )
            .sort();
        const wanted = placesOf(mesh).map((nodes) => nodes.slice(0, counts?.[nodes.length]));
        // GRUMMP's files list edges, so a cell may come back from another corner.
        if (name.startsWith('grummp'))
          assert.equal(canonical(back).cells, canonical(await convert(mesh, { order: 1 })).cells);
        else assert.equal(keys(placesOf(back)), keys(wanted), name);
        assert.is(back.boundary.tags.length, mesh.boundary.tags.length);
        assert.is(new Set(back.cells).size, itemsOf(back.points, back.dimension).length);
      }
    }
  }
  assert.is(outcomes.size, 4);
});

test('the command line extrudes into a format that is only for 3D', async () => {
  const { status, stdout, stderr } = await runIn(
    scratch({ 'square.bdry': SQUARE }),
    'mesh square.bdry --extrude 2 -o a.ugrid -t 1',
  );
  assert.is(status, 0);
  assert.match(stdout, /^2 prisms/);
  assert.match(stderr, /z = 0 has tag 2, named back, and z = 2 has tag 3, named front/);
});

test.run();
