import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { hessianMetric } from '../../dist/src/index.js';
import { atOnce } from '../../dist/src/mesh/conform/slices.js';
import { Ellipse } from '../../dist/src/metric/ellipse.js';
import { recoverHessians } from '../../dist/src/metric/hessian.js';
import { randomNumbers } from '../support/boxes.js';
import { rejects } from '../support/files.js';
import { grid } from '../support/grids.js';
import { interpolationError, tensor, withField } from '../support/metrics.js';
import { meshChecked } from '../support/planar.js';
import { adaptChecked, halvedSquare } from '../support/sizes.js';

const square = await meshChecked(halvedSquare(), { size: 0.05 });

test('the intersection of two ellipses lies in both, and is the largest that does', () => {
  const random = randomNumbers(1);
  const any = () => {
    const [ellipse, angle, short] = [new Ellipse(), 7 * random(), 10 ** -random()];
    ellipse.setTensor(...tensor(Math.cos(angle), Math.sin(angle), short, short * 1000 ** random()));
    return ellipse;
  };
  for (let trial = 0; trial < 200; trial++) {
    const pair = [any(), any()];
    const both = Object.assign(new Ellipse(), pair[0]);
    both.intersect(pair[1]);
    const { short, long, cos, sin } = both;
    const reaches = Array.from({ length: 180 }, (_, i) => {
      const [u, v] = [short * Math.cos((i * Math.PI) / 180), long * Math.sin((i * Math.PI) / 180)];
      return pair.map((ellipse) => ellipse.lengthOf(u * cos - v * sin, u * sin + v * cos));
    });
    assert.ok(reaches.flat().every((reach) => reach < 1 + 1e-6));
    // It touches them at both ends of two diameters at right angles, so nothing larger fits.
    const touches = (i) => Math.max(...reaches[i % 180]) > 0.999;
    assert.ok(reaches.some((_, i) => touches(i) && touches(i + 90)));
  }
});

test('the Hessian of a quadratic is exact, on the boundary and in stretched cells too', () => {
  for (const squeeze of [1, 1e-3]) {
    const points = square.points.map((x, i) => (i % 2 ? squeeze * x + 0.3 * square.points[i - 1] : x));
    const mesh = withField({ ...square, points }, 'u', (x, y) => 5 + x + 3 * x * x - 2 * x * y + 7 * y * y);
    const hessians = atOnce(recoverHessians(mesh, mesh.fields.u.values));
    assert.ok(hessians.every((value, i) => Math.abs(value - [6, -2, 14][i % 3]) < 1e-3));
  }
});

test('a few solves give the vertices asked for, and a tenth of the error of isotropic sizes', async () => {
  const across = (x, y) => (y - 0.3 - 0.4 * x) / 0.01;
  const front = (x, y) => Math.tanh(across(x, y));
  let mesh = square;
  for (let solve = 0; solve < 4; solve++) {
    mesh = await adaptChecked(withField(mesh, 'u', front), { metric: { hessian: 'u', vertices: 1000 } });
    assert.ok(Math.abs(mesh.report.vertices / 1000 - 1) < 0.15, `${mesh.report.vertices} vertices`);
  }
  const sizes = (x, y) => 0.005 * (Math.abs(front(x, y)) / Math.cosh(across(x, y)) ** 2 + 1e-12) ** (-1 / 3);
  const isotropic = await adaptChecked(square, { sizes });
  assert.ok(isotropic.report.vertices > mesh.report.vertices);
  assert.ok(interpolationError(mesh, front).l2 < 0.1 * interpolationError(isotropic, front).l2);
});

test('the helper gives tensors with the shape of the Hessian, and round ones for a flat field', async () => {
  const tensorsOf = (valueAt) => hessianMetric(withField(square, 'u', valueAt), { hessian: 'u', vertices: 500 });
  const metric = await tensorsOf((x, y) => x * x - 25 * y * y);
  const [m11, m12, m22] = metric.values;
  assert.ok(Math.abs(m22 / m11 - 25) < 1e-4 && Math.abs(m12 / m11) < 1e-4);
  assert.ok(Math.abs((await adaptChecked(square, { metric })).report.vertices / 500 - 1) < 0.15);
  const { values } = await tensorsOf((x, y) => 1e6 + x - 3 * y);
  assert.ok(values.every((value, i) => value === (i % 3 === 1 ? 0 : values[0])));
});

test('the helper refuses what has no Hessian', async () => {
  const mesh = withField(square, 'u', (x) => 1 / x);
  await rejects(
    hessianMetric(mesh, { hessian: 'u', vertices: 100 }),
    'INVALID_OPTION',
    /at \(0, .*Infinity is not a finite/,
  );
  await rejects(hessianMetric(mesh, { hessian: 'u' }), 'INVALID_OPTION', /number of vertices/);
  await rejects(hessianMetric(grid(3, 1), { hessian: 'u', vertices: 100 }), 'UNSUPPORTED_MESH', /2D/);
  await rejects(hessianMetric(mesh, { hessian: 'u', vertices: 100, signal: AbortSignal.abort() }), 'ABORTED');
});

test.run();
