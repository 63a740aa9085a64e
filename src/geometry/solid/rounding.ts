/** How far writing a file may have moved its points. The answer scales with the model. */
import type { Draft } from './draft.js';
import { minus, norm } from './vectors.js';

/** Of the largest coordinate: a few steps of single precision, or the seventh printed digit. */
const SINGLE_PRECISION = 5e-7;
/** Of the model's diameter. Round coordinates are more likely meant than rounded. */
const COARSEST = 1e-5;
const MOST_DECIMALS = 7;
const GRID_BITS = 28;

function everyCoordinate({ points, triangles }: Draft, test: (value: number) => boolean): boolean {
  return triangles.corners.every((p) => test(points[3 * p]) && test(points[3 * p + 1]) && test(points[3 * p + 2]));
}

/** The step of the decimal grid that holds all values, or 0. Twos are left free, so that doubling keeps the grid. */
function decimalStep(draft: Draft, largest: number): number {
  for (let decimals = 1; decimals <= MOST_DECIMALS; decimals++) {
    const fives = 5 ** decimals;
    const scale = fives * 2 ** (GRID_BITS - Math.ceil(Math.log2(largest * fives)));
    let bits = 0;
    const fits = everyCoordinate(draft, (value) => {
      const steps = Math.round(value * scale);
      bits |= steps;
      return Math.abs(value * scale - steps) < 1e-6;
    });
    if (fits) return (bits & -bits) / scale;
  }
  return 0;
}

/** Whether no coordinate has more bits than single precision holds, whatever its exponent. */
export function isSinglePrecision(draft: Draft): boolean {
  const scale = 2 ** (60 - Math.ceil(Math.log2(Math.max(...draft.extent))));
  return everyCoordinate(draft, (value) => Math.fround(value * scale) === value * scale);
}

export function coordinateRounding(draft: Draft): number {
  const [low, high] = draft.bounds;
  const largest = Math.max(...draft.extent);
  const diameter = norm(minus(high, low));
  // Three coordinates that are each a step off move a point by less than two steps.
  return Math.min(COARSEST * diameter, Math.max(SINGLE_PRECISION * largest, 2 * decimalStep(draft, largest)));
}
