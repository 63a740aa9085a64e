/** Where the metric comes from: the vertices of a background mesh, or the caller's function. */
import { Locator, type LinkedCells } from '../interpolate/locator.js';
import { Axes, Ellipse } from './ellipse.js';

export interface MetricSource {
  /** Whether it may hold layers that no vertex is near enough to show. */
  readonly hidesLayers: boolean;
  /**
   * The ellipse at x, y, z of each place.
   * @param homes For each place, a cell of the input near it. A source may put a nearer one in its place.
   */
  ellipsesAt(places: Float64Array, homes: Int32Array): Float64Array;
}

/** Log-Euclidean interpolation, which keeps a stretched tensor from swelling between two vertices. */
export class Background implements MetricSource {
  readonly hidesLayers = false;
  private readonly locator: Locator;
  private readonly logarithms: Float64Array;

  /** @param unit A length of the model. Logarithms of bare sizes would round differently at each scale. */
  constructor(
    private readonly mesh: LinkedCells,
    ellipses: Float64Array,
    private readonly unit: number,
  ) {
    const ellipse = new Ellipse();
    const count = ellipses.length / Axes.Words;
    this.locator = new Locator(mesh);
    this.logarithms = new Float64Array(3 * count);
    for (let v = 0; v < count; v++) ellipse.read(ellipses, v).writeLogarithm(this.logarithms, 3 * v, unit);
  }

  ellipsesAt(places: Float64Array, homes: Int32Array): Float64Array {
    const { locator, logarithms, unit } = this;
    const { cells } = this.mesh;
    const ellipses = new Float64Array(Axes.Words * homes.length);
    const [point, sum, ellipse] = [new Float64Array(2), new Float64Array(3), new Ellipse()];
    for (let i = 0; i < homes.length; i++) {
      point[0] = places[3 * i];
      point[1] = places[3 * i + 1];
      // Any cell will do for a start, and a background of scattered points may have fewer than the input.
      const cell = (homes[i] = locator.locate(point, homes[i] % (cells.length / 3)));
      locator.weigh(cell, point);
      for (let k = 0; k < 3; k++) {
        sum[k] = 0;
        for (let j = 0; j < 3; j++) sum[k] += locator.weights[j] * logarithms[3 * cells[3 * cell + j] + k];
      }
      ellipse.setLogarithm(sum[0], sum[1], sum[2], unit);
      ellipse.write(ellipses, i);
    }
    return ellipses;
  }
}

/** @param refuse Is told of the first tensor that is not positive definite, by its number and with the cause. */
export function ellipsesOf(tensors: ArrayLike<number>, refuse: (i: number, cause: string) => never): Float64Array {
  const ellipse = new Ellipse();
  const ellipses = new Float64Array((Axes.Words * tensors.length) / 3);
  for (let i = 0; 3 * i < tensors.length; i++) {
    if (!ellipse.setTensor(tensors[3 * i], tensors[3 * i + 1], tensors[3 * i + 2])) {
      refuse(i, faultOf([0, 1, 2].map((k) => tensors[3 * i + k])));
    }
    ellipse.write(ellipses, i);
  }
  return ellipses;
}

function faultOf(tensor: number[]): string {
  const [m11, , m22] = tensor;
  const text = `the tensor (${tensor.map(String).join(', ')})`;
  if (!tensor.every(Number.isFinite) || !Number.isFinite(m11 + m22)) return `${text} is not three finite numbers`;
  const need = m11 > 0 && m22 > 0 ? 'm12 * m12 must be less than m11 * m22' : 'm11 and m22 must be positive';
  return `${text} is not positive definite: ${need}`;
}
