/** Angles are compared by their cotangents, which fall as the angle grows and need no root and no trigonometry. */
import { Point } from '../../mesh/layout.js';

export const cotangentOf = (degrees: number): number => 1 / Math.tan((degrees * Math.PI) / 180);

/** A triangle built to the target may miss it by rounding. This is the cotangent past which it counts as under. */
export const limitOf = (degrees: number): number => cotangentOf(Math.max(degrees - 1e-7, 0));

/** The measures of the last triangle given. */
export class TriangleShape {
  /** The cotangent at each corner. */
  readonly cotangents = new Float64Array(3);
  /** Of the least angle; Infinity if the triangle is flat or inverted. */
  sharpest = 0.5;
  /** Of the greatest angle. */
  bluntest = 0.5;
  area = 0.5;

  measure(x: Float64Array, a: number, b: number, c: number): void {
    a <<= Point.Shift;
    b <<= Point.Shift;
    c <<= Point.Shift;
    // prettier-ignore
    const ux = x[b] - x[a], uy = x[b + 1] - x[a + 1], vx = x[c] - x[a], vy = x[c + 1] - x[a + 1],
      wx = x[c] - x[b], wy = x[c + 1] - x[b + 1], cross = ux * vy - uy * vx, inverse = 1 / cross,
      atA = (ux * vx + uy * vy) * inverse, atB = -(ux * wx + uy * wy) * inverse, atC = (vx * wx + vy * wy) * inverse;
    this.cotangents[0] = atA;
    this.cotangents[1] = atB;
    this.cotangents[2] = atC;
    this.sharpest = cross > 0 ? (atA > atB ? (atA > atC ? atA : atC) : atB > atC ? atB : atC) : Infinity;
    this.bluntest = cross > 0 ? (atA < atB ? (atA < atC ? atA : atC) : atB < atC ? atB : atC) : -Infinity;
    this.area = cross / 2;
  }

  /** The square of the longest edge, which faces the greatest angle. */
  get longest(): number {
    const { cotangents } = this;
    return 2 * this.area * (cotangents[0] + cotangents[1] + cotangents[2] - this.bluntest);
  }
}
