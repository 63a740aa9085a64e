import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { checkGeometry } from '../../dist/src/index.js';
import { rejects } from '../support/files.js';
import { assertLinked, Drawing, periodicCase, rectangle } from '../support/periodic-domains.js';
import { distance, edgesOf, leastAngle, meshChecked, meshedArea } from '../support/planar.js';

const SEEDS = Number(process.env.SEEDS ?? 35);
const PAIR = { periodic: [[1, 2]] };

const sector = (rim, ...rest) =>
  new Drawing()
    .add(
      'polyline',
      [
        [0, 0],
        [1, 0],
      ],
      { tag: 1 },
    )
    .add('arc', [[1, 0], rim], { tag: 3, radius: 1 })
    .add('polyline', [rim, ...rest, [0, 0]], { tag: 2 })
    .geometry();

test('random domains match to the last bit, and keep 30 degrees and their area', async () => {
  for (let seed = 0; seed < SEEDS; seed++) {
    const { geometry, options } = periodicCase(seed);
    const mesh = await meshChecked(geometry, options);
    assertLinked(mesh, options.periodic);
    const [miss, ...others] = mesh.report.unmet;
    const least = leastAngle(mesh);
    // Repair may share a sharp corner's fault among a few blunter triangles.
    const isInCorner = miss?.forced > 0 && miss.cells - miss.forced <= 8 && miss.leastUnforced > Math.max(least, 24);
    assert.ok(!others.length && (miss ? isInCorner : least > 29.999), `seed ${seed}`);
    const plain = await meshChecked(geometry, { ...options, periodic: undefined });
    assert.ok(Math.abs(meshedArea(mesh) / meshedArea(plain) - 1) < 0.05, `seed ${seed}`);
  }
});

test('contending threads keep the match, and a reproducible run gives the same bytes', async () => {
  for (const seed of [0, 1, 4]) {
    const { geometry, options, scale } = periodicCase(seed);
    const fine = { periodic: options.periodic, size: 0.06 * scale, tagSizes: { 2: 0.02 * scale } };
    const stress = { grain: 8, tight: true };
    assertLinked(await meshChecked(geometry, { ...fine, threads: 3 }, stress), options.periodic);
    const runs = [];
    for (const threads of [1, 3])
      runs.push(await meshChecked(geometry, { ...fine, threads, reproducible: true }, stress));
    for (const part of ['points', 'cells', 'periodic']) assert.equal(runs[0][part], runs[1][part]);
  }
});

test('a small feature beside one side refines the cells beside the other', async () => {
  const geometry = rectangle()
    .add('circle', [[0.02, 0.5]], { radius: 0.005, tag: 9, left: 0, right: 1 })
    .geometry();
  const mesh = await meshChecked(geometry, { ...PAIR, grading: 8, renumber: false });
  assertLinked(mesh, PAIR.periodic);
  // The sides end up alike by mirroring alone, but only a graded size reaches this far in.
  const near = (x) =>
    mesh.points.filter((_, i, all) => i % 2 && distance([all[i - 1], all[i]], [x, 0.5]) < 0.15).length;
  assert.ok(near(0.2) > 40 && near(1.8) > 0.6 * near(0.2), `${near(0.2)} and ${near(1.8)} vertices`);
});

test('a sector written in six digits turns by a whole share about its apex', async () => {
  const mesh = await meshChecked(sector([0.866025, 0.5], [0.259808, 0.15]), { ...PAIR, size: 0.1 });
  assertLinked(mesh, PAIR.periodic);
  assert.match(mesh.report.notes.join(), /rotation by 30 degrees about \(0, 0\), and was moved by up to \d.\de-7/);
  const { pairs } = mesh.periodic[0];
  assert.is(pairs.filter((v, i) => i % 2 && v === pairs[i - 1]).length, 1);
});

