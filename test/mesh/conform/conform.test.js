import fc from 'fast-check';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { conformMesh } from '../../../dist/src/mesh/conform/conform.js';
import { grid, itemsOf, keyOf, sizeOf } from '../../support/grids.js';
import { canonical, faceCounts, nodeLists, rawMesh } from '../../support/mixed-meshes.js';

const dimensions = fc.constantFrom(2, 3);
const said = (mesh) => mesh.source.notes.join('\n');
const sum = (values) => values.reduce((a, b) => a + b, 0);

function refused(raw, message) {
  assert.throws(
    () => conformMesh(raw),
    (error) => (assert.match(error.message, message), error.name === 'MeshloomError'),
  );
}

/** Checks a simplex mesh from its definition, and returns its size. */
function checkValid(mesh) {
  const { dimension, boundary } = mesh;
  const points = itemsOf(mesh.points, dimension);
  const sizes = itemsOf(mesh.cells, dimension + 1).map((cell) => sizeOf(cell.map((v) => points[v])));
  assert.ok(sizes.every((size) => size > 1e-9));
  assert.is(new Set(mesh.cells).size, points.length);
  const counts = [...faceCounts(mesh)];
  assert.ok(counts.every(([, count]) => count <= 2));
  const outer = itemsOf(boundary.faces, dimension);
  assert.equal(outer.map(keyOf).sort(), counts.flatMap(([key, count]) => (count === 1 ? key : [])).sort());
  assert.ok([...boundary.tags, ...mesh.regions].every((tag) => tag > 0));
  const enclosed = sum(outer.map((face) => sizeOf([points[0], ...face.map((v) => points[v])])));
  assert.ok(Math.abs(enclosed - sum(sizes)) < 1e-9);
  return +sum(sizes).toFixed(9);
}

test('a valid mesh stays as it is', () => {
  for (const mesh of [grid(2, 3), grid(3, 3)]) {
    const conformed = conformMesh(mesh);
    assert.equal([conformed.cells, conformed.points, said(conformed)], [mesh.cells, mesh.points, '']);
    assert.equal(canonical(conformed), canonical(mesh));
  }
});

test('any winding of cells and faces, and unused vertices, are mended', () =>
  fc.assert(
    fc.property(dimensions, fc.array(fc.boolean(), { minLength: 48, maxLength: 48 }), (dimension, flips) => {
      const mesh = grid(dimension, 2);
      const scrambled = (flat, width) =>
        itemsOf(flat, width).flatMap(([a, b, ...rest], i) =>
          (flips[i] ? [b, a, ...rest] : [a, b, ...rest]).map((v) => v + 1),
        );
      const points = [...Array(dimension).fill(NaN), ...mesh.points];
      const raw = {
        ...mesh,
        points,
        cells: Int32Array.from(scrambled(mesh.cells, dimension + 1)),
        boundary: { ...mesh.boundary, faces: scrambled(mesh.boundary.faces, dimension) },
        interfaces: { ...mesh.interfaces, faces: scrambled(mesh.interfaces.faces, dimension) },
        fields: { copy: { components: dimension, values: Float64Array.from(points) } },
      };
      const before = raw.cells.slice();
      const conformed = conformMesh(raw);
      assert.is(checkValid(conformed), 2 ** dimension);
      assert.equal(
        [canonical(conformed), conformed.fields.copy.values, raw.cells],
        [canonical(mesh), mesh.points, before],
      );
      const turned = flips.slice(0, mesh.regions.length).filter(Boolean).length;
      assert.match(said(conformed), turned ? `round: ${turned} of` : /^vertices.*dropped: 1$/);
    }),
    { seed: 1, numRuns: 30 },
  ));

