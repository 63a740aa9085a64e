import { incircle, insphere, orient2d, orient3d } from 'robust-predicates';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { delaunay } from '../../dist/src/index.js';
import { rejects } from '../support/files.js';
import { itemsOf, keyOf } from '../support/grids.js';
import { cloud, POINT_SETS } from '../support/point-sets.js';

const orientation = (corners) => -(corners.length === 3 ? orient2d : orient3d)(...corners.flat());

for (const dimension of [2, 3]) {
  for (const [name, make] of Object.entries(POINT_SETS)) {
    test(`${dimension}D, ${name}: the cells have empty spheres and fill the convex hull`, async () => {
      const given = make(dimension, name === 'two lines' ? 40 : 100);
      const mesh = await delaunay({ dimension, points: given.flat() }, { threads: 1 });
      const points = itemsOf(mesh.points, dimension);
      assert.equal(points.map(String), [...new Set(given.map(String))]);
      assert.equal(
        [...mesh.vertexOf].map((v) => String(points[v])),
        given.map(String),
      );
      assert.is(new Set(mesh.cells).size, points.length);

      const apexes = new Map();
      for (const cell of itemsOf(mesh.cells, dimension + 1)) {
        const corners = cell.map((v) => points[v]);
        assert.ok(orientation(corners) > 0);
        const flat = corners.flat();
        assert.ok(points.every((point) => (dimension === 2 ? incircle : insphere)(...flat, ...point) <= 0));
        cell.forEach((v, i) => {
          const key = keyOf(cell.toSpliced(i, 1));
          apexes.set(key, [...(apexes.get(key) ?? []), v]);
        });
      }
      const outer = itemsOf(mesh.boundary.faces, dimension);
      assert.equal(outer.map(keyOf).sort(), [...apexes.keys()].filter((key) => apexes.get(key).length !== 2).sort());
      const side = (face, point) => Math.sign(orientation([...face.map((v) => points[v]), point]));
      for (const face of outer) assert.ok(points.every((point) => side(face, point) !== (dimension === 2 ? -1 : 1)));
      for (const [key, [a, b]] of apexes) {
        if (b !== undefined) assert.is(side(key.split(','), points[a]), -side(key.split(','), points[b]));
      }
    });
  }

  test(`${dimension}D: a power of two changes no cell, however large or small`, async () => {
    const points = cloud(dimension, 50).flat();
    const cellsAt = async (scale) => [...(await delaunay({ dimension, points: points.map((x) => x * scale) })).cells];
    for (const scale of [2 ** -900, 2 ** 1000]) assert.equal(await cellsAt(scale), await cellsAt(1));
  });
}

test('points that have no mesh are refused', async () => {
  await rejects(delaunay({ dimension: 2, points: [0, 0, 1, 1, 2, 2] }), 'INVALID_GEOMETRY', /on a line/);
  await rejects(delaunay({ dimension: 2, points: [1, 1] }), 'INVALID_GEOMETRY', /on a line/);
  await rejects(delaunay({ dimension: 3, points: [1, 1, 1] }), 'INVALID_GEOMETRY', /in a plane/);
  await rejects(delaunay({ dimension: 3, points: [] }), 'INVALID_GEOMETRY', /no points/);
  await rejects(delaunay({ dimension: 2, points: [0, 0, 1, NaN] }), 'INVALID_GEOMETRY', /point 1 .* NaN/);
  await rejects(delaunay(), 'INVALID_GEOMETRY', /set must be an object/);
  await rejects(delaunay({ dimension: 2, points: [] }, { size: 1 }), 'INVALID_OPTION', /size/);
});

test.run();
