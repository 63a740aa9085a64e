/** The length that edges should have at a place, which in 2D may depend on their direction. */
import { dot, type Vector } from '../geometry/solid/vectors.js';

/** 2D: xx, xy and yy of a tensor of determinant about 1, in which the cells of a place are not stretched. */
export type Stretch = [number, number, number];

export interface Scale {
  size: number;
  stretch?: Stretch;
}

/** How fast the size grows with the distance from the domain, or from a small feature. */
export const SLOPE = 0.5;

export function stretchedDot(stretch: Stretch | undefined, a: Vector, b: Vector): number {
  if (!stretch) return dot(a, b);
  return stretch[0] * a[0] * b[0] + stretch[1] * (a[0] * b[1] + a[1] * b[0]) + stretch[2] * a[1] * b[1];
}

/** The length of a step, in sizes. */
export const lengthIn = ({ size, stretch }: Scale, step: Vector): number =>
  Math.sqrt(stretchedDot(stretch, step, step)) / size;
