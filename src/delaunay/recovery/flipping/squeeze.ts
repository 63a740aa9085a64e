/**
 * Exporters draw needles along an axis: the walls of an extrusion, or the slices of a face that was swept. Squeezed
 * along that axis they are round triangles, which a Delaunay mesh has of itself. A power of two changes no orientation.
 */
import { Delaunay } from '../delaunay.js';
import type { Boundary } from '../model/boundary.js';
import type { Vertices } from '../model/vertices.js';
import { MissingEdge } from './obstacles.js';

const SAMPLES = 500;
const STRONGEST = 2 ** -12;
/** Obstacles to an edge, on average: with fewer, recovery is quick as it is. */
const TANGLED = 8;

/** The Delaunay mesh to recover the given triangles from. It may leave the vertices squeezed. */
export function untangled(vertices: Vertices, boundary: Boundary, plain: Delaunay): Delaunay {
  const tangle = tangleOf(vertices, boundary, plain);
  if (tangle < TANGLED) return plain;
  const factors = roundingFactors(vertices, boundary);
  if (Math.min(...factors) === 1) return plain;
  vertices.squeeze(factors);
  const squeezed = new Delaunay(vertices);
  if (tangleOf(vertices, boundary, squeezed) < tangle / 4) return squeezed;
  vertices.squeeze(factors.map((factor) => 1 / factor));
  return plain;
}

/** The mean of a measure over a sample of the triangles. */
function meanOver({ sheets }: Boundary, measure: (a: number, b: number, c: number) => number): number {
  const samples = Math.min(sheets.count, SAMPLES);
  let sum = 0;
  for (let i = 0; i < samples; i++) sum += measure(...sheets.triangle(Math.floor((i * sheets.count) / samples)));
  return sum / samples;
}

function tangleOf(vertices: Vertices, boundary: Boundary, { mesh }: Delaunay): number {
  return meanOver(boundary, (a, b) => new MissingEdge(vertices, mesh, a, b).obstacles(32 * TANGLED).length);
}

/** A factor for each axis, at most 1, under which the triangles are roundest. */
function roundingFactors(vertices: Vertices, boundary: Boundary): number[] {
  const meanLogAspect = (factors: number[]): number =>
    meanOver(boundary, (a, b, c) => {
      const [p, q, r] = [a, b, c].map((v) => vertices.position(v));
      const sides = factors.map((f, k) => f * f * ((p[k] - q[k]) ** 2 + (q[k] - r[k]) ** 2 + (r[k] - p[k]) ** 2));
      const area = Math.hypot(
        ...vertices.normal(a, b, c).map((n, k) => n * factors[(k + 1) % 3] * factors[(k + 2) % 3]),
      );
      return Math.log2(Math.min((sides[0] + sides[1] + sides[2]) / area, 1 / Number.EPSILON));
    });
  let factors = [1, 1, 1];
  for (let least = meanLogAspect(factors), start; factors !== start;) {
    start = factors;
    // Each bit of `axes` halves one axis.
    for (let axes = 1; axes < 7; axes++) {
      const trial = start.map((factor, k) => (axes & (1 << k) ? factor / 2 : factor));
      const aspect = Math.min(...trial) < STRONGEST ? Infinity : meanLogAspect(trial);
      if (aspect < least - 0.05) [factors, least] = [trial, aspect];
    }
  }
  return factors;
}
