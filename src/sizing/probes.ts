/** Looks into cells with a size function, for fine spots that their corners do not show. */
import { Cell, Point } from '../mesh/layout.js';
import { cellSlots, type Storage } from '../mesh/storage.js';
import { Cloud } from './cloud.js';
import { sizeAt } from './edges.js';
import { cellMeasure, UNIT_CELL } from './estimate.js';

/** The sizes at x, y and z of each place. */
export type Sampler = (places: Float64Array) => Float64Array;

/** About this many probes are spread over the domain at the start. */
const SCAN = 1 << 16;
/** A probe has found a spot if its size is under this share of the least at its cell's corners. */
const SPOT = 0.6;
/** The multiples of these fill a square or a cube evenly. */
const STEPS = {
  2: [0.7548776662466927, 0.5698402909980532],
  3: [0.8191725133961645, 0.6710436067037893, 0.5497004779019703],
};

export class Prober {
  /** The spots that have been found, so that later vertices feel them too. */
  spots?: Cloud;
  private readonly places: number[] = [];
  private readonly sizes: number[] = [];
  private scanned = false;

  /** @param limit Sizes above this make no difference. */
  constructor(
    private readonly sample: Sampler,
    private readonly slope: number,
    private readonly limit: number,
  ) {}

  /**
   * Probes the cells at the fresh vertices, and lowers their corners' sizes to suit.
   * @returns A low estimate of the cells that those will become.
   */
  probe(storage: Storage, fresh: Uint8Array): number {
    const { cells, points, dimension } = storage;
    const probed = cellsAt(storage, fresh);
    const measures = Float64Array.from(probed, (cell) => cellMeasure(storage, cell));
    // A power of two, so that the order of the sum does not matter.
    const share = this.scanned ? Infinity : 2 ** Math.round(Math.log2(measures.reduce((a, b) => a + b, 0) / SCAN));
    this.scanned = true;
    const counts = Int32Array.from(measures, (measure) => 1 + (Math.floor(measure / share) || 0));
    const places = placesIn(storage, probed, counts);
    const values = this.sample(places);

    const spots: number[] = [];
    let estimate = 0;
    for (let i = 0, at = 0; i < probed.length; i++) {
      let least = this.limit;
      let scale = 0;
      for (let k = 0; k <= dimension; k++) {
        least = Math.min(least, points[sizeAt(cells[probed[i] + k])]);
        scale += points[sizeAt(cells[probed[i] + k])] / (dimension + 1);
      }
      for (const end = at + counts[i]; at < end; at++) {
        scale = Math.max(scale, values[at]);
        if (values[at] < SPOT * least) spots.push(probed[i], at);
      }
      estimate += measures[i] / (UNIT_CELL[dimension] * scale ** dimension);
    }
    for (let i = 0; i < spots.length; i += 2) {
      const at = spots[i + 1];
      this.note(storage, spots[i], places.subarray(3 * at, 3 * at + 3), values[at]);
    }
    if (spots.length) this.spots = new Cloud(this.places, this.sizes, this.slope, false);
    return estimate;
  }

  private note({ cells, points, dimension }: Storage, cell: number, place: Float64Array, size: number): void {
    this.places.push(...place);
    this.sizes.push(size);
    for (let k = 0; k <= dimension; k++) {
      const p = cells[cell + k] << Point.Shift;
      const gap = Math.hypot(
        points[p] - place[0],
        points[p + 1] - place[1],
        dimension === 3 ? points[p + 2] - place[2] : 0,
      );
      points[p + Point.Size] = Math.min(points[p + Point.Size], size + this.slope * gap);
    }
  }
}

function cellsAt(storage: Storage, marked: Uint8Array): Int32Array {
  const { cells, dimension } = storage;
  const found = new Int32Array(cellSlots(storage));
  let count = 0;
  for (let cell = 0, end = found.length << Cell.Shift; cell < end; cell += Cell.Words) {
    if (cells[cell] === Cell.Dead) continue;
    let k = 0;
    while (k <= dimension && !marked[cells[cell + k]]) k++;
    if (k <= dimension) found[count++] = cell;
  }
  return found.subarray(0, count);
}

/** So many places in each cell, evenly spread, the centroid first. */
function placesIn({ cells, points, dimension }: Storage, probed: Int32Array, counts: Int32Array): Float64Array {
  const places = new Float64Array(3 * counts.reduce((a, b) => a + b, 0));
  const steps = STEPS[dimension];
  // The gaps between sorted numbers from 0 to 1 are even barycentric weights.
  const cuts = new Float64Array(dimension + 2);
  for (let i = 0, at = 0; i < probed.length; i++) {
    for (let n = 0; n < counts[i]; n++, at += 3) {
      for (let k = 0; k <= dimension + 1; k++) cuts[k] = k / (dimension + 1);
      for (let k = 0; n > 0 && k < dimension; k++) cuts[k + 1] = (n * steps[k]) % 1;
      if (n > 0) cuts.sort();
      for (let k = 0; k <= dimension; k++) {
        const p = cells[probed[i] + k] << Point.Shift;
        for (let axis = 0; axis < dimension; axis++) places[at + axis] += (cuts[k + 1] - cuts[k]) * points[p + axis];
      }
    }
  }
  return places;
}
