/** How far writing a file may have moved its points. The answer scales with the model. */
import type { Draft } from './draft.js';
import { minus, norm } from './vectors.js';

/** Of the largest coordinate: a few steps of single precision, or the seventh printed digit. */
const SINGLE_PRECISION = 5e-7;
/** Of the model's diameter. Round coordinates are more likely meant than rounded. */
const COARSEST = 1e-5;
/** Of the largest coordinate. */
const SIX_DIGITS = 2e-5;
/** Of the model's diameter: the most that single precision may explain. */
const FARTHEST = 1e-3;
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

const diameterOf = ({ bounds: [low, high] }: Draft): number => norm(minus(high, low));

export function coordinateRounding(draft: Draft): number {
  const largest = Math.max(...draft.extent);
  // Three coordinates that are each a step off move a point by less than two steps.
  return Math.min(COARSEST * diameterOf(draft), Math.max(SINGLE_PRECISION * largest, 2 * decimalStep(draft, largest)));
}

/**
 * What six significant digits explain, or single precision far from the origin. Neither shows plainly in the
 * coordinates, so this is only for a surface that is otherwise refused.
 */
export function coarsestRounding(draft: Draft, rounding: number): number {
  const [largest, diameter] = [Math.max(...draft.extent), diameterOf(draft)];
  const far = isSinglePrecision(draft) ? Math.min(SINGLE_PRECISION * largest, FARTHEST * diameter) : 0;
  return Math.max(rounding, far, SIX_DIGITS * Math.min(largest, diameter));
}
