// Solves Poisson's equation on an L-shaped domain, whose re-entrant corner makes the solution singular. Each step adapts
// the mesh to an estimate of the error, and is compared with an even mesh of at least as many vertices:
//   node examples/l-shape.js [STEPS]
import { adapt, generate } from 'meshloom';
import { elementsOf, estimateErrors, gradientIn, solve } from './poisson-solver.js';

const STEPS = Number(process.argv[2] ?? 7);
/** Each mesh is to have this many times the triangles of the last. */
const GROWTH = 2;

const domain = {
  dimension: 2,
  points: [0, 0, 1, 0, 1, 1, -1, 1, -1, -1, 0, -1],
  patches: [{ kind: 'polyline', points: [0, 1, 2, 3, 4, 5, 0], left: 1, right: 0 }],
};

// u = r^(2/3) sin(2θ/3) - r²/4 has -Δu = 1. The angle runs from 0 to 3π/2.
const F = 1;
const angleOf = (x, y) => Math.atan2(y, x) + (y < 0 ? 2 * Math.PI : 0);
const exact = (x, y) => Math.hypot(x, y) ** (2 / 3) * Math.sin((2 / 3) * angleOf(x, y)) - (x * x + y * y) / 4;
function exactGradient(x, y) {
  const [scale, third] = [(2 / 3) * Math.hypot(x, y) ** (-1 / 3), angleOf(x, y) / 3];
  return [-scale * Math.sin(third) - x / 2, scale * Math.cos(third) - y / 2];
}

/** The integral of a function over a triangle. One at the singular corner is cut into four, again and again. */
function integral(of, corners, area, depth = 12) {
  const mix = (weights) => [0, 1].map((axis) => corners.reduce((sum, p, k) => sum + weights(k) * p[axis], 0));
  if (!depth || !corners.some(([x, y]) => x === 0 && y === 0)) {
    return corners.reduce((sum, _, i) => sum + (area / 3) * of(...mix((k) => (k === i ? 4 : 1) / 6)), 0);
  }
  const middles = corners.map((_, i) => mix((k) => (k === i ? 0 : 0.5)));
  const quarters = [middles, ...corners.map((corner, i) => middles.with(i, corner))];
  return quarters.reduce((sum, quarter) => sum + integral(of, quarter, area / 4, depth - 1), 0);
}

/** The solution on a mesh, and its true error in the energy norm. */
function solveOn(mesh) {
  const elements = elementsOf(mesh);
  const u = solve(mesh, elements, F, exact);
  let square = 0;
  for (const element of elements) {
    const found = gradientIn(element, u);
    const miss = (x, y) => exactGradient(x, y).reduce((sum, slope, axis) => sum + (slope - found[axis]) ** 2, 0);
    square += integral(miss, element.corners, element.area);
  }
  return { elements, u, error: Math.sqrt(square) };
}

/** Sizes that give every triangle the same error. A triangle's error goes as the square of its size. */
function sizesFor({ elements, u }) {
  const errors = estimateErrors(elements, u, F);
  const share = errors.reduce((a, b) => a + b) / (GROWTH * elements.length);
  const [densities, counts] = [new Float64Array(u.length), new Int32Array(u.length)];
  elements.forEach(({ vertices, area }, t) => {
    for (const v of vertices) {
      densities[v] += errors[t] / share / area;
      counts[v]++;
    }
  });
  // An equilateral triangle's area is 0.433 times the square of its side.
  return { vertices: [...u.keys()], values: densities.map((sum, v) => Math.sqrt(counts[v] / sum / 0.433)) };
}

async function evenMesh(vertices) {
  for (let size = Math.sqrt(3 / (0.866 * vertices)) * 1.1; ; size *= 0.98) {
    const mesh = await generate(domain, { size, threads: 1 });
    if (mesh.report.vertices >= vertices) return mesh;
  }
}

const row = (...cells) => console.log(cells.map((cell) => `${cell}`.padStart(14)).join(''));
row('vertices', 'error', 'even vertices', 'even error', 'ratio');
let mesh = await generate(domain, { size: 0.25, threads: 1 });
let solution = solveOn(mesh);
for (let step = 0; step < STEPS; step++) {
  mesh = await adapt(mesh, { sizes: sizesFor(solution), threads: 1 });
  solution = solveOn(mesh);
  const even = await evenMesh(mesh.report.vertices);
  const [ours, theirs] = [solution.error, solveOn(even).error];
  row(
    mesh.report.vertices,
    ours.toPrecision(3),
    even.report.vertices,
    theirs.toPrecision(3),
    (theirs / ours).toFixed(1),
  );
}
