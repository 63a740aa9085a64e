import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { generate, writeMesh } from '../../dist/src/index.js';
import { scratch } from '../support/files.js';
import { rings, taggedBox } from '../support/shapes.js';
import { figure, programsFrom } from './programs.js';

const run = programsFrom('freefem++ libfreefem++', /Load error/);

// Each condition is true only on its own tag, so a wrong tag spoils the convergence.
const ANNULUS = (load) => `
mesh Th = ${load};
fespace Vh(Th, P1);
Vh u, v;
func r2 = x^2 + y^2;
solve poisson(u, v) = int2d(Th)(dx(u) * dx(v) + dy(u) * dy(v)) + int2d(Th)(16 * r2 * v)
  - int1d(Th, 1)(32 * v) + on(2, u = 1);
cout << "result " << Th.nt << " " << sqrt(int2d(Th)((u - r2^2)^2)) << endl;`;

const CUBE = (load) => `
mesh3 Th = ${load};
fespace Vh(Th, P1);
Vh u, v;
func exact = sin(x) * cos(pi * y) * cos(pi * z);
solve poisson(u, v, solver = CG) = int3d(Th)(dx(u) * dx(v) + dy(u) * dy(v) + dz(u) * dz(v))
  - int3d(Th)((1 + 2 * pi^2) * exact * v) - int2d(Th, 2)(cos(1) * cos(pi * y) * cos(pi * z) * v) + on(1, u = 0);
cout << "result " << Th.nt << " " << sqrt(int3d(Th)((u - exact)^2)) << endl;`;

const annulus = { geometry: rings([2, 1], { hollow: true }), script: ANNULUS, sizes: [0.2, 0.1, 0.05] };
const cube = { geometry: taggedBox([1, 1, 1], []), script: CUBE, sizes: [0.2, 0.12, 0.07] };
const CASES = {
  'an annulus in .msh': { ...annulus, file: 'mesh.msh', reader: 'gmshload' },
  'a cube in .msh': { ...cube, file: 'mesh.msh', reader: 'gmshload3' },
  'a cube in .mesh': { ...cube, file: 'mesh.mesh', reader: 'readmesh3' },
};

for (const [title, { geometry, script, sizes, file, reader }] of Object.entries(CASES)) {
  test(`FreeFEM converges at second order on ${title}`, async () => {
    const folder = scratch();
    writeFileSync(join(folder, 'poisson.edp'), `load "msh3"\nload "gmsh"${script(`${reader}("${file}")`)}\n`);
    const results = [];
    for (const size of sizes) {
      const mesh = await generate(geometry, { size, threads: 1 });
      await writeMesh(join(folder, file), mesh);
      const [, cells, error] = /result (\d+) (\S+)/
        .exec(run(folder, 'FreeFem++-nw', '-v', '0', 'poisson.edp'))
        .map(Number);
      assert.is(cells, mesh.regions.length);
      results.push({ cells, error });
    }
    const [coarse, fine] = [results[0], results.at(-1)];
    const order = (geometry.dimension * Math.log(coarse.error / fine.error)) / Math.log(fine.cells / coarse.cells);
    const text = `${title}: ${results.map(({ cells, error }) => `${cells} cells ${error.toExponential(2)}`).join(', ')}, order ${order.toFixed(2)}`;
    figure(text);
    assert.ok(order > 1.8 && order < 2.3, text);
  });
}

test.run();
