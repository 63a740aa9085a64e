/** Linear interpolation on a mesh at many targets, on all threads. */
import { sharedDoubles, sharedInts } from '../../threads/shared.js';
import type { Task, Team } from '../../threads/team.js';
import { countingUpTo, sortInSpace } from '../geometry/spatial-order.js';
import { roundingSize, simplexSize } from '../mesh/conform/orient.js';
import type { Field } from '../mesh/mesh.js';
import { type LinkedCells, Locator } from './locator.js';
import { ROUNDING } from './weigher.js';

/** Targets in a piece. Each piece's first walk starts at cell 0, so no result depends on the threads. */
const PIECE = 1 << 13;
/** Fewer pieces are done before the crew has started. */
const PIECES_FOR_CREW = 8;
/** How far behind a flat cell to look, in units of rounding. */
const SLIVER_DEPTH = 64;

export interface Targets {
  points: Float64Array;
  /** Where to look for each point's cell first. */
  probes?: Float64Array;
  /** A point that is no further from a cell counts as in it. */
  slack: number;
}

export interface Samples {
  values: Float64Array;
  /** The distance of each target from the mesh. */
  gaps: Float64Array;
}

interface Input extends Targets, Samples {
  mesh: LinkedCells;
  field: Field;
  order: Int32Array;
}

class Sampler {
  private readonly locator: Locator;
  private readonly point: Float64Array;
  private readonly probe: Float64Array;
  private readonly foot: Float64Array;
  private readonly corners: number[];
  private centre?: number[];
  private cell = 0;

  constructor(private readonly input: Input) {
    const { dimension } = input.mesh;
    this.locator = new Locator(input.mesh);
    this.point = new Float64Array(dimension);
    this.probe = new Float64Array(dimension);
    this.foot = new Float64Array(dimension);
    this.corners = new Array<number>(dimension + 1).fill(0);
  }

  run(piece: number): void {
    const { order, mesh } = this.input;
    this.cell = 0;
    for (let i = PIECE * piece, end = Math.min(i + PIECE, order.length); i < end; i++) {
      this.find(order[i]);
      if (mesh.delaunay && this.isInSliver()) this.leaveSliver();
      this.write(order[i]);
    }
  }

  private find(target: number): void {
    const { locator, point, probe } = this;
    const { points, probes, slack, gaps } = this.input;
    const dimension = point.length;
    for (let k = 0; k < dimension; k++) point[k] = points[dimension * target + k];
    if (probes) {
      for (let k = 0; k < dimension; k++) probe[k] = probes[dimension * target + k];
      this.cell = Math.max(locator.locate(probe, this.cell), 0);
      if ((gaps[target] = locator.weigh(this.cell, point)) <= slack) return;
    }
    this.cell = locator.locate(point, this.cell);
    gaps[target] = locator.weigh(this.cell, point);
  }

  private isInSliver(): boolean {
    const { corners } = this;
    const { mesh } = this.input;
    for (let i = 0; i < corners.length; i++) corners[i] = mesh.cells[corners.length * this.cell + i];
    return simplexSize(mesh, corners) <= roundingSize(mesh, corners) && !this.locator.weights.includes(1);
  }

  /**
   * Rounding makes the side of a slanting grid uneven, and the hull spans it with flat cells between distant points.
   * The cell just behind them holds the same place to within rounding, and its corners are near.
   */
  private leaveSliver(): void {
    const { locator, point, probe, foot, corners } = this;
    const { dimension, points } = this.input.mesh;
    const centre = (this.centre ??= centreOf(points, dimension));
    let slack = 0;
    let distance = 0;
    for (let k = 0; k < dimension; k++) {
      probe[k] = 0;
      for (let i = 0; i <= dimension; i++) {
        probe[k] += locator.weights[i] * points[dimension * corners[i] + k];
        slack = Math.max(slack, ROUNDING * Math.abs(points[dimension * corners[i] + k]));
      }
      distance = Math.max(distance, Math.abs(centre[k] - probe[k]));
    }
    foot.set(probe);
    for (let k = 0; k < dimension; k++) probe[k] += (SLIVER_DEPTH * slack * (centre[k] - probe[k])) / distance;
    const behind = locator.locate(probe, this.cell);
    if (behind >= 0 && locator.weigh(behind, foot) <= slack) this.cell = behind;
    else locator.weigh(this.cell, point);
  }

  private write(target: number): void {
    const { mesh, field, values } = this.input;
    const { components, values: known } = field;
    const { weights } = this.locator;
    for (let i = 0; i < weights.length; i++) {
      // Skipping a weight of 0 keeps a neighbour's NaN or infinity out.
      if (weights[i] === 0) continue;
      const source = components * mesh.cells[weights.length * this.cell + i];
      for (let k = 0; k < components; k++) values[components * target + k] += weights[i] * known[source + k];
    }
  }
}

function centreOf(points: Float64Array, dimension: number): number[] {
  const sums = new Array<number>(dimension).fill(0);
  for (let i = 0; i < points.length; i++) sums[i % dimension] += points[i];
  return sums.map((sum) => (sum * dimension) / points.length);
}

export const sampleTask: Task<Input, void> = {
  name: 'sample',
  start(input) {
    const sampler = new Sampler(input);
    return (piece) => sampler.run(piece);
  },
};

/** Starts the crew if this many targets are worth it. */
export function hireFor(team: Team, targets: number): void {
  if (targets >= PIECES_FOR_CREW * PIECE) team.hire();
}

/** The field at each target, or at the mesh's nearest point for one outside. The targets must be finite. */
export function sample(team: Team, mesh: LinkedCells, field: Field, { points, probes, slack }: Targets): Samples {
  const count = points.length / mesh.dimension;
  hireFor(team, count);
  const order = countingUpTo(count);
  sortInSpace(points, mesh.dimension, order);
  const pieces = Math.ceil(count / PIECE);
  const share = <T extends Int32Array | Float64Array>(array: T): T => {
    if (team.size === 1 || pieces === 1 || array.buffer instanceof SharedArrayBuffer) return array;
    const copy = (array instanceof Int32Array ? sharedInts : sharedDoubles)(array.length);
    copy.set(array);
    return copy as T;
  };
  const samples = { values: sharedDoubles(field.components * count), gaps: sharedDoubles(count) };
  const input = {
    mesh: { ...mesh, points: share(mesh.points), cells: share(mesh.cells), across: share(mesh.across) },
    field: { ...field, values: share(field.values) },
    points: share(points),
    probes: probes && share(probes),
    slack,
    order: share(order),
  };
  team.map(sampleTask, { ...input, ...samples }, pieces);
  return samples;
}
