/** A mesh while it is being conformed, and the words for refusing it. */
import { type Faults, MeshloomError } from '../../errors.js';
import type { Source, TagNames } from '../../geometry/geometry.js';
import type { Field } from '../mesh.js';
import type { Elements } from './elements.js';

/** The tag of a listed face that is an inner boundary, but has no number. */
export const UNTAGGED = -1;

export interface Draft {
  dimension: 2 | 3;
  points: Float64Array;
  /** A copy, which may be changed in place. Its tags are the regions. */
  cells: Elements;
  /** The faces that have a positive tag, or `UNTAGGED`. */
  listed: Elements;
  names: TagNames;
  fields: Record<string, Field>;
  source?: Source;
  notes: string[];
  /** The number of vertices that gave way to another in the same place. */
  joined?: number;
  /** Once vertices have been joined or dropped: the index that each given one has now, or -1. */
  numbers?: Int32Array;
}

export function refuse(source: Source | undefined, cause: string, faults?: Faults): never {
  throw new MeshloomError('INVALID_GEOMETRY', source?.file ? `${source.file}: ${cause}` : cause, faults);
}

export const cornersOf = ({ cells }: Draft, cell: number): number[] => [
  ...cells.nodesOf(cell).subarray(0, cells.shape(cell).corners),
];

/** The mean of some vertices, as text. */
export function placeOf({ dimension, points }: Draft, vertices: number[]): string {
  const mean = (k: number): number => vertices.reduce((sum, v) => sum + points[dimension * v + k] / vertices.length, 0);
  return `(${Array.from({ length: dimension }, (_, k) => +mean(k).toPrecision(9)).join(', ')})`;
}

/** A cell's or a vertex's number, counted as the file counts. */
export const numberOf = (source: Source | undefined, index: number): number => index + (source?.firstIndex ?? 0);

/** Refuses the mesh, with the faces of the offending cells for a viewer. */
export function refuseCells(draft: Draft, offenders: number[], cause: string): never {
  const { dimension, cells } = draft;
  const points: number[] = [];
  const pieces: number[] = [];
  for (const cell of offenders) {
    const first = points.length / 3;
    for (const v of cornersOf(draft, cell)) {
      for (let k = 0; k < 3; k++) points.push(k < dimension ? draft.points[dimension * v + k] : 0);
    }
    for (const { shape, nodes } of cells.shape(cell).sides) {
      pieces.push(...Array.from(nodes.subarray(0, dimension), (k) => first + k));
      if (shape.corners === 4) pieces.push(first + nodes[0], first + nodes[2], first + nodes[3]);
    }
  }
  const [edges, triangles] = [2, 3].map((d) => Int32Array.from(d === dimension ? pieces : []));
  refuse(draft.source, cause, { points: Float64Array.from(points), edges, triangles });
}

/** Refuses the mesh if two of these cells have the same corners. */
export function refuseTwins(draft: Draft, suspects: number[]): void {
  const keys = suspects.map((cell) => cornersOf(draft, cell).sort().join());
  keys.forEach((key, i) => {
    const pair = [suspects[keys.indexOf(key)], suspects[i]].sort((a, b) => a - b);
    if (pair[0] === pair[1]) return;
    const [a, b] = pair.map((cell) => numberOf(draft.source, cell));
    refuseCells(draft, pair, `cells ${a} and ${b} are the same cell, at ${placeOf(draft, cornersOf(draft, pair[0]))}`);
  });
}
