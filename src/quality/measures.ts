/** GRUMMP's cell quality measures, and their distribution over a mesh. */
import type { Mesh } from '../mesh/mesh.js';
import { CellShape, greatestOf, leastOf } from './cell-shape.js';

export interface Measure {
  name: string;
  /** The bins divide the range from 0 to `top` evenly. */
  bins: number;
  top: number;
  /** Passes each of the cell's values to `take`. */
  evaluate(cell: CellShape, take: (value: number) => void): void;
}

export interface Distribution {
  least: number;
  greatest: number;
  /** The share of all values in each bin. */
  shares: number[];
}

/** Three measures in GRUMMP's order: a cell's greatest angle, its least, and all of them. */
function angleMeasures(kind: string, top: number, of: (cell: CellShape) => Float64Array): Measure[] {
  const extreme = (name: string, pick: (values: Float64Array) => number): Measure => ({
    name: `${name} ${kind}`,
    bins: 30,
    top,
    evaluate: (cell, take) => take(pick(of(cell))),
  });
  return [
    extreme('maximum', greatestOf),
    extreme('minimum', leastOf),
    { name: `all ${kind}s`, bins: 30, top, evaluate: (cell, take) => of(cell).forEach(take) },
  ];
}

/** A ratio that is scaled to be 1 for an equilateral cell. */
function ratio(name: string, of: (cell: CellShape) => number): Measure {
  return { name, bins: 25, top: 1, evaluate: (cell, take) => take(of(cell)) };
}

const [maxSolid, minSolid, allSolid] = angleMeasures('solid angle', 360, (cell) => cell.solidAngles());

/** The measures of each dimension, by the number that GRUMMP's -q gives them. */
export const MEASURES: Record<2 | 3, Record<number, Measure>> = {
  2: {
    ...angleMeasures('angle', 180, (cell) => cell.angles()),
    6: ratio('inradius to circumradius', (cell) => (4 * cell.size) / cell.skin / cell.circumradius()),
    9: ratio('area to perimeter squared', (cell) => (12 * Math.sqrt(3) * cell.size) / cell.skin ** 2),
    10: ratio('shortest edge to circumradius', (cell) => cell.shortestEdge() / cell.circumradius() / Math.sqrt(3)),
  },
  3: {
    ...angleMeasures('dihedral angle', 180, (cell) => cell.angles()),
    3: maxSolid,
    4: { ...minSolid, bins: 16, top: 32 },
    5: allSolid,
    6: ratio('inradius to circumradius', (cell) => (9 * cell.size) / cell.skin / cell.circumradius()),
    7: ratio('sliver measure', (cell) => (6 * Math.SQRT2 * cell.size) / cell.meanEdge() ** 3),
    8: ratio('skewness measure', (cell) => ((9 * Math.sqrt(3)) / 8) * (cell.size / cell.circumradius() ** 3)),
    9: ratio('volume to surface area', (cell) => (6 * Math.SQRT2 * 3 ** 0.75 * cell.size) / cell.skin ** 1.5),
    10: ratio(
      'shortest edge to circumradius',
      (cell) => (Math.sqrt(3 / 8) * cell.shortestEdge()) / cell.circumradius(),
    ),
  },
};

/** Counts a measure's values into its bins. */
export class Tally {
  readonly totals: { counts: Float64Array; range: Float64Array };
  private readonly take: (value: number) => void;

  constructor(private readonly measure: Measure) {
    const { bins, top } = measure;
    const counts = new Float64Array(bins);
    const range = Float64Array.of(Infinity, -Infinity);
    this.totals = { counts, range };
    this.take = (raw) => {
      // A cell that is flat to rounding has ratios of 0 / 0.
      const value = raw > 0 ? raw : 0;
      counts[Math.min(bins - 1, Math.floor((value * bins) / top))]++;
      if (value < range[0]) range[0] = value;
      if (value > range[1]) range[1] = value;
    };
  }

  count(cell: CellShape): void {
    this.measure.evaluate(cell, this.take);
  }

  merge(other: Tally['totals']): void {
    const { counts, range } = this.totals;
    other.counts.forEach((count, bin) => (counts[bin] += count));
    range.set([Math.min(range[0], other.range[0]), Math.max(range[1], other.range[1])]);
  }

  distribution(): Distribution {
    const { counts, range } = this.totals;
    const total = counts.reduce((sum, count) => sum + count);
    return { least: range[0], greatest: range[1], shares: Array.from(counts, (count) => count / total) };
  }
}

export function distribution(mesh: Mesh, measure: Measure): Distribution {
  const tally = new Tally(measure);
  const shape = new CellShape(mesh);
  for (let at = 0; at < mesh.cells.length; at += mesh.dimension + 1) tally.count(shape.load(at));
  return tally.distribution();
}
