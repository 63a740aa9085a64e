/** Orders of points in which neighbours in space are mostly neighbours in the list. `order` holds points' numbers. */

export const countingUpTo = (count: number): Int32Array => new Int32Array(count).map((_, i) => i);

/** Parts a stretch of `order` across the middle of its long side. Returns the cut, or an end if there is none. */
export function bisect(x: Float64Array, dimension: number, order: Int32Array, from: number, to: number): number {
  let axis = 0;
  let width = 0;
  let middle = 0;
  // A sample is enough to find the long side.
  const stride = 1 + ((to - from) >> 4);
  for (let k = 0; k < dimension; k++) {
    let low = Infinity;
    let high = -Infinity;
    for (let i = from; i < to; i += stride) {
      low = Math.min(low, x[dimension * order[i] + k]);
      high = Math.max(high, x[dimension * order[i] + k]);
    }
    if (high - low <= width) continue;
    axis = k;
    width = high - low;
    middle = (low + high) / 2;
  }
  let cut = from;
  for (let i = from; i < to; i++) {
    const v = order[i];
    if (x[dimension * v + axis] >= middle) continue;
    order[i] = order[cut];
    order[cut++] = v;
  }
  return cut;
}

/** Puts a stretch of `order` in the order of a k-d tree. */
export function sortInSpace(x: Float64Array, dimension: number, order: Int32Array, from = 0, to = order.length): void {
  if (to - from < 4) return;
  const cut = bisect(x, dimension, order, from, to);
  if (cut === from || cut === to) return;
  sortInSpace(x, dimension, order, from, cut);
  sortInSpace(x, dimension, order, cut, to);
}

/** Makes shuffled points into rounds of growing size, each sorted: short walks and small cavities for insertion. */
export function sortInRounds(x: Float64Array, dimension: number, order: Int32Array): void {
  for (let end = order.length; end > 0; end >>= 2) sortInSpace(x, dimension, order, end >> 2, end);
}
