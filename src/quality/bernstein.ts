/**
 * The Jacobian determinant of a cell in Bernstein's basis, as tables. A shape is a product of simplices: a prism is a
 * triangle times a line. An index has, for each factor, an exponent for each of its barycentric coordinates.
 */
import type { Shape } from '../mesh/conform/shapes.js';

type Index = number[][];
/** A weighted sum of a cell's nodes. */
type Blend = [node: number, weight: number][];

export interface BernsteinTables {
  /** The control vectors of the derivatives. Vector i has the `nodes` and `weights` from `starts[i]` up to the next. */
  vectors: { starts: Int32Array; nodes: Int32Array; weights: Float64Array };
  /** Each term adds a weight times a determinant to a coefficient. It lists that, then one vector for each direction. */
  terms: Int32Array;
  termWeights: Float64Array;
  /** The index of each coefficient. */
  indices: Index[];
  /** The area or volume of the reference cell. */
  size: number;
}

const SQUARE = ['00', '10', '11', '01'];
/** By dimension and number of corners: each corner as a corner of each factor. A pyramid is no such product. */
const CORNERS: Record<string, string[]> = {
  '2 3': ['0', '1', '2'],
  '2 4': SQUARE,
  '3 4': ['0', '1', '2', '3'],
  '3 6': ['00', '10', '20', '01', '11', '21'],
  '3 8': ['0', '1'].flatMap((level) => SQUARE.map((corner) => corner + level)),
};

const sum = (values: number[]): number => values.reduce((total, value) => total + value, 0);
const product = (values: number[]): number => values.reduce((total, value) => total * value, 1);
const factorial = (n: number): number => (n < 2 ? 1 : n * factorial(n - 1));
const multinomial = (index: Index): number =>
  product(index.map((exponents) => factorial(sum(exponents)) / product(exponents.map(factorial))));
const scaled = (blend: Blend, factor: number): Blend => blend.map(([node, weight]) => [node, factor * weight]);

/** Every way to take one item from each list. */
const choices = <T>(lists: T[][]): T[][] =>
  lists.reduce<T[][]>((ways, list) => ways.flatMap((way) => list.map((item) => [...way, item])), [[]]);

function exponentsOf(variables: number, degree: number): number[][] {
  const range = Array.from({ length: degree + 1 }, (_, n) => n);
  return choices(new Array<number[]>(variables).fill(range)).filter((exponents) => sum(exponents) === degree);
}

export const hasTables = ({ dimension, corners }: Shape): boolean => `${dimension} ${corners}` in CORNERS;

export function tablesFor(shape: Shape): BernsteinTables {
  const corners = CORNERS[`${shape.dimension} ${shape.corners}`];
  const variables = [...corners[0]].map((_, f) => new Set(corners.map((corner) => corner[f])).size);
  const degree = shape.size > shape.corners ? 2 : 1;

  const blends: Blend[] = [];
  const directions = variables.flatMap((count, f) =>
    Array.from({ length: count - 1 }, (_, k) =>
      choices(variables.map((n, g) => exponentsOf(n, degree - +(g === f)))).map((index) => {
        const raised = (i: number): Blend =>
          controlPoint(shape, corners, index.with(f, index[f].with(i, index[f][i] + 1)));
        const vector = blends.push(gathered([...scaled(raised(k + 1), degree), ...scaled(raised(0), -degree)])) - 1;
        return { index, vector };
      }),
    ),
  );

  const indices: Index[] = [];
  const numbers = new Map<string, number>();
  const terms = choices(directions).map((factors) => {
    const index = factors[0].index.map((row, f) => row.map((_, i) => sum(factors.map(({ index }) => index[f][i]))));
    if (!numbers.has(`${index}`)) numbers.set(`${index}`, indices.push(index) - 1);
    return {
      row: [numbers.get(`${index}`)!, ...factors.map(({ vector }) => vector)],
      weight: product(factors.map(({ index }) => multinomial(index))) / multinomial(index),
    };
  });
  const starts = new Int32Array(blends.length + 1);
  blends.forEach(({ length }, i) => (starts[i + 1] = starts[i] + length));
  return {
    vectors: {
      starts,
      nodes: Int32Array.from(blends.flat(), ([node]) => node),
      weights: Float64Array.from(blends.flat(), ([, weight]) => weight),
    },
    terms: Int32Array.from(terms.flatMap(({ row }) => row)),
    termWeights: Float64Array.from(terms, ({ weight }) => weight),
    indices,
    size: 1 / product(variables.map((count) => factorial(count - 1))),
  };
}

/** Along an edge, the middle control point is twice the middle node less the mean of the ends. */
function controlPoint(shape: Shape, corners: string[], index: Index): Blend {
  const byFactor = index.map((exponents): [string, number][] => {
    const ends = exponents.flatMap((exponent, i) => (exponent ? [`${i}`] : []));
    return ends.length === 1
      ? [[ends[0], 1]]
      : [[ends.join(''), 2], ...ends.map((end): [string, number] => [end, -0.5])];
  });
  return choices(byFactor).flatMap((parts) => {
    const span = corners.flatMap((corner, c) => (parts.every(([ends], f) => ends.includes(corner[f])) ? [c] : []));
    return scaled(nodeAmid(shape, span.join('')), product(parts.map(([, weight]) => weight)));
  });
}

/** The node amid some corners, or where the map of a shape that lacks it puts that place. */
function nodeAmid({ spans }: Shape, span: string): Blend {
  if (spans.includes(span)) return [[spans.indexOf(span), 1]];
  return spans.flatMap((part, node): Blend => {
    if (![...part].every((corner) => span.includes(corner))) return [];
    return [[node, part.length === 1 ? -0.25 : 2 / span.length]];
  });
}

function gathered(blend: Blend): Blend {
  const weights = new Map<number, number>();
  for (const [node, weight] of blend) weights.set(node, (weights.get(node) ?? 0) + weight);
  return [...weights].filter(([, weight]) => weight !== 0);
}

/** The polynomial's value at the place that a coefficient stands for. */
export function valueAt({ indices }: BernsteinTables, coefficients: Float64Array, coefficient: number): number {
  const place = indices[coefficient].map((exponents) => exponents.map((exponent) => exponent / sum(exponents)));
  const basis = (index: Index): number =>
    multinomial(index) * product(index.flatMap((row, f) => row.map((exponent, i) => place[f][i] ** exponent)));
  return sum(indices.map((index, i) => coefficients[i] * basis(index)));
}
