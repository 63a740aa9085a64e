import type { Mesh } from '../mesh/mesh.js';

/** Where a boundary's true shape wants the nodes of a mesh's outer and inner faces. */
export interface Targets {
  /** The point of the shape that a vertex stands for, where that is not the vertex itself. */
  vertices: Map<number, number[]>;
  /** The point of the shape midway between the ends of an edge, which now lie at `points`. Undefined if it is straight. */
  middle(a: number, b: number, points: Float64Array): number[] | undefined;
}

export const placeAt = (points: Float64Array, dimension: number, node: number): number[] =>
  dimension === 2
    ? [points[2 * node], points[2 * node + 1]]
    : [points[3 * node], points[3 * node + 1], points[3 * node + 2]];

/** Finds the targets of a finished mesh, however its vertices were numbered. */
export type TargetFinder = (mesh: Pick<Mesh, 'dimension' | 'points'>) => Targets;
