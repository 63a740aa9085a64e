import { countingUpTo } from '../geometry/spatial-order.js';
import type { Field } from '../mesh/mesh.js';
import type { Samples } from './sample.js';

/** As `sample`, for values at distinct positions along a line. One position is enough. */
export function sampleLine(positions: Float64Array, field: Field, targets: Float64Array): Samples {
  const { components, values: known } = field;
  const order = countingUpTo(positions.length).sort((a, b) => positions[a] - positions[b]);
  const sorted = positions.slice().sort();
  const values = new Float64Array(components * targets.length);
  const gaps = new Float64Array(targets.length);
  for (let target = 0; target < targets.length; target++) {
    const x = Math.max(sorted[0], Math.min(targets[target], sorted[sorted.length - 1]));
    gaps[target] = Math.abs(targets[target] - x);
    let low = 0;
    for (let high = sorted.length - 1; low < high;) {
      const middle = (low + high + 1) >> 1;
      if (sorted[middle] <= x) low = middle;
      else high = middle - 1;
    }
    const share = x === sorted[low] ? 0 : (x - sorted[low]) / (sorted[low + 1] - sorted[low]);
    for (let k = 0; k < components; k++) {
      const before = known[components * order[low] + k];
      values[components * target + k] = share
        ? (1 - share) * before + share * known[components * order[low + 1] + k]
        : before;
    }
  }
  return { values, gaps };
}
