import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { Curves } from '../../../dist/src/geometry/planar/curves.js';
import { preparePlanar } from '../../../dist/src/geometry/planar/prepare.js';
import { inBox, loop, planar, polygon, square } from '../../support/planar.js';

const line = (points, sides) => ({ kind: 'polyline', points, ...sides });
const circle = (center, radius, sides) => ({ kind: 'circle', center, radius, left: 2, right: 1, ...sides });
const arch = (controls) =>
  planar([-1, 0, 1, 0, ...controls], { kind: 'bezier', start: 1, end: 0, controls: [2, 3] }, line([0, 1]));

const drawing = (more, points = square(1)) => ({
  dimension: 2,
  points: points.flat(),
  patches: [line(loop(4))],
  ...more,
});

const REFUSALS = {
  'a bow tie': [planar(square(1), line([0, 2, 1, 3, 0])), /patch 0 crosses itself at \(0, 0\)/],
  'an open loop': [planar(square(1), line([0, 1, 2, 3])), /not closed: patch 0 ends at \(-1, -1\)/],
  'swapped sides': [polygon(square(1).reverse()), /not enclosed/],
  'contradicting sides': [inBox([0, 0], circle(0, 1, { right: 3 })), /contradict.*region [13].*region [13]/],
  'crossing circles': [inBox([0, 0, 1, 0.1], circle(0, 1), circle(1, 1)), /crosses or touches.*near \(0\.[45]/],
  'a circle listed twice': [inBox([0, 0], circle(0, 1), circle(0, 1)), /crosses or touches/],
  'a circle listed 2,000 times': [
    inBox([0, 0], ...Array(2000).fill(circle(0, 1))),
    /patch 0 crosses or touches patch 1 /,
  ],
  'a circle that cuts a side between two of its own cuts': [inBox([2.0001, 0], circle(0, 1)), /crosses or touches/],
  'an edge listed twice': [planar(square(1), line(loop(4)), line([0, 1])), /patch 1 overlaps/],
  'a junction in the middle of an edge': [inBox([0, -3, 0, 0], line([0, 1], { right: 1 })), /through.*\(0, -3\)/],
  'a looped Bézier curve': [arch([-2, 1, 2, 1]), /patch 0 crosses or touches itself/],
  'a Bézier curve with a kink': [arch([-1, 1, 1, 1]), /turns back/],
  'a short radius': [planar(square(1), { kind: 'arc', radius: 0.5, start: 0, end: 1 }), /too small/],
  'a negative radius': [inBox([0, 0], circle(0, -1)), /positive radius/],
  'a missing point': [planar(square(1), line([0, 1, 9, 0])), /point 9/],
  'a coordinate that is no number': [planar([0, 0, 1, NaN, 0, 1], line(loop(3))), /point 1/],
  'a flat domain': [planar([0, 0, 1, 0, 2, 0], line(loop(3))), /one line/],
  'unnamed sides': [planar(square(1), line(loop(4), { left: undefined })), /must name the regions/],
  'a tiny model': [planar(square(1e-100), line(loop(4))), /under 1e-60 long/],
  'a tiny drawing': [drawing({}, square(1e-300)), /largest coordinate is 1e-300/],
  'a huge drawing': [drawing({}, square(1e300)), /largest coordinate is 1e\+300/],
};

for (const [name, [geometry, cause]] of Object.entries(REFUSALS)) {
  test(`refuses ${name}`, () =>
    assert.throws(
      () => preparePlanar(geometry),
      (error) => error.code === 'INVALID_GEOMETRY' && cause.test(error.message),
    ));
}

test('a refusal points into the file, and carries the offending edges', () => {
  const geometry = { ...REFUSALS['a bow tie'][0], source: { file: 'tie.bdry', lines: [6] } };
  assert.throws(
    () => preparePlanar(geometry),
    ({ message, faults }) => message.startsWith('tie.bdry: the polyline on line 6') && faults.edges.length === 4,
  );
});

test('a circle is cut into twelve pieces of 30 degrees', () => {
  const { mesh } = preparePlanar(planar([0, 0], circle(0, 1, { left: 1, right: 0 })));
  assert.is(mesh.walls.filter((curve) => curve >= 0).length, 12);
});

test('a hole point at the end of the doubles is outside', () => {
  const { mesh, notes } = preparePlanar(drawing({ holes: [[1e308, -1e308]] }));
  assert.equal([mesh.regions, notes], [[1, 1], ['hole and region points outside the domain were ignored: 1']]);
});

test('an arc of a huge radius keeps to its chord', () => {
  for (const radius of [1e6, 1e9, 1e13, 1e20]) {
    const arc = { kind: 'arc', radius, start: 0, end: 1 };
    const curves = new Curves(preparePlanar(planar([0.1, 0.2, 1.1, 1.2, 0, 2], arc, line([1, 2, 0]))).curves);
    curves.moveTo(0, 0.5);
    assert.ok(Math.hypot(curves.x - 0.6, curves.y - 0.7) < 0.3 / radius + 1e-8, `radius ${radius}`);
  }
});

test.run();
