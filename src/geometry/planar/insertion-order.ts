import { countingUpTo } from '../spatial-order.js';

const GRID = 1 << 15;

function hilbertIndex(x: number, y: number): number {
  let index = 0;
  for (let half = GRID >> 1; half > 0; half >>= 1) {
    const right = x & half ? 1 : 0;
    const up = y & half ? 1 : 0;
    index = 4 * index + ((3 * right) ^ up);
    if (up) continue;
    const mirror = right ? GRID - 1 : 0;
    const former = x;
    x = y ^ mirror;
    y = former ^ mirror;
  }
  return index;
}

/** Each point's rank along an axis, scaled to the grid. Ranks keep a dense cluster from falling into one square. */
function gridRanks(xy: Float64Array, axis: number): Int32Array {
  const count = xy.length / 2;
  const values = new Float64Array(count);
  for (let point = 0; point < count; point++) values[point] = xy[2 * point + axis];
  const sorted = values.slice().sort();
  return new Int32Array(count).map((_, point) => {
    let low = 0;
    for (let high = count; low < high;) {
      const middle = (low + high) >> 1;
      if (sorted[middle] < values[point]) low = middle + 1;
      else high = middle;
    }
    return (low * GRID) / count;
  });
}

/** Pseudo-random rounds of growing size keep flips few; a Hilbert curve through each round keeps walks short. */
export function insertionOrder(xy: Float64Array): Int32Array {
  const order = countingUpTo(xy.length / 2);
  if (order.length < 32) return order;
  const x = gridRanks(xy, 0);
  const y = gridRanks(xy, 1);
  const keys = new Float64Array(order.length);
  let random = 0x2545f491;
  for (const point of order) {
    random ^= random << 13;
    random ^= random >>> 17;
    random ^= random << 5;
    keys[point] = hilbertIndex(x[point], y[point]) - (Math.clz32(random) >> 1) * GRID * GRID;
  }
  return order.sort((a, b) => keys[a] - keys[b]);
}
