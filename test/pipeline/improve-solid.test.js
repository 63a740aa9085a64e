import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { measureSolid, randomNumbers } from '../support/boxes.js';
import { grid, itemsOf } from '../support/grids.js';
import { improvedHere, improveWith } from '../support/improvement.js';
import { assertSameDomain, dihedralsOf, DOMAINS, roughSolid, wallsOf, warped } from '../support/rough-solids.js';

function assertReaches(mesh, degrees) {
  const { least } = measureSolid(mesh);
  assert.ok(least >= degrees - 1e-6, `the least angle is ${least}`);
  assert.equal(mesh.report.unmet, []);
}

for (const [name, domain] of Object.entries(DOMAINS)) {
  test(`${name}: the default angle is reached, and regions and tags stay where they were`, () => {
    for (const seed of [0, 6]) {
      const given = roughSolid(domain, seed);
      assert.ok(measureSolid(given).least < 10);
      const mesh = improvedHere(given);
      assertSameDomain(mesh, given);
      assertReaches(mesh, 30);
    }
  });

  test(`${name}: keepBoundary leaves every wall as it was`, () => {
    const given = roughSolid(domain, 2);
    for (const script of [undefined, 'wiwmwsmf1rR']) {
      const mesh = improvedHere(given, { keepBoundary: true, minAngle: 10, script });
      assertSameDomain(mesh, given);
      assert.equal(wallsOf(mesh), wallsOf(given));
    }
  });
}

test('many threads on parts of a few cells, in storage that must grow, keep the domain', async () => {
  let conflicts = 0;
  for (const [seed, domain] of Object.values(DOMAINS).entries()) {
    const given = roughSolid(domain, seed + 1, 6);
    const { least } = measureSolid(given);
    const mesh = await improveWith(given, { threads: 4, minAngle: 25 }, { check: true, tight: true, grain: 4 });
    assertSameDomain(mesh, given);
    assert.ok(measureSolid(mesh).least > least);
    conflicts += mesh.report.phases.find(({ name }) => name === 'improve').conflicts;
  }
  assert.ok(conflicts > 0, 'the threads never met, so nothing was tested');
});

test('the angle is reached without edge removal too', () => {
  const given = roughSolid(DOMAINS.regions, 3);
  const mesh = improvedHere(given, { edgeRemoval: false, minAngle: 25 });
  assertSameDomain(mesh, given);
  assertReaches(mesh, 25);
});

test('a mesh that is good already comes back as it was', () => {
  const given = grid(3, 3);
  const { points, cells } = improvedHere(given, { renumber: false });
  assert.equal([[...points], [...cells]], [[...given.points], [...given.cells]]);
});

test('a point of a rough wall moves only if the wall is flat within the surface angle', () => {
  const random = randomNumbers(1);
  const given = warped(roughSolid(DOMAINS.cube, 0), ([x, y, z]) => [x, y, z === 1 ? z + 5e-4 * random() : z]);
  const top = ({ points }) =>
    itemsOf(points, 3)
      .filter(([, , z]) => z > 0.999)
      .map(String)
      .sort();
  const [strict, lax] = [0, 5].map((surfaceAngle) => improvedHere(given, { surfaceAngle, minAngle: 20 }));
  assertSameDomain(strict, given);
  assert.ok(top(given).every((point) => top(strict).includes(point)));
  assertSameDomain(lax, given, 5e-4);
  assert.not.equal(top(lax), top(given));
  assertReaches(lax, 20);
});

test('the cells at a knife edge are counted apart from the rest', () => {
  // Sheared until two of the cube's edges are 8 degrees sharp.
  const turn = (8 * Math.PI) / 180;
  const given = warped(grid(3, 2), ([x, y, z]) => [x + y * Math.cos(turn), y * Math.sin(turn), z / 2]);
  const mesh = improvedHere(given, { minAngle: 12 });
  assertSameDomain(mesh, given);
  const sharp = dihedralsOf(mesh).filter((angles) => Math.min(...angles) < 12);
  const [{ cells, forced, leastUnforced, reason }] = mesh.report.unmet;
  assert.ok(sharp.length > 0 && sharp.length < mesh.report.cells);
  assert.equal([cells, forced], [sharp.length, sharp.length]);
  assert.ok(leastUnforced >= 12);
  assert.match(reason, 'sharp corners');
});

test('a thin shell that is all but flat keeps its volume', () => {
  const given = warped(roughSolid(DOMAINS.cube, 0), ([x, y, z]) => [x, y, 1e-3 * z + 3e-4 * (x * x + y * y)]);
  assertSameDomain(improvedHere(given, { minAngle: 1 }), given, 1e-6);
});

test.run();