test('a spline matches one through the same points that runs the other way, and a straight one a line', async () => {
  const wave = Array.from({ length: 200 }, (_, i) => [0.1 * Math.sin(i / 12), 1 - i / 199]);
  const straight = [1, 0.7, 0.3, 0].map((y) => [0, y]);
  for (const [left, kind] of [
    [wave, 'spline'],
    [straight, 'polyline'],
  ]) {
    const right = left.map(([x, y]) => [x + 1, y]).reverse();
    const drawing = new Drawing().add('spline', left, { tag: 1 });
    drawing.add(kind, kind === 'spline' ? right : [right[0], [1, 0.45], right.at(-1)], { tag: 2 });
    drawing.add('polyline', [left.at(-1), right[0]], { tag: 3 }).add('polyline', [right.at(-1), left[0]], { tag: 3 });
    assertLinked(await meshChecked(drawing.geometry(), PAIR), PAIR.periodic);
  }
});

test('layers keep the match, also where their wall ends on the sides', async () => {
  for (const seed of [0, 4, 5, 6]) {
    const { geometry, options, scale } = periodicCase(seed);
    const { periodic } = options;
    const mesh = await meshChecked(geometry, { periodic, layers: [9], firstHeight: 1e-3 * scale, quads: true });
    assert.ok(mesh.report.layers.most > 0);
    assertLinked(mesh, periodic);
  }
  await rejects(meshChecked(rectangle().geometry(), { ...PAIR, layers: [2] }), 'INVALID_OPTION', /periodic side/);
});

test('a point very near the end of one side is given to the other', async () => {
  for (const y of [1e-9, 1 - 1e-9]) assertLinked(await meshChecked(rectangle([2, y]).geometry(), PAIR), PAIR.periodic);
});

test('a kept boundary gains only the points that the other side has', async () => {
  const mesh = await meshChecked(rectangle([2, 0.25]).geometry(), { ...PAIR, keepBoundary: true, size: 0.1 });
  assertLinked(mesh, PAIR.periodic);
  assert.is(edgesOf(mesh, mesh.boundary).length, 6);
});

test('sides that do not match are refused, with the place and the gap', async () => {
  const refused = (geometry, message) => rejects(meshChecked(geometry, PAIR), 'INVALID_GEOMETRY', message);
  await refused(
    rectangle([2.001, 0.5]).geometry(),
    /sides 1:2 do not match: side 2 passes at \(2.001, 0.5\), which is 0.001 /,
  );
  await refused(sector([0, 1.01]), /side 2 ends at \(0, 1.01\), which is 0.01 /);
  const bowed = rectangle();
  bowed.patches[2] = {
    ...bowed.patches[2],
    kind: 'arc',
    start: bowed.index([2, 0]),
    end: bowed.index([2, 1]),
    radius: 12.5,
  };
  await refused(bowed.geometry(), /passes at \(\S+, 0.5\), which is 0.01 /);
  const holed = (tag, right) => rectangle().add('circle', [[1, 0.5]], { radius: 0.1, tag, left: right - 1, right });
  await refused(holed(2, 1).geometry(), /side 2 is a closed loop/);
  await refused(
    rectangle()
      .add(
        'polyline',
        [
          [1, 0.2],
          [1, 0.8],
        ],
        { tag: 2, right: 1 },
      )
      .geometry(),
    /domain on both sides/,
  );
  await rejects(
    meshChecked(rectangle().geometry(), { periodic: [[1, 3]] }),
    'INVALID_GEOMETRY',
    /1 and 2 separate parts/,
  );
  await rejects(checkGeometry({ ...sector([0, 1.01]), ...PAIR }), 'INVALID_GEOMETRY', /do not match/);
});

test('pairs that make no sense are refused', async () => {
  const geometry = rectangle().geometry();
  const refused = (periodic, message) => rejects(meshChecked(geometry, { periodic }), 'INVALID_OPTION', message);
  await refused([[1, 7]], /tag 7, but the input has only these: 1, 2, 3/);
  await refused([[3, 3]], /with itself/);
  await refused(
    [
      [1, 2],
      [2, 3],
    ],
    /only one partner/,
  );
  await rejects(checkGeometry({ ...geometry, periodic: [[1]] }), 'INVALID_GEOMETRY', /periodic\[0\] must be two/);
  await rejects(meshChecked({ ...geometry, periodic: [1, 2] }), 'INVALID_GEOMETRY', /periodic\[0\] must be/);
  assertLinked(await meshChecked({ ...geometry, periodic: [[2, 1]] }, PAIR), PAIR.periodic);
});

test.run();
