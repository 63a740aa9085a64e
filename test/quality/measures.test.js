import fc from 'fast-check';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { distribution, MEASURES } from '../../dist/src/quality/measures.js';
import { grid, itemsOf, sizeOf } from '../support/grids.js';

function measured(corners, number) {
  const dimension = corners.length - 1;
  const cell = { dimension, points: corners.flat(), cells: corners.map((_, i) => i), regions: [1] };
  return distribution(cell, MEASURES[dimension][number]);
}

const near = (got, want) => assert.ok(Math.abs(got - want) < 1e-7 * Math.max(1, want), `${got} should be ${want}`);
const degrees = (radians) => (radians * 180) / Math.PI;
const dot = (u, v) => u.reduce((sum, x, k) => sum + x * v[k], 0);

test('every ratio is 1 for an equilateral cell', () => {
  const triangle = itemsOf([1, 1, 3, 1, 2, 1 + Math.sqrt(3)], 2);
  const tetrahedron = itemsOf([1, 1, 1, 1, -1, -1, -1, -1, 1, -1, 1, -1], 3);
  for (const number of [6, 9, 10]) near(measured(triangle, number).least, 1);
  for (const number of [6, 7, 8, 9, 10]) near(measured(tetrahedron, number).least, 1);
});

test('the 3-4-5 triangle has its known values', () => {
  const triangle = itemsOf([0, 0, 4, 0, 0, 3], 2);
  const known = { 0: 90, 1: degrees(Math.atan(0.75)), 6: 0.8, 9: Math.sqrt(3) / 2, 10: 1.2 / Math.sqrt(3) };
  for (const [number, value] of Object.entries(known)) near(measured(triangle, number).least, value);
});

test("a cube's corner has its known values", () => {
  const corner = itemsOf([0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1], 3);
  const known = { 0: 90, 1: degrees(Math.atan(Math.SQRT2)), 3: 90, 6: Math.sqrt(3) - 1, 8: 0.5, 10: Math.SQRT1_2 };
  for (const [number, value] of Object.entries(known)) near(measured(corner, number).least, value);
});

test("solid angles agree with Van Oosterom and Strackee's formula", () =>
  fc.assert(
    fc.property(fc.array(fc.integer({ min: -20, max: 20 }), { minLength: 12, maxLength: 12 }), (coordinates) => {
      const corners = itemsOf(coordinates, 3);
      fc.pre(sizeOf(corners) > 10);
      const angles = corners.map((apex, i) => {
        const edges = corners.toSpliced(i, 1).map((point) => point.map((x, k) => x - apex[k]));
        const [a, b, c] = edges.map((edge) => edge.map((x) => x / Math.hypot(...edge)));
        const triple = Math.abs(6 * sizeOf([[0, 0, 0], a, b, c]));
        return degrees(2 * Math.atan2(triple, 1 + dot(a, b) + dot(b, c) + dot(c, a)));
      });
      near(measured(corners, 3).least, Math.max(...angles));
      near(measured(corners, 4).least, Math.min(...angles));
    }),
    { seed: 1 },
  ));

test('a grid has two thirds of its angles in the bin of 45 degrees', () => {
  const { shares, least, greatest } = distribution(grid(2, 3), MEASURES[2][2]);
  near(shares[7], 2 / 3);
  near(shares[14] + shares[15], 1 / 3);
  near(least, 45);
  near(greatest, 90);
});

test.run();
