/** What a mesh's edges are asked to be, as a reader or a program gives it. */
import type { Source } from './geometry.js';

/**
 * Edge lengths asked for: at points, at vertices of the input by their index from 0, in a field of the input mesh by
 * its name, or as a function of position. A function runs on the calling thread; z is 0 in 2D.
 * With the `source` that `readSizes` sets, indices count the vertices of the input's file, and messages name lines.
 */
export type Sizes =
  | { points: ArrayLike<number>; values: ArrayLike<number>; source?: Source }
  | { vertices: ArrayLike<number>; values: ArrayLike<number>; source?: Source }
  | { field: string }
  | ((x: number, y: number, z: number) => number);

/**
 * Tensors m11, m12, m22, in which edges should have length 1. Given as `Sizes` are; or made from the `hessian` of
 * a scalar field of the mesh, for about so many `vertices`.
 */
export type Metric =
  | { points: ArrayLike<number>; values: ArrayLike<number>; source?: Source }
  | { field: string }
  | { hessian: string; vertices: number }
  | ((x: number, y: number) => ArrayLike<number>);
