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
  const slant = degrees(Math.atan(Math.SQRT2));
  Object.assign(known, {
    2: slant,
    4: 2 * slant - 90,
    5: 2 * slant - 90,
    // The volume is 1/6, the mean edge (1 + √2) / 2, and the surface (3 + √3) / 2.
    7: (8 * Math.SQRT2) / (1 + Math.SQRT2) ** 3,
    9: 1 / 6 / ((3 + Math.sqrt(3)) / 2) ** 1.5 / (Math.SQRT2 / 12 / Math.sqrt(3) ** 1.5),
  });
  for (const [number, value] of Object.entries(known)) near(measured(corner, number).least, value);
  for (const number of [2, 5]) near(measured(corner, number).greatest, 90);
});

test('the regular tetrahedron has its known angles', () => {
  const regular = itemsOf([1, 1, 1, 1, -1, -1, -1, -1, 1, -1, 1, -1], 3);
  const dihedral = degrees(Math.acos(1 / 3));
  [dihedral, dihedral, dihedral, ...Array(3).fill(3 * dihedral - 180)].forEach((value, number) => {
    near(measured(regular, number).least, value);
    near(measured(regular, number).greatest, value);
  });
});

test('a sliver is caught by every ratio but that of its shortest edge', () => {
  const sliver = itemsOf([1, 0, 0, -1, 0, 0, 0, -1, 1e-4, 0, 1, 1e-4], 3);
  assert.ok(sizeOf(sliver) > 0);
  for (const number of [6, 7, 8, 9]) assert.ok(measured(sliver, number).least < 1e-3);
  near(measured(sliver, 10).least, Math.sqrt(3) / 2);
});

test('a flat cell falls in the first bin of a ratio, and the bins are those of the table', () => {
  assert.is(measured(itemsOf([0, 0, 1, 0, 1, 0], 2), 6).shares[0], 1);
  const table = (dimension) => Object.entries(MEASURES[dimension]).map(([n, { bins, top }]) => `${n}:${bins}/${top}`);
  assert.is(table(2).join(' '), '0:30/180 1:30/180 2:30/180 6:25/1 9:25/1 10:25/1');
  assert.is(table(3).slice(2, 9).join(' '), '2:30/180 3:30/360 4:16/32 5:30/360 6:25/1 7:25/1 8:25/1');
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
