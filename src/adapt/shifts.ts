import { qualityOf, qualityOfAngle } from '../improve/shape-quality.js';
import { Point } from '../mesh/layout.js';
import { type Storage, vertexSlots } from '../mesh/storage.js';
import { longestEdges } from '../sizing/edges.js';

/** From one layer of vertices to the next, a move shrinks by this share of the longest edge there. */
const FADE = 0.1;
/** A move may take a cell down to this quality, or to this share of the one that it has if that is less. */
const SAFE = qualityOfAngle(4);
const KEPT_QUALITY = 0.5;
/** A move that harms a cell is halved, and given up below this share. */
const LEAST_SHARE = 1 / 8;
/** A move under this share of the longest edge is rounding, and is not made. */
const NEGLIGIBLE = 2 ** -30;

/** A shift for each vertex. No result depends on the order of the vertices or of the cells. */
export class Shifts {
  /** 1 for each vertex whose shift is decided. */
  readonly reached: Uint8Array;
  private readonly shifts: Float64Array;
  private readonly start: Float64Array;
  private readonly longest: Float64Array;
  private readonly place = new Float64Array(3);

  constructor(private readonly storage: Storage) {
    this.longest = longestEdges(storage);
    this.reached = new Uint8Array(this.longest.length);
    this.shifts = new Float64Array(3 * this.longest.length);
    this.start = storage.points.slice(0, vertexSlots(storage) << Point.Shift);
  }

  /** Where a share of its shift takes a vertex. It is overwritten by the next. */
  placeOf(v: number, share: number): Float64Array {
    for (let k = 0; k < 3; k++) this.place[k] = this.start[(v << Point.Shift) + k] + share * this.shifts[3 * v + k];
    return this.place;
  }

  /** Decides a vertex's shift, and tells whether it has one. */
  aim(v: number, target: number[]): boolean {
    const shift = target.map((x, k) => x - this.start[(v << Point.Shift) + k]);
    const moves = Math.hypot(...shift) > NEGLIGIBLE * this.longest[v];
    this.shifts.set(moves ? shift : [0, 0, 0], 3 * v);
    this.reached[v] = 1;
    return moves;
  }

  /** Gives each layer of undecided vertices the mean shift of the layer before, faded, until nothing is left of it. */
  spread(simplices: Int32Array, corners: number): void {
    const { shifts, reached, longest } = this;
    const most = shifts.reduce((greatest, shift) => Math.max(greatest, Math.abs(shift)), 0);
    // Whole numbers of this add up exactly, in any order.
    const unit = 2 ** (Math.ceil(Math.log2(most)) - 32);
    const sums = new Float64Array(shifts.length);
    const counts = new Int32Array(reached.length);
    for (let moving = most > 0; moving;) {
      for (let first = 0; first < simplices.length; first += corners) {
        for (let i = first; i < first + corners; i++) {
          const v = simplices[i];
          for (let j = first; j < first + corners && !reached[v]; j++) {
            if (!reached[simplices[j]]) continue;
            counts[v]++;
            for (let k = 0; k < 3; k++) sums[3 * v + k] += Math.round(shifts[3 * simplices[j] + k] / unit);
          }
        }
      }
      moving = false;
      for (let v = 1; v < reached.length; v++) {
        if (reached[v] || !counts[v]) continue;
        reached[v] = 1;
        const scale = unit / counts[v];
        const left = 1 - (FADE * longest[v]) / (scale * Math.hypot(sums[3 * v], sums[3 * v + 1], sums[3 * v + 2]));
        for (let k = 0; k < 3 && left > 0; k++) shifts[3 * v + k] = left * scale * sums[3 * v + k];
        moving ||= left > 0;
      }
    }
  }

  /** Moves the vertices, and returns the share of its shift that each could take. */
  make(cells: Int32Array): Float64Array {
    const { shifts, start } = this;
    const { points } = this.storage;
    const shares = this.longest.map(
      (_, v) => +(shifts[3 * v] !== 0 || shifts[3 * v + 1] !== 0 || shifts[3 * v + 2] !== 0),
    );
    const quality = (x: Float64Array, at: number): number =>
      qualityOf(x, cells[at], cells[at + 1], cells[at + 2], cells[at + 3]);
    let changed = Uint8Array.from(shares);
    while (changed.includes(1)) {
      changed.forEach((is, v) => is && points.set(this.placeOf(v, shares[v]), v << Point.Shift));
      const harmful = new Uint8Array(changed.length);
      for (let at = 0; at < cells.length; at += 4) {
        if (!(changed[cells[at]] | changed[cells[at + 1]] | changed[cells[at + 2]] | changed[cells[at + 3]])) continue;
        if (quality(points, at) > Math.min(SAFE, KEPT_QUALITY * quality(start, at))) continue;
        for (let i = at; i < at + 4; i++) harmful[cells[i]] = +(shares[cells[i]] > 0);
      }
      harmful.forEach((is, v) => is && (shares[v] = shares[v] > LEAST_SHARE ? shares[v] / 2 : 0));
      changed = harmful;
    }
    return shares;
  }
}
