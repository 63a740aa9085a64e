import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { checkInvariants } from '../../dist/src/mesh/invariants.js';
import { load } from '../../dist/src/mesh/load.js';

const CORNER = 3;

/** Two tetrahedra on one triangle; Delaunay unless the lower apex is close to it. */
function bipyramid(depth = 2) {
  const storage = load(3, {
    points: [0, 0, 0, 1, 0, 0, 0, 1, 0, 0.3, 0.3, 1, 0.3, 0.3, -depth],
    cells: [0, 1, 2, 3, 0, 2, 1, 4],
    neighbours: [-1, -1, -1, 7, -1, -1, -1, 3],
    walls: [0, 1, 2, -1, 3, 4, 5, -1],
    regions: [1, 1],
  });
  storage.labels.fill(CORNER);
  return storage;
}

test('a sound mesh passes', () => assert.equal(checkInvariants(bipyramid(), { delaunay: true }), []));

test('each kind of damage is named', () => {
  const damages = {
    'not positive': ({ points }) => (points[4 * 4 + 2] = -0.5),
    'link back': ({ cells }) => (cells[15] = 2),
    'disagree on their face': ({ cells }) => cells.set([1, 3, 5, 2], 8),
    'dead neighbour': ({ cells }) => (cells[8] = 0),
    'another region': ({ regions }) => (regions[1] = 2),
    'left locked': ({ locks }) => (locks[2] = 1),
    'left marked': ({ stamps }) => (stamps[0] = 1),
    'free, yet on a wall': ({ labels }) => (labels[1] = 0),
    'another facet': ({ labels }) => (labels[4] = 1),
    'broken segment': ({ labels }) => (labels[1] = 2),
  };
  for (const [words, damage] of Object.entries(damages)) {
    const storage = bipyramid();
    damage(storage);
    assert.match(checkInvariants(storage).join(), words);
  }
});

test('the empty sphere is required only on request', () => {
  assert.equal(checkInvariants(bipyramid(0.05)), []);
  assert.match(checkInvariants(bipyramid(0.05), { delaunay: true }).join(), 'in its sphere');
});

test.run();
