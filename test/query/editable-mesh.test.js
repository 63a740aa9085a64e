import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { EditableMesh } from '../../dist/src/index.js';
import { grid } from '../support/grids.js';
import { listOf, random } from '../support/point-sets.js';
import { editAtRandom, notchedBox } from '../support/random-edits.js';

const refuses = (call, code, message = /./) =>
  assert.throws(call, (error) => error.code === code && message.test(error.message));

for (const dimension of [2, 3]) {
  for (const tilt of [false, true]) {
    test(`${dimension}D${tilt ? ', tilted' : ''}: random edits keep sizes, tags, fields and adjacency`, () => {
      const tally = editAtRandom(notchedBox(dimension, 6 - dimension, tilt), 150, dimension === 2 ? 10 : 50);
      for (const name of ['insert', 'move', 'remove', 'swap edge', 'swap face']) assert.ok(tally[name] > 0, name);
      for (const name of ['move', 'remove', 'swap edge']) assert.ok(tally[`${name} refused`] > 0, name);
    });
  }
}

test('in 2D every inner vertex can be removed, however its neighbours lie', () => {
  const mesh = new EditableMesh(grid(2, 1));
  const vertices = listOf(150, () => mesh.insertVertex([random(), random()]).vertex);
  for (const vertex of vertices) mesh.removeVertex(vertex);
  assert.is(mesh.count('cell'), 2);
});

test('the two sides of a slit never join, and its tips stay', () => {
  // A slit from vertex 0 to vertex 1, with 2 on its upper side and 3 on its lower.
  const points = [-1, 0, 1, 0, 0, 0, 0, 0, 0, 2, 0, -2, -3, 0, 3, 0];
  const cells = [0, 2, 4, 2, 1, 4, 3, 0, 5, 1, 3, 5, 6, 0, 4, 0, 6, 5, 1, 7, 4, 7, 1, 5];
  const mesh = new EditableMesh({ dimension: 2, points, cells });
  mesh.removeVertex(2);
  refuses(() => mesh.removeVertex(3), 'INVALID_EDIT');
  refuses(() => mesh.moveVertex(0, [-2, 0]), 'INVALID_EDIT', /change shape/);
});

test('a periodic link stays while its sides match, and its loss is named', () => {
  const boundary = { faces: [0, 1, 2, 3], tags: [5, 6] };
  const transform = [1, 0, 0, 0, 0, 1, 0, 1, 0, 0, 1, 0, 0, 0, 0, 1];
  const mesh = new EditableMesh({ ...grid(2, 1), boundary, periodic: [{ tags: [5, 6], transform }] });
  mesh.insertVertex([0.25, 0]);
  assert.is(mesh.toMesh().periodic, undefined);
  assert.match(mesh.toMesh().source.notes[0], /sides 5:6.*no longer periodic/);
  mesh.insertVertex([0.25, 1]);
  assert.equal([...mesh.toMesh().periodic[0].pairs], [0, 2, 1, 3, 4, 5]);
});

test('a part of a typed array names a face', () => {
  const given = grid(3, 1);
  const mesh = new EditableMesh(given);
  const face = given.boundary.faces.subarray(0, 3);
  assert.is(mesh.tag(face), given.boundary.tags[0]);
  assert.ok(
    mesh
      .set('inlet', 'face')
      .add(face)
      .has([...face].reverse()),
  );
});

test('bad handles and arguments are refused, and the given arrays stay as they are', () => {
  const given = grid(3, 2);
  const mesh = new EditableMesh(given);
  for (const vertex of [-1, 27, 0.5, '1', NaN, undefined, [1]]) refuses(() => mesh.position(vertex), 'NO_SUCH_ENTITY');
  for (const edge of [[0, 0], [0, 26], [0, 99], [0], 3, null]) refuses(() => mesh.swap(edge), 'NO_SUCH_ENTITY');
  for (const point of [[1, 1], [1, 1, NaN], undefined]) refuses(() => mesh.insertVertex(point), 'INVALID_OPTION');
  refuses(() => mesh.insertVertex([1, 1, 1]), 'INVALID_EDIT', /vertex 13 is there/);
  for (const x of [2.001, 1e300]) refuses(() => mesh.insertVertex([x, 1, 1]), 'INVALID_EDIT', /outside/);
  refuses(() => mesh.set('a', 'cell').add(48), 'NO_SUCH_ENTITY');
  refuses(() => mesh.set('a', 'edge'), 'INVALID_OPTION');
  refuses(() => mesh.count('edges'), 'INVALID_OPTION');
  mesh.removeVertex(2 + 3 + 9);
  mesh.moveVertex(1 + 1 + 3, [2, 0.5, 0]);
  assert.equal(given, grid(3, 2));
  const layout = { kinds: Uint8Array.of(9), offsets: Int32Array.of(0, 4) };
  const square = { dimension: 2, points: [0, 0, 1, 0, 1, 1, 0, 1], cells: [0, 1, 2, 3], layout };
  refuses(() => new EditableMesh(square), 'UNSUPPORTED_MESH');
});

test.run();
