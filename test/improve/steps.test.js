import { insphere } from 'robust-predicates';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { itemsOf, keyOf, sizeOf } from '../support/grids.js';
import { improvedHere } from '../support/improvement.js';
import { assertSameDomain, dihedralsOf, DOMAINS, facesOf, placesOf, roughSolid } from '../support/rough-solids.js';

const least = (angles) => Math.min(...angles);
const bluntest = (angles) => 180 - Math.max(...angles);

/** The sine of an obtuse angle counts for less. */
const sine = (angles) =>
  least(
    angles
      .map((a) => [Math.sin((a * Math.PI) / 180), a])
      .map(([s, a]) => (a > 90 ? s * Math.min(1, 0.64 + 0.38 * s) : s)),
  );

const MEASURES = {
  wm: bluntest,
  ws: sine,
  mf1: least,
  mf2: bluntest,
  mf3: bluntest,
  mf4: least,
  mf5: sine,
  r: sine,
  R: sine,
};
const GIVEN = [DOMAINS.regions, DOMAINS.baffle, DOMAINS['bodies on an edge']].map((domain, i) =>
  roughSolid(domain, i + 1),
);

const verticesOf = (mesh) => [...new Set(placesOf(mesh, mesh.cells, 1).map(String))].sort();
const ranked = (mesh, measure) => Float64Array.from(dihedralsOf(mesh), measure).sort();
const meanOfWorst = (values) => values.subarray(0, 20).reduce((a, b) => a + b) / 20;

for (const [script, measure] of Object.entries(MEASURES)) {
  test(`${script} raises a poor mesh's worst cells, and never lowers the worst`, () => {
    for (const given of GIVEN) {
      const once = improvedHere(given, { script, minAngle: 20, renumber: false });
      const twice = improvedHere(once, { script, minAngle: 20 });
      const [before, after, last] = [given, once, twice].map((mesh) => ranked(mesh, measure));
      assertSameDomain(twice, given);
      assert.ok(after[0] >= before[0] - 1e-6 && last[0] >= after[0] - 1e-6, `${[before[0], after[0], last[0]]}`);
      assert.ok(meanOfWorst(after) > 1.02 * meanOfWorst(before));
      if (/^[wr]/.test(script)) assert.equal(verticesOf(twice), verticesOf(given));
      if (/^m/.test(script)) assert.is(once.report.cells, given.regions.length);
    }
  });
}

/** The faces that have a vertex in a sphere and that a 2-3 or a 3-2 swap could remove. */
function swappable({ points, cells: flat, interfaces }) {
  const [places, cells] = [itemsOf(points, 3), itemsOf(flat, 4)];
  const walls = new Set(itemsOf(interfaces.faces, 3).map(keyOf));
  const present = new Set(cells.map(keyOf));
  const size = (...vertices) => sizeOf(vertices.map((v) => places[v]));
  return facesOf(cells).filter(({ face, sides }) => {
    if (sides.length < 2 || walls.has(keyOf(face))) return false;
    const [a, b] = sides.map((i) => cells[i].find((v) => !face.includes(v)));
    const sign = Math.sign(size(...face, b));
    if (sign * insphere(...[...face, b, a].flatMap((v) => places[v])) < 1e-12) return false;
    const edges = face.map((v, k) => [v, face[(k + 1) % 3]]);
    const volumes = edges.map((edge) => sign * size(...edge, a, b));
    if (volumes.some((volume) => Math.abs(volume) < 1e-12)) return false;
    const reflex = edges.filter((_, k) => volumes[k] < 0);
    if (reflex.length !== 1) return reflex.length === 0;
    return present.has(keyOf([...reflex[0], a, b])) && [a, b].every((v) => !walls.has(keyOf([...reflex[0], v])));
  });
}

test('wi leaves no face that could be swapped with a vertex in its sphere', () => {
  for (const given of GIVEN) {
    assert.ok(swappable(given).length > 10);
    const mesh = improvedHere(given, { script: 'wi' });
    assertSameDomain(mesh, given);
    assert.equal(swappable(mesh), []);
  }
});

test.run();
