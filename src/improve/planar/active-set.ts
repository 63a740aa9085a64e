/** One step of active-set optimisation, which raises the least of several smooth functions of a vertex's place. */
import type { Star } from './star.js';

/** A function within this share of the least is active. */
const ACTIVE = 1e-3;

/**
 * Sets a differentiated star's step so that it raises the least of its values times `sign`. The direction is the point
 * of least norm in the hull of the active gradients, and the step ends where another value is predicted to be least.
 * False at an optimum.
 */
export function aimUphill({ count, values, gradients: g, step }: Star, sign: number): boolean {
  let least = Infinity;
  for (let i = 0; i < 3 * count; i++) least = Math.min(least, sign * values[i]);
  const active = least + ACTIVE * (1 + Math.abs(least));
  // prettier-ignore
  let x = 0, y = 0, rate = Infinity;
  for (let i = 0; i < 3 * count; i++) {
    for (let j = 0; j <= i && sign * values[i] <= active; j++) {
      if (sign * values[j] > active) continue;
      // prettier-ignore
      const ex = g[2 * j] - g[2 * i], ey = g[2 * j + 1] - g[2 * i + 1],
        t = Math.max(0, Math.min(1, -(g[2 * i] * ex + g[2 * i + 1] * ey) / (ex * ex + ey * ey) || 0)),
        px = g[2 * i] + t * ex, py = g[2 * i + 1] + t * ey;
      if (!(px * px + py * py < rate)) continue;
      x = px;
      y = py;
      rate = px * px + py * py;
    }
  }
  let length = Infinity;
  for (let i = 0; i < 3 * count; i++) {
    const slope = g[2 * i] * x + g[2 * i + 1] * y;
    if (sign * values[i] > active) {
      if (slope < rate) length = Math.min(length, (sign * values[i] - least) / (rate - slope));
    } else if (!(slope > 0)) return false;
  }
  step[0] = sign * length * x;
  step[1] = sign * length * y;
  return length < Infinity;
}
