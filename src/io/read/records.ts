/** Records that several geometry formats have in common. */
import type { Facet } from '../../geometry/geometry.js';
import { pausesAt, type Reading } from './reading.js';
import type { Tokens } from './tokens.js';

/** One point a line; anything after its coordinates is ignored. */
export function* readPoints(tokens: Tokens, count: number, dimension: 2 | 3): Reading<Float64Array> {
  const points = new Float64Array(dimension * count);
  for (let i = 0; i < count; i++) {
    if (pausesAt(i)) yield;
    const line = tokens.line;
    for (let k = 0; k < dimension; k++) {
      if (k > 0 && !tokens.lineGoesOn) tokens.fail(`expected ${dimension} coordinates for point ${i}`, line);
      points[dimension * i + k] = tokens.number('a coordinate');
    }
    tokens.skipLine();
  }
  return points;
}

export const readIndex = (tokens: Tokens, points: number): number => tokens.integer('a point index', 0, points - 1);

/** A count, then that many point indices. */
export function readIndices(tokens: Tokens, points: number, least: number): number[] {
  return Array.from({ length: tokens.count('point indices', least) }, () => readIndex(tokens, points));
}

/** Two pairs of `r REGION` or `b TAG`: the regions, 0 for a `b` side, and the tag. */
export function readSides(tokens: Tokens): { first: number; second: number; tag?: number } {
  const line = tokens.line;
  let tag: number | undefined;
  const [first, second] = [0, 1].map(() => {
    if (tokens.oneOf(['r', 'b']) === 'r') return tokens.integer('a region', 1);
    tag = tokens.integer('a boundary tag', 1);
    return 0;
  });
  if (!first && !second) tokens.fail('both sides are boundaries; at least one must be a region', line);
  return { first, second, tag };
}

export function countNotes(promised: number, found: number, what: string): string[] {
  return promised === found ? [] : [`the header promises ${promised} ${what}, but the file holds ${found}`];
}

export const unreadNote = (tokens: Tokens): string =>
  `the text from line ${tokens.line} on was not read: the file's counts end before it`;

export function unusedPoints(count: number, facets: Facet[]): number[] {
  const used = new Uint8Array(count);
  for (const { loops } of facets) for (const loop of loops) for (const point of loop) used[point] = 1;
  const unused: number[] = [];
  for (let point = 0; point < count; point++) if (!used[point]) unused.push(point);
  return unused;
}
