import type { Mesh } from '../mesh/mesh.js';
import { degreesOf } from './angles.js';

export type Simplices = Pick<Mesh, 'dimension' | 'points' | 'cells'>;

/** The pairs of corners; a triangle has the first three. In a tetrahedron, pair 5 - i is opposite pair i. */
const FIRST = [0, 0, 1, 0, 1, 2];
const SECOND = [1, 2, 2, 3, 3, 3];

/** The lengths, angles and sizes of one cell at a time. Its arrays are reused. */
export class CellShape {
  /** The area or volume. */
  size = 0;
  /** The perimeter or surface area. */
  skin = 0;
  /** x, y, z of each corner, relative to the first. */
  private readonly corners = new Float64Array(12);
  /** The inward normal of the face opposite each corner, as long as the edge or twice the triangle's area. */
  private readonly normals = new Float64Array(12);
  private readonly normalLengths = new Float64Array(4);
  /** Where the first corner is in the mesh's points. */
  private origin = 0;
  private readonly pairValues: Float64Array;
  private readonly cornerValues = new Float64Array(4);

  /** @param stride The doubles that each vertex takes in `points`. */
  constructor(
    private readonly mesh: Simplices,
    private readonly stride: number = mesh.dimension,
  ) {
    this.pairValues = new Float64Array(mesh.dimension === 2 ? 3 : 6);
  }

  /** @param at Where the cell's vertices start in `cells`. */
  load(at: number): this {
    const { corners: x, normals, normalLengths, stride } = this;
    const { dimension, points, cells } = this.mesh;
    const origin = (this.origin = stride * cells[at]);
    for (let i = 1; i <= dimension; i++) {
      for (let k = 0; k < dimension; k++) {
        x[3 * i + k] = points[stride * cells[at + i] + k] - points[origin + k];
      }
    }
    // With the unit z vector as a triangle's third edge, the same cross products serve both dimensions.
    if (dimension === 2) x[11] = 1;
    cross(x, 6, 9, normals, 3);
    cross(x, 9, 3, normals, 6);
    if (dimension === 3) cross(x, 3, 6, normals, 9);
    for (let k = 0; k < 3; k++) normals[k] = -normals[3 + k] - normals[6 + k] - normals[9 + k];
    this.skin = 0;
    for (let i = 0; i <= dimension; i++) {
      normalLengths[i] = Math.sqrt(dot(normals, 3 * i, normals, 3 * i));
      this.skin += normalLengths[i] / (dimension - 1);
    }
    this.size = dot(x, 3, normals, 3) / (dimension === 2 ? 2 : 6);
    return this;
  }

  /** The angle between each pair of faces, in degrees. */
  angles(): Float64Array {
    const { normals, normalLengths, pairValues } = this;
    for (let pair = 0; pair < pairValues.length; pair++) {
      const lengths = normalLengths[FIRST[pair]] * normalLengths[SECOND[pair]];
      pairValues[pair] = degreesOf(-dot(normals, 3 * FIRST[pair], normals, 3 * SECOND[pair]) / lengths);
    }
    return pairValues;
  }

  /** The spherical excess at each corner of a tetrahedron, in degrees: a half space has 360. */
  solidAngles(): Float64Array {
    const dihedrals = this.angles();
    const solid = this.cornerValues.fill(-180);
    for (let pair = 0; pair < 6; pair++) {
      solid[FIRST[5 - pair]] += dihedrals[pair];
      solid[SECOND[5 - pair]] += dihedrals[pair];
    }
    return solid;
  }

  /** A point's barycentric weights, all times the same positive factor. */
  weigh(point: ArrayLike<number>, weights: Float64Array): void {
    const { corners: x, normals, origin } = this;
    const { dimension, points } = this.mesh;
    for (let i = 0; i <= dimension; i++) {
      // The height over the opposite face, from a corner that lies on it.
      const foot = i === 0 ? 3 : 0;
      let weight = 0;
      for (let k = 0; k < dimension; k++) weight += normals[3 * i + k] * (point[k] - points[origin + k] - x[foot + k]);
      weights[i] = weight;
    }
  }

  shortestEdge(): number {
    return leastOf(this.edges());
  }

  meanEdge(): number {
    return this.edges().reduce((a, b) => a + b) / this.pairValues.length;
  }

  circumradius(): number {
    const { corners: x, normals } = this;
    let square = 0;
    for (let k = 0; k < 3; k++) {
      let offset = 0;
      for (let i = 3; i <= 3 * this.mesh.dimension; i += 3) offset += dot(x, i, x, i) * normals[i + k];
      square += offset * offset;
    }
    return Math.sqrt(square) / (2 * dot(x, 3, normals, 3));
  }

  /** The length of each edge. */
  edges(): Float64Array {
    const { corners: x, pairValues } = this;
    for (let pair = 0; pair < pairValues.length; pair++) {
      let square = 0;
      for (let k = 0; k < 3; k++) square += (x[3 * FIRST[pair] + k] - x[3 * SECOND[pair] + k]) ** 2;
      pairValues[pair] = Math.sqrt(square);
    }
    return pairValues;
  }
}

export function leastOf(values: Float64Array): number {
  let least = Infinity;
  for (let i = 0; i < values.length; i++) least = Math.min(least, values[i]);
  return least;
}

export function greatestOf(values: Float64Array): number {
  let greatest = -Infinity;
  for (let i = 0; i < values.length; i++) greatest = Math.max(greatest, values[i]);
  return greatest;
}

function dot(u: Float64Array, i: number, v: Float64Array, j: number): number {
  return u[i] * v[j] + u[i + 1] * v[j + 1] + u[i + 2] * v[j + 2];
}

function cross(x: Float64Array, i: number, j: number, out: Float64Array, at: number): void {
  out[at] = x[i + 1] * x[j + 2] - x[i + 2] * x[j + 1];
  out[at + 1] = x[i + 2] * x[j] - x[i] * x[j + 2];
  out[at + 2] = x[i] * x[j + 1] - x[i + 1] * x[j];
}
