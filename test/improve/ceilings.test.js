import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { ceilingOf, findCeilings } from '../../dist/src/improve/ceilings.js';
import { qualityOfAngle } from '../../dist/src/improve/shape-quality.js';
import { opened } from '../support/improvement.js';

const CELL_WORDS = 8;

/** The ceiling of the first cell of a mesh. */
function firstCeiling(points, cells) {
  const { database, rules } = opened({ dimension: 3, points: points.flat(), cells: cells.flat() });
  const ceilings = findCeilings(database.storage, rules.segments);
  const isFirst = (cell) => cells[0].every((v) => database.cells.subarray(cell, cell + 4).includes(v + 1));
  return ceilingOf(database, { ...rules, ceilings }, cells.map((_, i) => CELL_WORDS * i).find(isFirst));
}

test('a sliver under a nearly flat ridge is not blamed on the input', () => {
  // A roof over a pyramid that points down. The ridge runs from 0 to 1, and 2 and 3 lie inside the two slopes.
  const roof = (x, y) => [x, y, -0.002 * Math.abs(x)];
  const points = [roof(0, -1), roof(0, 1), roof(-0.5, 0), roof(0.5, 0), roof(-1.5, 0), roof(1.5, 0), [0, 0, -1.5]];
  const under = ['023', '123', '024', '124', '035', '135'].map((face) => [...face, 6].map(Number));
  assert.ok(firstCeiling(points, [[0, 1, 2, 3], ...under]) > qualityOfAngle(30));
});

test('a cell across a narrow gap is', () => {
  // A thin triangular plate with the point 6 inside its top, over the middle of its bottom.
  const outline = [[0, 0], [1, 0], [0.5, 0.9]]; // prettier-ignore
  const points = [...outline.map((xy) => [...xy, 0]), ...outline.map((xy) => [...xy, 0.01]), [0.5, 0.3, 0.01]];
  const beside = ['013', '134', '124', '245', '205', '053'].map((face) => [...face, 6].map(Number));
  assert.ok(firstCeiling(points, [[0, 1, 2, 6], ...beside]) < qualityOfAngle(5));
});

test.run();
