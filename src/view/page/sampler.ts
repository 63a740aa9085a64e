import type { Vector3 } from 'three';
import type { Shape } from '../../mesh/conform/shapes.js';
import { type Pattern, patternOf } from './patterns.js';

/** The pieces along a curved edge. All have the same number, so that neighbours meet. */
const CURVED_STEPS = 6;
/** A node that is off its edge's middle by less than this part of the face's shortest edge does not bend it. */
const STRAIGHT = 1e-3;

/** Floats hold (point - origin) / unit. */
export interface Frame {
  origin: Vector3;
  unit: number;
}

/** Works out the sample points of one edge or face at a time, in doubles. Its arrays are reused. */
export class Sampler {
  pattern!: Pattern;
  /** x, y, z in the frame, and the field's value, for each sample. */
  readonly samples = new Float64Array(4 * (CURVED_STEPS + 1) ** 2);
  /** The same for each node. */
  private readonly nodes = new Float64Array(4 * 9);
  private readonly origin: Float64Array;
  private readonly unit: number;

  constructor(
    private readonly points: Float64Array,
    private readonly stride: number,
    { origin, unit }: Frame,
    readonly field?: Float64Array,
  ) {
    this.origin = Float64Array.from(origin);
    this.unit = unit;
  }

  /** Loads the element whose node k is `from[at + picks[k]]`, or `from[at + k]`. */
  load(shape: Shape, from: ArrayLike<number>, at: number, picks?: Uint8Array): this {
    const { nodes, samples, points, stride, origin, unit, field } = this;
    const { size, corners } = shape;
    for (let i = 0; i < size; i++) {
      const point = from[at + (picks ? picks[i] : i)];
      for (let k = 0; k < stride; k++) nodes[4 * i + k] = (points[stride * point + k] - origin[k]) / unit;
      if (field) nodes[4 * i + 3] = field[point];
    }
    const steps = size === corners ? 1 : this.isCurved(corners) ? CURVED_STEPS : field ? 2 : 1;
    const { weights, samples: count } = (this.pattern = patternOf(shape, steps));
    for (let s = 0; s < count; s++) {
      // In one step the samples are the corners, with a quadrilateral's row by row.
      const corner = 4 * (corners === 4 && s > 1 ? 5 - s : s);
      for (let k = 0; k < 4; k++) {
        let sum = steps === 1 ? nodes[corner + k] : 0;
        if (steps > 1) for (let i = 0; i < size; i++) sum += weights[size * s + i] * nodes[4 * i + k];
        samples[4 * s + k] = sum;
      }
    }
    return this;
  }

  private isCurved(corners: number): boolean {
    const { nodes } = this;
    let shortest = Infinity;
    let bulge = 0;
    for (let edge = 0; edge < (corners === 2 ? 1 : corners); edge++) {
      let length = 0;
      for (let k = 0; k < 3; k++) {
        const a = nodes[4 * edge + k];
        const b = nodes[4 * ((edge + 1) % corners) + k];
        length += Math.abs(b - a);
        bulge = Math.max(bulge, Math.abs(nodes[4 * (corners + edge) + k] - (a + b) / 2));
      }
      shortest = Math.min(shortest, length);
    }
    return bulge > STRAIGHT * shortest;
  }
}
