import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { generate, readGeometry, writeMesh } from '../../dist/src/index.js';
import { projectFile, scratch } from '../support/files.js';
import { loop, planar } from '../support/planar.js';
import { figure, programsFrom } from './programs.js';

const run = programsFrom('openfoam');
const [SPAN, FIRST_HEIGHT, VISCOSITY, INCIDENCE, STEPS] = [0.1, 1e-6, 1 / 6e6, (10 * Math.PI) / 180, 600];
const ALONG = [Math.cos(INCIDENCE), Math.sin(INCIDENCE), 0];
const ACROSS = [-ALONG[1], ALONG[0], 0];

const field = (dimensions, value, wall, far) =>
  `dimensions [${dimensions} 0 0 0 0]; internalField uniform ${value}; boundaryField { "back|front" {type empty;}
  boundary_1 {type ${wall}; value uniform 0;} boundary_2 {type ${far}; freestreamValue uniform ${value}; value uniform ${value};} }`;

/** Steady flow with the Spalart-Allmaras model, resolved down to the wall. */
const CASE = {
  'system/controlDict': `startFrom latestTime; endTime ${STEPS}; deltaT 1; writeInterval ${STEPS}; writePrecision 17;`,
  'system/fvSchemes': `ddtSchemes {default steadyState;} gradSchemes {default Gauss linear;} wallDist {method meshWave;}
    divSchemes {default Gauss linear; div(phi,U) bounded Gauss linearUpwind grad(U); div(phi,nuTilda) bounded Gauss upwind;}
    laplacianSchemes {default Gauss linear corrected;} interpolationSchemes {default linear;} snGradSchemes {default corrected;}`,
  'system/fvSolution': `solvers { p {solver GAMG; smoother DICGaussSeidel; tolerance 1e-10; relTol 0.1; maxIter 20;}
    "U|nuTilda" {solver PBiCGStab; preconditioner DILU; tolerance 1e-12; relTol 0.1;} }
    SIMPLE {consistent yes;} relaxationFactors { equations {U 0.9; nuTilda 0.8;} }`,
  'constant/transportProperties': `transportModel Newtonian; nu ${VISCOSITY};`,
  'constant/turbulenceProperties': 'simulationType RAS; RAS {RASModel SpalartAllmaras; turbulence on;}',
  '0/U': field('0 1 -1', `(${ALONG.join(' ')})`, 'noSlip', 'freestreamVelocity'),
  '0/p': field('0 2 -2', 0, 'zeroGradient', 'freestreamPressure'),
  '0/nuTilda': field('0 2 -1', 3 * VISCOSITY, 'fixedValue', 'freestream'),
  '0/nut': field('0 2 -1', 0, 'fixedValue', 'calculated'),
};

/** Makes a case of a geometry with layers on tag 1, and returns its folder and what checkMesh says. */
async function checkedCase(title, geometry, firstHeight) {
  const folder = scratch();
  for (const [path, entries] of Object.entries(CASE)) {
    const kind = path === '0/U' ? 'volVectorField' : path.startsWith('0') ? 'volScalarField' : 'dictionary';
    const header = `FoamFile { version 2.0; format ascii; class ${kind}; object ${basename(path)}; }`;
    mkdirSync(join(folder, dirname(path)), { recursive: true });
    writeFileSync(join(folder, path), `${header}\n${entries}\n`);
  }
  const mesh = await generate(geometry, { layers: [1], firstHeight, quads: true, extrude: SPAN, threads: 1 });
  await writeMesh(join(folder, 'mesh.msh'), mesh);
  run(folder, 'gmshToFoam', 'mesh.msh');
  for (const [patch, type] of Object.entries({ back: 'empty', front: 'empty', boundary_1: 'wall' })) {
    run(folder, 'foamDictionary', 'constant/polyMesh/boundary', '-entry', `entry0.${patch}.type`, '-set', type);
  }
  const report = run(folder, 'checkMesh');
  const [slant, skewness, aspect] = ['non-orthogonality Max:', 'Max skewness =', 'Max aspect ratio(?::| =)'].map(
    (label) => Number(new RegExp(`${label} ([\\d.]+)`).exec(report)[1]),
  );
  const failures = report.match(/(?<=^ \*\*\*).*/gm) ?? [];
  figure(
    `${title}: ${mesh.regions.length} cells, non-orthogonality ${slant.toFixed(1)}, skewness ${skewness.toFixed(2)}, ` +
      `aspect ratio ${aspect.toFixed(0)}; ${failures.join('; ') || 'Mesh OK'}`,
  );
  assert.ok(slant < 60 && skewness < 3);
  return { folder, failures };
}

