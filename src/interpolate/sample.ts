/** Linear interpolation on a mesh at many targets, on all threads. */
import { sharedDoubles, sharedInts } from '../../threads/shared.js';
import type { Task, Team } from '../../threads/team.js';
import { countingUpTo, sortInSpace } from '../geometry/spatial-order.js';
import type { Field } from '../mesh/mesh.js';
import { type LinkedCells, Locator } from './locator.js';

/** Targets in a piece. Each piece's first walk starts at cell 0, so no result depends on the threads. */
const PIECE = 1 << 13;
/** Fewer pieces are done before the crew has started. */
const PIECES_FOR_CREW = 8;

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

export const sampleTask: Task<Input, void> = {
  name: 'sample',
  start({ mesh, field, points, probes, slack, order, values, gaps }) {
    const { dimension, cells } = mesh;
    const { components, values: known } = field;
    const locator = new Locator(mesh);
    const point = new Float64Array(dimension);
    const probe = new Float64Array(dimension);
    return (piece) => {
      for (let i = PIECE * piece, end = Math.min(i + PIECE, order.length), cell = 0; i < end; i++) {
        const target = order[i];
        for (let k = 0; k < dimension; k++) point[k] = points[dimension * target + k];
        let gap = Infinity;
        if (probes) {
          for (let k = 0; k < dimension; k++) probe[k] = probes[dimension * target + k];
          cell = Math.max(locator.locate(probe, cell), 0);
          gap = locator.weigh(cell, point);
        }
        if (gap > slack) gap = locator.weigh((cell = locator.locate(point, cell)), point);
        gaps[target] = gap;
        for (let corner = 0; corner <= dimension; corner++) {
          const weight = locator.weights[corner];
          // Skipping a weight of 0 keeps a neighbour's NaN or infinity out.
          if (weight === 0) continue;
          const source = components * cells[(dimension + 1) * cell + corner];
          for (let k = 0; k < components; k++) values[components * target + k] += weight * known[source + k];
        }
      }
    };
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
