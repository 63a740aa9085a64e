/** Measures the finished mesh in the metric. */
import { Cell, Point, SIDE } from '../mesh/layout.js';
import { cellSlots, type Storage } from '../mesh/storage.js';
import { ANGLE_SLACK, type Misses } from '../quality/survey.js';
import { Gauge, LONGEST, SHORTEST, type Tensors } from './gauge.js';

export interface MetricSurvey {
  /** The share of the edges from `SHORTEST` to `LONGEST`. */
  inRange: number;
  shortest: number;
  longest: number;
  angles: { least: number; greatest: number; histogram: number[] };
  /** The cells under the least angle, and those with an edge out of range. */
  sharp: Misses;
  misfits: Misses;
}

const WORST_KEPT = 5;

export function surveyInMetric(storage: Storage, tensors: Tensors, minAngle: number, binDegrees: number): MetricSurvey {
  const { cells, points } = storage;
  const gauge = new Gauge(points, tensors);
  const angles = { least: 180, greatest: 0, histogram: new Array<number>(60 / binDegrees).fill(0) };
  const [sharp, misfits] = [new Worst(storage, (angle) => -angle), new Worst(storage, offUnit)];
  let [edges, inRange, shortest, longest] = [0, 0, Infinity, 0];
  for (let cell = 0, end = cellSlots(storage) << Cell.Shift; cell < end; cell += Cell.Words) {
    if (cells[cell] === Cell.Dead) continue;
    let worst = 1;
    for (let face = 0; face < 3; face++) {
      const length = gauge.length(cells[cell + SIDE[4 * face]], cells[cell + SIDE[4 * face + 1]]);
      const fits = length >= SHORTEST && length <= LONGEST;
      if (!fits && offUnit(length) > offUnit(worst)) worst = length;
      if (cells[cell + Cell.Links + face] > cell) continue;
      edges++;
      inRange += +fits;
      shortest = Math.min(shortest, length);
      longest = Math.max(longest, length);
    }
    if (worst !== 1) misfits.add(cell, worst);
    gauge.shape(cells[cell], cells[cell + 1], cells[cell + 2]);
    const least = angleFacing(gauge, Math.min(gauge.ab, gauge.bc, gauge.ca));
    angles.least = Math.min(angles.least, least);
    angles.greatest = Math.max(angles.greatest, angleFacing(gauge, Math.max(gauge.ab, gauge.bc, gauge.ca)));
    angles.histogram[Math.min(Math.floor(least / binDegrees), angles.histogram.length - 1)]++;
    if (least < minAngle - ANGLE_SLACK) sharp.add(cell, least);
  }
  return { inRange: inRange / edges, shortest, longest, angles, sharp: sharp.misses, misfits: misfits.misses };
}

const offUnit = (length: number): number => Math.max(length, 1 / length);

/** After `Gauge.shape`: the angle opposite the side with this square, in degrees. */
const angleFacing = ({ ab, bc, ca, area }: Gauge, square: number): number =>
  (Math.atan2(2 * area, ab + bc + ca - 2 * square) * 180) / Math.PI;

/** Counts the cells that miss a target, and keeps the worst few. */
class Worst {
  readonly misses: Misses = { cells: 0, worst: [] };

  constructor(
    private readonly storage: Storage,
    private readonly badness: (value: number) => number,
  ) {}

  add(cell: number, value: number): void {
    const { misses, badness } = this;
    const { cells, points } = this.storage;
    misses.cells++;
    if (misses.worst.length === WORST_KEPT && badness(value) < badness(misses.worst[WORST_KEPT - 1].value)) return;
    const at = [0, 1].map((k) =>
      cells.subarray(cell, cell + 3).reduce((sum, v) => sum + points[(v << Point.Shift) + k] / 3, 0),
    );
    misses.worst = [...misses.worst, { at, value }]
      .sort((a, b) => badness(b.value) - badness(a.value) || a.at[0] - b.at[0] || a.at[1] - b.at[1])
      .slice(0, WORST_KEPT);
  }
}