test('missing tags are the least that are free, and names follow their tags', () => {
  const mesh = conformMesh({
    dimension: 2,
    points: [0, 0, 1, 0, 1, 1, 0, 1],
    cells: [0, 1, 2, 0, 2, 3],
    regions: [0, 1],
    boundary: { faces: [1, 0, 1, 2, 1, 2, 1, 3], tags: [1, -4, 1, 1] },
    names: { regions: { 0: 'air' } },
  });
  assert.equal(canonical(mesh).boundary, ['1: 0,0 1,0', '2: 1,0 1,1', '3: 0,0 0,1', '3: 0,1 1,1']);
  assert.equal([[...mesh.regions], mesh.names.regions, [...mesh.interfaces.tags]], [[2, 1], { 2: 'air' }, [0]]);
  assert.match(said(mesh), /-4 is now 2[^]*belong to no cell.*: 1[^]*several tags.*: 1/);
});

test('a vertex pulled through its neighbours is a fold, however the cells are wound', () => {
  for (const dimension of [2, 3]) {
    const mesh = grid(dimension, 4);
    const points = itemsOf(mesh.points, dimension);
    points.find((point) => point.every((x) => x === 2))[0] = 3.5;
    const positive = itemsOf(mesh.cells, dimension + 1).flatMap(([a, b, ...rest]) =>
      sizeOf([a, b, ...rest].map((v) => points[v])) < 0 ? [b, a, ...rest] : [a, b, ...rest],
    );
    for (const cells of [mesh.cells, positive])
      refused({ ...mesh, points: points.flat(), cells }, /at \([23]\.\d+, .*folded/);
  }
});

test('each kind of fault is refused with its place', () => {
  const square = { dimension: 2, points: [0, 0, 1, 0, 1, 1, 0, 1, 3, 0], source: { file: 'a.ele', firstIndex: 1 } };
  refused(
    { ...square, cells: [0, 1, 2, 0, 2, 3, 0, 4, 2] },
    /^a\.ele: .*cells 1, 2 and 3 share the edge at \(0\.5, 0\.5\)/,
  );
  refused({ ...square, cells: [0, 1, 2, 2, 1, 0] }, /cells 1 and 2 are the same/);
  refused({ ...square, cells: [0, 1, 2, 0, 2, 3, 1, 2, 0] }, /cells 1 and 3 are the same/);
  refused({ ...square, cells: [0, 1, 5] }, /cell 1 has the vertex 6, but the vertices run from 1 to 5/);
  refused({ ...square, cells: [0, 1, 1.5] }, /vertex 2\.5/);
  refused({ ...square, cells: [0, 1, 1] }, /vertex 2 twice/);
  refused({ ...square, cells: [0, 1, 4] }, /every cell is flat/);
  refused({ ...square, cells: [0, 1, 2], boundary: { faces: [0, 9], tags: [1] } }, /face 1 has the vertex 10/);
  refused({ ...square, cells: [0, 1, 2], points: [0, 0, 1, Infinity, 1, 1] }, /vertex 2 has the coordinate Infinity/);
  refused({ ...square, cells: [0, 1, 3, 2], layout: { kinds: [9], offsets: [0, 4] } }, /crosses itself/);
  refused({ ...square, cells: [0, 1, 2, 1, 2, 3, 2, 3, 4, 3, 4, 0, 4, 0, 1] }, /half twist/);
  refused({ ...square, cells: [0, 1] }, /do not agree/);
  refused({ ...square, cells: [] }, /no cells/);
  refused(undefined, /needs a dimension/);
});

test('parts saved one by one are joined, unless their faces have tags', () => {
  const raw = {
    dimension: 2,
    points: [0, 0, 1, 0, 1, 1, -0, 0, 1, 1, 0, 1],
    cells: [0, 1, 2, 3, 4, 5],
    regions: [1, 2],
  };
  const joined = conformMesh(raw);
  assert.equal([checkValid(joined), joined.points.length, joined.interfaces.tags.length], [1, 8, 1]);
  const apart = conformMesh({ ...raw, boundary: { faces: [0, 2, 3, 4, 0, 1, 1, 2], tags: [1, 2, 1, 1] } });
  assert.equal([apart.points.length, apart.boundary.tags.length], [12, 6]);
  assert.match(said(apart), /kept apart.*: 2/);
});

/** Cuts each box of a grid from a corner of its own, and puts a flat cell wherever two diagonals then disagree. */
function gridWithFlatCells(choices) {
  const cells = [];
  const diagonals = new Map();
  const strides = [1, 3, 9];
  choices.forEach((choice, box) => {
    const vertex = (bits) =>
      sum(strides.map((stride, k) => stride * (((box >> k) & 1) + (((bits ^ choice) >> k) & 1))));
    for (const [a, b] of [
      [1, 2],
      [2, 4],
      [4, 1],
    ]) {
      cells.push([0, a, a | b, 7].map(vertex), [0, b, a | b, 7].map(vertex));
      for (const shift of [0, 7 ^ a ^ b]) {
        const [p, q, r, s] = [0, a | b, a, b].map((bits) => vertex(bits | shift));
        const other = diagonals.get(keyOf([p, q, r, s]));
        if (other && other !== keyOf([p, q])) cells.push([p, q, r, s]);
        diagonals.set(keyOf([p, q, r, s]), keyOf([p, q]));
      }
    }
  });
  return cells;
}

test('flat cells are removed, also where rounding has turned them over', () =>
  fc.assert(
    fc.property(fc.array(fc.nat(7), { minLength: 8, maxLength: 8 }), fc.nat(3), (choices, turn) => {
      const cells = gridWithFlatCells(choices);
      const [c, s] = [Math.cos(turn), Math.sin(turn)];
      const points = itemsOf(grid(3, 2).points, 3).flatMap(([x, y, z]) => [c * x - s * y, s * x + c * y, z]);
      const mesh = conformMesh({ dimension: 3, points, cells: cells.flat() });
      if (/flat/.test(said(mesh))) assert.equal([checkValid(mesh), mesh.boundary.tags.length], [8, 48]);
      else assert.ok(turn > 0 || cells.length === 48);
    }),
    { seed: 1, numRuns: 60 },
  ));

test('a flat cell leaves its tag to the faces under it, and regions keep their shape', () => {
  const points = [0, 0, 2, 0, 1, 0, 1, 1, 1, -1];
  const peeled = conformMesh({
    dimension: 2,
    points,
    cells: [0, 1, 2, 0, 2, 3, 2, 1, 3],
    boundary: { faces: [0, 1], tags: [7] },
  });
  assert.equal(canonical(peeled).boundary.slice(2), ['7: 0,0 1,0', '7: 1,0 2,0']);
  const between = conformMesh({
    dimension: 2,
    points,
    cells: [0, 1, 2, 0, 2, 3, 2, 1, 3, 1, 0, 4],
    regions: [2, 1, 1, 2],
  });
  assert.equal([checkValid(between), canonical(between).interfaces], [2, ['0: 0,0 1,0', '0: 1,0 2,0']]);
});

test('mixed and second-order cells get outer faces of their own kind, whichever way they are wound', () => {
  for (const [dimension, secondOrder] of [2, 3].flatMap((d) => [
    [d, false],
    [d, true],
  ])) {
    const raw = rawMesh({ dimension, mixed: true, secondOrder });
    for (const mirror of [1, -1]) {
      const mesh = conformMesh({ ...raw, points: raw.points.map((x, i) => (i % dimension ? x : mirror * x)) });
      assert.is(/turned round/.test(said(mesh)), mirror < 0);
      assert.equal([mesh.boundary.tags.length, mesh.interfaces.tags.length], [dimension === 2 ? 8 : 16, 2]);
      assert.is(said(conformMesh({ ...mesh, source: undefined })), '');
      const points = itemsOf(mesh.points, dimension);
      for (const nodes of secondOrder ? nodeLists(mesh.boundary.faces, 0, mesh.boundary.layout) : []) {
        const corners = Math.ceil(nodes.length / 2);
        const middle = (k) => points[nodes[k]].map((x, i) => (x + points[nodes[(k + 1) % corners]][i]) / 2 + 0);
        nodes.slice(corners).forEach((v, k) => assert.is(String(points[v]), String(middle(k))));
      }
    }
  }
});

test.run();