/** Cells that resolve the wall are longer than checkMesh's limit of 1,000 heights, and are meant to be. */
const assertOnlyLong = (failures) => assert.ok(failures.every((failure) => failure.startsWith('High aspect ratio')));

test('checkMesh passes the high-lift wing, and with a thinner first layer finds only long cells', async () => {
  const wing = await readGeometry(projectFile('examples/high-lift.bdry'));
  assert.equal((await checkedCase('high lift', wing)).failures, []);
  assertOnlyLong((await checkedCase('high lift, 1e-6', wing, FIRST_HEIGHT)).failures);
});

/** The NACA 0012 with a sharp trailing edge, 500 chords from its far field. */
function naca0012(count = 120) {
  const points = Array.from({ length: count }, (_, i) => {
    const root = Math.cos((Math.PI * i) / count);
    const x = root * root;
    const half = 0.6 * (0.2969 * Math.abs(root) - x * (0.126 + x * (0.3516 - x * (0.2843 - x * 0.1036))));
    return [x, Math.sign(root) * half];
  });
  const wall = { kind: 'spline', points: loop(count), tag: 1, left: 0, right: 1 };
  return planar([...points, [0.5, 0]], wall, { kind: 'circle', center: count, radius: 500, tag: 2 });
}

/** The coefficients of the force on the wall, and the greatest height of a first cell's centre in wall units. */
function loadsIn(folder) {
  const read = (path) => readFileSync(join(folder, path), 'utf8');
  const rows = (path) =>
    /\n\d+\s*\n\(\n(.*?)\n\)/s
      .exec(read(path))[1]
      .split('\n')
      .map((row) =>
        row
          .replace(/^\d*\(|\)$/g, '')
          .split(' ')
          .map(Number),
      );
  const [points, faces, owners] = ['points', 'faces', 'owner'].map((name) => rows(`constant/polyMesh/${name}`));
  const [velocities, pressures] = ['U', 'p'].map((name) => rows(`${STEPS}/${name}`));
  const patch = /boundary_1\s*\{[^}]*nFaces\s+(\d+);\s*startFace\s+(\d+)/.exec(read('constant/polyMesh/boundary'));
  const loads = { lift: 0, drag: 0, wallUnits: 0 };
  for (let face = +patch[2]; face < +patch[2] + +patch[1]; face++) {
    const [a, b, c] = faces[face].map((v) => points[v]);
    const [u, v] = [b, c].map((point) => point.map((x, k) => x - a[k]));
    const area = [u[1] * v[2] - u[2] * v[1], u[2] * v[0] - u[0] * v[2], 0];
    const shear = velocities[owners[face]].map((speed) => (2 * VISCOSITY * speed) / FIRST_HEIGHT);
    const force = area.map((part, k) => (pressures[owners[face]] * part + shear[k] * Math.hypot(...area)) / (SPAN / 2));
    loads.lift += force[0] * ACROSS[0] + force[1] * ACROSS[1];
    loads.drag += force[0] * ALONG[0] + force[1] * ALONG[1];
    loads.wallUnits = Math.max(loads.wallUnits, (Math.sqrt(Math.hypot(...shear)) * FIRST_HEIGHT) / (2 * VISCOSITY));
  }
  return loads;
}

test('simpleFoam converges on an airfoil, to about the lift of thin-airfoil theory', async () => {
  const { folder, failures } = await checkedCase('NACA 0012', naca0012(), FIRST_HEIGHT);
  assertOnlyLong(failures);
  const residual = Number([...run(folder, 'simpleFoam').matchAll(/for p, Initial residual = ([^,]+)/g)].at(-1)[1]);
  const { lift, drag, wallUnits } = loadsIn(folder);
  figure(
    `residual ${residual.toPrecision(1)}, lift ${lift.toFixed(3)}, drag ${drag.toFixed(4)}, y+ ${wallUnits.toFixed(2)}`,
  );
  assert.ok(residual < 1e-5 && wallUnits < 1);
  assert.ok(Math.abs(lift / (2 * Math.PI * Math.sin(INCIDENCE)) - 1) < 0.05);
  assert.ok(drag > 0.01 && drag < 0.016);
});

test.run();
