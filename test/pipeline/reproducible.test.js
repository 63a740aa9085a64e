import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { renumber } from '../../dist/src/mesh/renumber.js';
import { generateWith } from '../../dist/src/pipeline/verbs/generate.js';
import { cubeWithCore, randomNumbers, turned } from '../support/boxes.js';
import { grid, itemsOf } from '../support/grids.js';
import { improvedHere, improveWith } from '../support/improvement.js';
import { polygon, star } from '../support/planar.js';
import { DOMAINS, roughSolid } from '../support/rough-solids.js';

const arraysOf = ({ points, cells, regions, boundary, interfaces }) =>
  [points, cells, regions, boundary.faces, boundary.tags, interfaces.faces, interfaces.tags].join('\n');

function roughSquare() {
  const [mesh, random] = [grid(2, 16), randomNumbers(1)];
  return { ...mesh, points: mesh.points.map((x) => (x > 1 && x < 16 ? x + 0.49 * (random() - 0.5) : x)) };
}

const JOBS = {
  'generate in 2D': [generateWith, polygon(star([1, 0.4, 0.9, 0.7, 1, 0.3, 0.8])), { size: 0.04, minAngle: 33 }],
  'generate in 3D': [generateWith, turned(cubeWithCore(), 1), { size: 0.15 }],
  'improve in 2D': [improveWith, roughSquare(), { minAngle: 34 }],
  'improve in 3D': [improveWith, roughSolid(DOMAINS.regions, 1, 6), { minAngle: 25 }],
};

// All the jobs of one thread count run together, since starting a team costs more than they do.
for (const [name, testing] of [
  ['usual parts', {}],
  ['tiny parts', { grain: 4 }],
]) {
  test(`with ${name}, neither the thread count nor growing storage changes the arrays`, async () => {
    const first = {};
    for (const threads of [1, 2, 3, 8]) {
      for (const [job, [run, input, options]] of Object.entries(JOBS)) {
        const tight = threads > 2;
        const mesh = await run(input, { ...options, threads, reproducible: true }, { ...testing, tight });
        assert.ok(arraysOf(mesh) === (first[job] ??= arraysOf(mesh)), `${job} on ${threads} threads`);
      }
    }
  });
}

/** The same mesh with its vertices, cells and faces in a random order. */
function shuffled(mesh, seed) {
  const random = randomNumbers(seed);
  const orderOf = (length) =>
    Array.from({ length }, (_, i) => [random(), i])
      .sort(([a], [b]) => a - b)
      .map(([, i]) => i);
  const places = itemsOf(mesh.points, mesh.dimension);
  const vertices = orderOf(places.length);
  const mixed = (flat, tags) => {
    const [items, order] = [itemsOf(flat, flat.length / tags.length || 1), orderOf(tags.length)];
    return [
      Int32Array.from(
        order.flatMap((i) => items[i]),
        (v) => vertices.indexOf(v),
      ),
      Int32Array.from(order, (i) => tags[i]),
    ];
  };
  const [cells, regions] = mixed(mesh.cells, mesh.regions);
  const [boundary, interfaces] = [mesh.boundary, mesh.interfaces]
    .map(({ faces, tags }) => mixed(faces, tags))
    .map(([faces, tags]) => ({ faces, tags }));
  return {
    ...mesh,
    points: Float64Array.from(vertices.flatMap((v) => places[v])),
    cells,
    regions,
    boundary,
    interfaces,
  };
}

test('renumbering gives the same arrays for a shuffled mesh, even a symmetric one or one of several pieces', () => {
  const slabs = roughSolid(DOMAINS['bodies on a point'], 1);
  const count = slabs.points.length / 3;
  const cells = [0, 1, 2].flatMap((i) => [...slabs.cells].map((v) => v + i * count));
  const points = [0, 3, -3].flatMap((shift) => [...slabs.points].map((x, k) => (k % 3 ? x : x + shift)));
  const pieces = improvedHere({ dimension: 3, points, cells }, { script: 'n', renumber: false });
  for (const mesh of [grid(2, 9), grid(3, 4), roughSolid(DOMAINS.regions, 1), pieces]) {
    for (const seed of [1, 2, 3]) assert.ok(arraysOf(renumber(shuffled(mesh, seed))) === arraysOf(renumber(mesh)));
  }
});

test.run();
