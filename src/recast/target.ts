import type { Mesh } from '../mesh/mesh.js';

/** Where a boundary's true shape wants the nodes of a mesh's outer and inner faces. */
export interface Targets {
  /** The point of the shape that a vertex stands for, where that is not the vertex itself. */
  vertices: Map<number, number[]>;
  /** The point of the shape midway between the ends of an edge, which now lie at `points`. Undefined if it is straight. */
  middle(a: number, b: number, points: Float64Array): number[] | undefined;
}

/** Finds the targets of a finished mesh, however its vertices were numbered. */
export type TargetFinder = (mesh: Mesh) => Targets;

/** The upper targets where there are any, and the lower ones elsewhere. */
export function overlaid(upper?: Targets, lower?: Targets): Targets | undefined {
  if (!upper || !lower) return upper ?? lower;
  return {
    vertices: new Map([...lower.vertices, ...upper.vertices]),
    middle: (a, b, points) => upper.middle(a, b, points) ?? lower.middle(a, b, points),
  };
}
