/** How far writing a file may have moved its points. The answer scales with the model. */

/** Of the largest coordinate: a few steps of single precision, or the seventh printed digit. */
const SINGLE_PRECISION = 5e-7;
/** Of the model's diameter. Round coordinates are more likely meant than rounded. */
const COARSEST = 1e-5;
const MOST_DECIMALS = 7;
const GRID_BITS = 28;

/** The step of the decimal grid that holds all values, or 0. Twos are left free, so that doubling keeps the grid. */
function decimalStep(values: Float64Array, largest: number): number {
  for (let decimals = 1; decimals <= MOST_DECIMALS; decimals++) {
    const fives = 5 ** decimals;
    const scale = fives * 2 ** (GRID_BITS - Math.ceil(Math.log2(largest * fives)));
    let bits = 0;
    const fits = values.every((value) => {
      const steps = Math.round(value * scale);
      bits |= steps;
      return Math.abs(value * scale - steps) < 1e-6;
    });
    if (fits) return (bits & -bits) / scale;
  }
  return 0;
}

export function coordinateRounding(points: Float64Array): number {
  const low = [Infinity, Infinity, Infinity];
  const high = [-Infinity, -Infinity, -Infinity];
  for (let i = 0; i < points.length; i++) {
    low[i % 3] = Math.min(low[i % 3], points[i]);
    high[i % 3] = Math.max(high[i % 3], points[i]);
  }
  const largest = Math.max(...high, ...low.map(Math.abs));
  const diameter = Math.hypot(...high.map((value, axis) => value - low[axis]));
  // Three coordinates that are each a step off move a point by less than two steps.
  return Math.min(COARSEST * diameter, Math.max(SINGLE_PRECISION * largest, 2 * decimalStep(points, largest)));
}
