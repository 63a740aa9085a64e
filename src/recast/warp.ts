import { groupByKey, type Rows } from '../geometry/grouping.js';
import type { Elements } from '../mesh/conform/elements.js';
import { type Gauge, type GaugeMaker, MOST_RATIOS } from './gauges.js';

/** A mesh whose nodes have left their places, and what that has done to each cell. */
export class Warp {
  readonly dimension: number;
  /** Where the nodes are now. */
  readonly points: Float64Array;
  /** 1 for each node that is not free to move. */
  readonly pinned: Uint8Array;
  /** What `measure` found. */
  readonly ratios = new Float64Array(MOST_RATIOS);
  least = 0.5;
  greatest = 0.5;
  private readonly gauge: Gauge;
  private incidence?: Rows;

  constructor(
    readonly cells: Elements,
    readonly rest: Float64Array,
    makeGauge: GaugeMaker,
  ) {
    this.dimension = cells.dimension;
    this.points = rest.slice();
    this.gauge = makeGauge(cells, rest, this.points);
    this.pinned = new Uint8Array(rest.length / this.dimension);
  }

  /** Returns the number of ratios. */
  measure(cell: number): number {
    const { ratios } = this;
    const count = this.gauge(cell, ratios);
    let [least, greatest] = [Infinity, -Infinity];
    for (let i = 0; i < count; i++) {
      // A cell that is flat but for rounding can take no change.
      if (!Number.isFinite(ratios[i])) ratios[i] = 0;
      least = Math.min(least, ratios[i]);
      greatest = Math.max(greatest, ratios[i]);
    }
    this.least = least;
    this.greatest = greatest;
    return count;
  }

  leastRatio(cell: number): number {
    this.measure(cell);
    return this.least;
  }

  hasMoved(node: number): boolean {
    const { dimension, points, rest } = this;
    for (let i = dimension * node; i < dimension * (node + 1); i++) if (points[i] !== rest[i]) return true;
    return false;
  }

  /** The distance between two nodes at rest. */
  distance(a: number, b: number): number {
    const { dimension, rest } = this;
    let squared = 0;
    for (let k = 0; k < dimension; k++) squared += (rest[dimension * a + k] - rest[dimension * b + k]) ** 2;
    return Math.sqrt(squared);
  }

  cellsAt(node: number): Int32Array {
    const { starts, entries } = (this.incidence ??= this.findIncidence());
    return entries.subarray(starts[node], starts[node + 1]);
  }

  /** The cells that have any of the nodes, each once. */
  cellsAround(nodes: Iterable<number>): number[] {
    const cells = new Set<number>();
    for (const node of nodes) for (const cell of this.cellsAt(node)) cells.add(cell);
    return [...cells];
  }

  movedNodes(): number[] {
    const moved: number[] = [];
    for (let node = 0; node < this.pinned.length; node++) if (this.hasMoved(node)) moved.push(node);
    return moved;
  }

  private findIncidence(): Rows {
    const { cells } = this;
    const { starts, entries } = groupByKey(cells.nodes, this.pinned.length);
    const cellOf = new Int32Array(entries.length);
    for (let cell = 0; cell < cells.count; cell++) cellOf.fill(cell, cells.start(cell), cells.start(cell + 1));
    for (let i = 0; i < entries.length; i++) entries[i] = cellOf[entries[i]];
    return { starts, entries };
  }
}
