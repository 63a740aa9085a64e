/** One parallel pass that measures every cell of the finished mesh, and checks it. */
import { orient2dAt, orient3dAt } from '../geometry/predicates.js';
import type { Database } from '../mesh/database.js';
import { defineSweep, type Engine } from '../mesh/engine.js';
import { Cell, Point } from '../mesh/layout.js';
import type { Storage } from '../mesh/storage.js';
import { BIN_DEGREES, cosineOf, degreesOf, Extreme, tetrahedronExtremes, triangleExtremes } from './angles.js';

/** The cells that miss a target, and the worst few. */
export interface Misses {
  cells: number;
  worst: { at: number[]; value: number }[];
}

export interface Survey {
  least: number;
  greatest: number;
  histogram: number[];
  inverted: number;
  /** Area or volume, by region. */
  sizes: Map<number, number>;
  sharp: Misses;
  long: Misses;
}

interface Targets {
  minAngle: number;
  size: number;
}

export const WORST_KEPT = 5;
/** An edge may be this many sizes long before its cell counts as too large. */
export const LONGEST_EDGE = 2.2;
/** A cell built to the target angle may miss it by rounding. */
export const ANGLE_SLACK = 1e-7;
/** The rounded volume of a cell that is less flat than this cosine has the true sign. */
const FLAT = 1 - 1e-6;

const ascending = (a: { value: number }, b: { value: number }): number => a.value - b.value;
const descending = (a: { value: number }, b: { value: number }): number => b.value - a.value;

const emptySurvey = (dimension: number): Survey => ({
  least: 180,
  greatest: 0,
  histogram: new Array(dimension === 2 ? 12 : 15).fill(0),
  inverted: 0,
  sizes: new Map(),
  sharp: { cells: 0, worst: [] },
  long: { cells: 0, worst: [] },
});

export function centreOf({ cells, points, dimension }: Storage, cell: number): number[] {
  const corners = cells.subarray(cell, cell + dimension + 1);
  return Array.from({ length: dimension }, (_, axis) =>
    corners.reduce((sum, v) => sum + points[(v << Point.Shift) + axis] / corners.length, 0),
  );
}

function record(misses: Misses, order: typeof ascending, database: Database, cell: number, value: number): void {
  misses.cells++;
  if (misses.worst.length === WORST_KEPT && order({ value }, misses.worst[WORST_KEPT - 1]) >= 0) return;
  misses.worst = [...misses.worst, { at: centreOf(database.storage, cell), value }].sort(order).slice(0, WORST_KEPT);
}

/** Leaves in `out` the squared edges between the corners at four offsets. A triangle has its first corner twice. */
function measureEdges(x: Float64Array, a: number, b: number, c: number, d: number, out: Float64Array): void {
  // prettier-ignore
  const z = a === d ? 0 : 1,
    ux = x[b] - x[a], uy = x[b + 1] - x[a + 1], uz = z * (x[b + 2] - x[a + 2]),
    vx = x[c] - x[a], vy = x[c + 1] - x[a + 1], vz = z * (x[c + 2] - x[a + 2]),
    wx = x[d] - x[a], wy = x[d + 1] - x[a + 1], wz = z * (x[d + 2] - x[a + 2]);
  out[0] = ux * ux + uy * uy + uz * uz;
  out[1] = vx * vx + vy * vy + vz * vz;
  out[2] = wx * wx + wy * wy + wz * wz;
  out[3] = (ux - vx) ** 2 + (uy - vy) ** 2 + (uz - vz) ** 2;
  out[4] = (vx - wx) ** 2 + (vy - wy) ** 2 + (vz - wz) ** 2;
  out[5] = (wx - ux) ** 2 + (wy - uy) ** 2 + (wz - uz) ** 2;
}

export const surveySweep = defineSweep('survey', (database, targets: Targets) => (first, end) => {
  const { cells, points, regions, corners } = database;
  const survey = emptySurvey(corners - 1);
  const edges = Float64Array.from(survey.histogram, (_, bin) => cosineOf(bin * BIN_DEGREES - ANGLE_SLACK));
  const limit = cosineOf(Math.max(targets.minAngle - ANGLE_SLACK, 0));
  const out = new Float64Array(Extreme.Words);
  const lengths = new Float64Array(6);
  const longest = (LONGEST_EDGE * targets.size) ** 2;
  let sharpest = -1;
  let bluntest = 1;
  let bin = 0;
  let region = 0;
  let size = 0;
  for (let cell = first; cell < end; cell += Cell.Words) {
    if (cells[cell] === Cell.Dead) continue;
    const a = cells[cell] << Point.Shift;
    const b = cells[cell + 1] << Point.Shift;
    const c = cells[cell + 2] << Point.Shift;
    const d = corners === 4 ? cells[cell + 3] << Point.Shift : a;
    if (corners === 4) tetrahedronExtremes(points, a, b, c, d, out);
    else triangleExtremes(points, a, b, c, out);
    const cosine = out[Extreme.Sharpest] < 1 ? out[Extreme.Sharpest] : 1;
    if (cosine > FLAT || !(out[Extreme.Size] > 0)) {
      if (!((corners === 4 ? orient3dAt(points, a, b, c, d) : orient2dAt(points, a, b, c)) > 0)) survey.inverted++;
    }
    if (cosine > sharpest) sharpest = cosine;
    if (out[Extreme.Bluntest] < bluntest) bluntest = out[Extreme.Bluntest];
    while (bin < edges.length - 1 && cosine <= edges[bin + 1]) bin++;
    while (bin > 0 && cosine > edges[bin]) bin--;
    survey.histogram[bin]++;
    if (cosine > limit) record(survey.sharp, ascending, database, cell, degreesOf(cosine));
    if (longest < Infinity) {
      measureEdges(points, a, b, c, d, lengths);
      let isLong = false;
      for (let e = 0; e < 6; e++) isLong ||= lengths[e] > longest;
      if (isLong) record(survey.long, descending, database, cell, Math.sqrt(Math.max(...lengths)));
    }
    if (regions[cell >> Cell.Shift] !== region) {
      addSize(survey, region, size);
      region = regions[cell >> Cell.Shift];
      size = 0;
    }
    size += out[Extreme.Size];
  }
  addSize(survey, region, size);
  return { ...survey, least: degreesOf(sharpest), greatest: degreesOf(bluntest) };
});

function addSize({ sizes }: Survey, region: number, size: number): void {
  if (region) sizes.set(region, (sizes.get(region) ?? 0) + size);
}

/** Without a target, no cell misses it. */
export function survey(
  engine: Engine,
  { minAngle = 0, size = Infinity }: Partial<Targets> = {},
  meanwhile?: () => void,
): Survey {
  const total = emptySurvey(engine.storage.dimension);
  const merge = (a: Misses, b: Misses, order: typeof ascending): Misses => ({
    cells: a.cells + b.cells,
    worst: [...a.worst, ...b.worst].sort(order).slice(0, WORST_KEPT),
  });
  for (const block of engine.sweep(surveySweep, { minAngle, size }, meanwhile)) {
    total.least = Math.min(total.least, block.least);
    total.greatest = Math.max(total.greatest, block.greatest);
    total.inverted += block.inverted;
    block.histogram.forEach((count, bin) => (total.histogram[bin] += count));
    block.sizes.forEach((size, region) => addSize(total, region, size));
    total.sharp = merge(total.sharp, block.sharp, ascending);
    total.long = merge(total.long, block.long, descending);
  }
  return total;
}
