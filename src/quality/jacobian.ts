import type { Shape } from '../mesh/conform/shapes.js';
import { type BernsteinTables, tablesFor, valueAt } from './bernstein.js';

const known = new Map<Shape, Jacobian>();

/**
 * The Jacobian determinant of cells of one shape. It is a weighted mean of its Bernstein coefficients everywhere in a
 * cell, so it is positive if they are. Each coefficient is an affine function of the place of any one node.
 */
export class Jacobian {
  /** Those of the cell that was loaded last. */
  readonly coefficients: Float64Array;
  private readonly tables: BernsteinTables;
  private readonly vectors: Float64Array;

  static of(shape: Shape): Jacobian {
    if (!known.has(shape)) known.set(shape, new Jacobian(shape));
    return known.get(shape)!;
  }

  private constructor(private readonly shape: Shape) {
    this.tables = tablesFor(shape);
    this.coefficients = new Float64Array(this.tables.indices.length);
    this.vectors = new Float64Array(3 * this.tables.vectors.starts.length);
  }

  /** Loads the cell whose nodes start at `cells[at]`, and returns the coefficients. */
  load(points: Float64Array, cells: Int32Array, at: number): Float64Array {
    const { vectors: x, coefficients } = this;
    const { dimension } = this.shape;
    const { terms, termWeights } = this.tables;
    const { starts, nodes, weights } = this.tables.vectors;
    for (let k = 0; k < dimension; k++) {
      // A small cell far from the origin keeps its digits.
      const origin = points[dimension * cells[at] + k];
      for (let vector = 0, i = 0; i < nodes.length; vector++) {
        let sum = 0;
        for (; i < starts[vector + 1]; i++) sum += weights[i] * (points[dimension * cells[at + nodes[i]] + k] - origin);
        x[3 * vector + k] = sum;
      }
    }
    coefficients.fill(0);
    for (let term = 0, i = 0; i < terms.length; term++, i += dimension + 1) {
      const a = 3 * terms[i + 1];
      const b = 3 * terms[i + 2];
      let determinant = x[a] * x[b + 1] - x[a + 1] * x[b];
      if (dimension === 3) {
        const c = 3 * terms[i + 3];
        determinant =
          determinant * x[c + 2] +
          (x[a + 1] * x[b + 2] - x[a + 2] * x[b + 1]) * x[c] +
          (x[a + 2] * x[b] - x[a] * x[b + 2]) * x[c + 1];
      }
      coefficients[terms[i]] += termWeights[term] * determinant;
    }
    return coefficients;
  }

  /** The loaded cell's area or volume: all basis functions have the same integral. */
  get size(): number {
    return (this.tables.size * this.coefficients.reduce((sum, value) => sum + value)) / this.coefficients.length;
  }

  /** The least value at the places of the coefficients that are not positive; infinite if there are none. */
  leastSuspect(): number {
    const { tables, coefficients } = this;
    return coefficients.reduce(
      (least, value, i) => (value > 0 ? least : Math.min(least, valueAt(tables, coefficients, i))),
      Infinity,
    );
  }
}
