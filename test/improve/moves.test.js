import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { Moves } from '../../dist/src/improve/moves.js';
import { Repair } from '../../dist/src/improve/repair.js';
import { qualityOf, qualityOfAngle } from '../../dist/src/improve/shape-quality.js';
import { checkInvariants } from '../../dist/src/mesh/invariants.js';
import { randomNumbers } from '../support/boxes.js';
import { keyOf } from '../support/grids.js';
import { opened } from '../support/improvement.js';
import { DOMAINS, roughSolid } from '../support/rough-solids.js';

const [UNCHANGED, CHANGED, CELL_WORDS, INSIDE, ALL_BUT_BISECTION] = [0, 1, 8, 10, 23];

function liveCells({ cells }) {
  const live = [];
  for (let cell = 0; cell < cells.length; cell += CELL_WORDS) if (cells[cell]) live.push(cell);
  return live;
}

/** All that the database says of its live cells and their vertices. */
function snapshot(database) {
  const { cells, stamps, regions, points, labels, chain, spareVertex } = database;
  const ofCells = liveCells(database).map((cell) => [
    cell,
    ...cells.subarray(cell, cell + CELL_WORDS),
    stamps[cell / CELL_WORDS],
    regions[cell / CELL_WORDS],
    [0, 1, 2, 3].map((face) => database.wallOf(cell, face)),
  ]);
  const ofVertices = [
    points.subarray(0, 4 * spareVertex),
    labels.subarray(0, spareVertex),
    chain.subarray(0, 2 * spareVertex),
  ];
  return [...ofCells, ...ofVertices].join('\n');
}

function movesOn(mesh, given) {
  const { database, rules } = opened(mesh, given);
  database.reserveVertex();
  return { database, moves: new Moves(database, qualityOf, rules) };
}

test('an undone trial of any moves leaves the database exactly as it was', () => {
  const made = new Set();
  for (const [seed, domain] of Object.values(DOMAINS).entries()) {
    const { database, moves } = movesOn(roughSolid(domain, seed));
    const random = randomNumbers(seed);
    const below = (n) => Math.floor(n * random());
    const [least, enough] = [1, 30].map(qualityOfAngle);
    const kinds = Object.entries({
      edge: (cell) => moves.commit(moves.swaps.removeEdge(cell, below(6), least)),
      face: (cell) => moves.commit(moves.swaps.removeFaces(cell, below(4), least)),
      optimise: (cell) => moves.optimise(cell, below(4), enough),
      contract: (cell, k = below(4)) =>
        moves.contract(cell, database.cells[cell + k], database.cells[cell + ((k + 1 + below(3)) % 4)], least),
      insert: (cell) => moves.insert(cell, below(INSIDE + 1), random() < 0.5, least, enough, 0),
    });
    const [before, cells] = [snapshot(database), liveCells(database)];
    for (let trial = 0; trial < 40; trial++) {
      let [cell, added] = [cells[below(cells.length)], 0];
      moves.trial.begin();
      for (let step = 0; step < 20; step++) {
        const [name, move] = kinds[below(kinds.length)];
        moves.touched.length = 0;
        if (move(cell) !== CHANGED) continue;
        made.add(name);
        if (name === 'insert') added++;
        cell = moves.touched.items[below(moves.touched.length)];
      }
      moves.trial.undo();
      while (added-- > 0) database.dropVertex();
      assert.ok(snapshot(database) === before, `trial ${trial} of seed ${seed}`);
    }
    assert.equal(checkInvariants(database.storage), []);
  }
  assert.is(made.size, 5);
});

test('a repair that fails leaves nothing behind', () => {
  const { database, moves } = movesOn(roughSolid(DOMAINS.regions, 1));
  const goal = qualityOfAngle(71);
  const repair = new Repair(database, moves, { openings: ALL_BUT_BISECTION, enough: goal, number: 1 });
  const before = snapshot(database);
  for (const cell of liveCells(database)) assert.is(repair.attempt(cell, goal), UNCHANGED);
  assert.ok(snapshot(database) === before);
});

test('multi-face removal joins two apexes where no 2-3 swap can', () => {
  // A double pyramid on a square. Its axis all but meets the diagonal, so either 2-3 swap would leave a sliver.
  const points = [1, 0, 0, 0, 1, 0, -1, 0, 0, 0, -1, 0, 0, 0.01, 0.5, 0, 0.01, -0.5];
  const pyramid = { dimension: 3, points, cells: [4, 0, 2, 1, 4, 0, 3, 2, 5, 0, 1, 2, 5, 0, 2, 3] };
  const [plain, deep] = [false, true].map((edgeRemoval) => {
    const { database, moves } = movesOn(pyramid, { edgeRemoval });
    const outcome = moves.commit(moves.swaps.removeFaces(0, database.cells.indexOf(5), qualityOfAngle(20)));
    assert.equal(checkInvariants(database.storage), []);
    const cells = liveCells(database).map((cell) => keyOf([...database.cells.subarray(cell, cell + 4)]));
    return { outcome, cells: cells.sort() };
  });
  assert.is(plain.outcome, UNCHANGED);
  assert.equal(deep, { outcome: CHANGED, cells: ['1,2,5,6', '1,4,5,6', '2,3,5,6', '3,4,5,6'] });
});

test.run();
