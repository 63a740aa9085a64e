import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { generate, writeMesh } from '../../dist/src/index.js';
import { scratch } from '../support/files.js';
import { itemsOf } from '../support/grids.js';
import { taggedBox } from '../support/shapes.js';
import { figure, programsFrom } from './programs.js';

const run = programsFrom('calculix-ccx');
const [YOUNG, POISSON] = [210000, 0.3];
/** CalculiX makes solids of plane elements, which are in plane stress only if they are thin. */
const THIN = '0.01\n';

/** Solves a static case. Returns the place and the displacement of each node of the set `watched`. */
async function solve(mesh, { section = '', supports, pressed, watched }) {
  const folder = scratch();
  await writeMesh(join(folder, 'mesh.inp'), mesh);
  const deck = `*INCLUDE, INPUT=mesh.inp
*MATERIAL, NAME=steel
*ELASTIC
${YOUNG}, ${POISSON}
*SOLID SECTION, ELSET=region_1, MATERIAL=steel
${section}*STEP
*STATIC
*BOUNDARY
${supports.join('\n')}
*DSLOAD
${pressed}, P, 1
*NODE PRINT, NSET=${watched}
U
*END STEP
`;
  writeFileSync(join(folder, 'job.inp'), deck);
  const log = run(folder, 'ccx', 'job');
  assert.not.match(log, /\*ERROR|\*WARNING/, log);
  const places = itemsOf(mesh.points, mesh.dimension);
  const rows = readFileSync(join(folder, 'job.dat'), 'utf8').matchAll(/^ +(\d+) +(\S+) +(\S+) +(\S+)$/gm);
  return [...rows].map(([, node, ...moves]) => ({ place: places[node - 1], move: moves.map(Number) }));
}

function within(share, title, mesh, found, theory) {
  assert.ok(found.length > 2);
  const error = found.reduce(
    (worst, value) => (Math.abs(value / theory - 1) > Math.abs(worst) ? value / theory - 1 : worst),
    0,
  );
  figure(`${title}: ${mesh.regions.length} cells, off by ${(100 * error).toFixed(3)}%`);
  assert.ok(Math.abs(error) < share, `${title} is off by ${error}`);
}

// A cantilever of unit section under unit pressure on its top: Timoshenko's deflection at the tip.
const LENGTH = 20;
const DEFLECTION = LENGTH ** 4 / (8 * YOUNG * (1 / 12)) + LENGTH ** 2 / (2 * (5 / 6) * (YOUNG / (2 * (1 + POISSON))));

const strip = {
  dimension: 2,
  points: [0, 0, LENGTH, 0, LENGTH, 1, 0, 1],
  patches: [0, 1, 2, 3].map((i) => ({ kind: 'polyline', points: [i, (i + 1) % 4], tag: i + 1 })),
  names: { boundaries: { 1: 'bottom', 2: 'tip', 3: 'top', 4: 'root' } },
};
const BEAMS = {
  C3D10: [taggedBox([LENGTH, 1, 1], ['root', 'tip', 'bottom', 'top']), { size: 0.6 }],
  C3D15: [strip, { size: 0.5, extrude: 1 }],
  'C3D20 and C3D15': [strip, { size: 0.4, quads: true, extrude: 1 }],
  CPS6: [strip, { size: 0.5 }],
  'CPS8 and CPS6': [strip, { size: 0.4, quads: true }],
};

for (const [title, [geometry, options]] of Object.entries(BEAMS)) {
  test(`CalculiX bends a beam of ${title} to within 2% of theory`, async () => {
    const mesh = await generate(geometry, { ...options, order: 2, threads: 1 });
    const [section, supports] = [mesh.dimension === 2 ? THIN : '', [`root, 1, ${mesh.dimension}`]];
    const tip = await solve(mesh, { section, supports, pressed: 'top', watched: 'tip' });
    within(
      0.02,
      `beam of ${title}`,
      mesh,
      tip.map(({ move }) => -move[1]),
      DEFLECTION,
    );
  });
}

test("CalculiX swells a coarse ring with curved cells as in Lamé's solution", async () => {
  const [outer, inner] = [2, 1];
  const quarter = {
    dimension: 2,
    points: [inner, 0, outer, 0, 0, outer, 0, inner],
    patches: [
      { kind: 'polyline', points: [0, 1], tag: 1, left: 1, right: 0 },
      { kind: 'arc', radius: outer, start: 1, end: 2, tag: 2, left: 1, right: 0 },
      { kind: 'polyline', points: [2, 3], tag: 3, left: 1, right: 0 },
      { kind: 'arc', radius: inner, start: 0, end: 3, tag: 4, left: 0, right: 1 },
    ],
    names: { boundaries: { 1: 'level', 3: 'upright', 4: 'bore' } },
  };
  const mesh = await generate(quarter, { size: 0.25, order: 2, quads: true, threads: 1 });
  const supports = ['level, 2', 'upright, 1'];
  const bore = await solve(mesh, { section: THIN, supports, pressed: 'bore', watched: 'bore' });
  const swelling = (inner / YOUNG) * ((outer ** 2 + inner ** 2) / (outer ** 2 - inner ** 2) + POISSON);
  const radial = ({ place, move }) => (move[0] * place[0] + move[1] * place[1]) / inner;
  within(0.005, 'ring', mesh, bore.map(radial), swelling);
});

test.run();
