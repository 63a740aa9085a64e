/** Parts of curves: their nearest points, and their coefficients when they are cut out and moved. */
import { Curve, type Curves, Shape } from '../geometry/planar/curves.js';
import { gapBetween } from '../geometry/transform.js';

/** A part of a curve, which runs backwards if `from` exceeds `to`. */
export interface Stretch {
  curve: number;
  from: number;
  to: number;
  /** The points at `from` and `to`. */
  start: number;
  end: number;
}

export interface Foot {
  t: number;
  gap: number;
}

const NEWTON_STEPS = 8;
const HALVINGS = 60;

export const reversed = ({ curve, from, to, start, end }: Stretch): Stretch => ({
  curve,
  from: to,
  to: from,
  start: end,
  end: start,
});

export function pointAt(curves: Curves, curve: number, t: number): number[] {
  curves.moveTo(curve, t);
  return [curves.x, curves.y];
}

/** Parameters that resolve a stretch, in its order and with both ends. */
export function samplesOf(curves: Curves, { curve, from, to }: Stretch): number[] {
  const count = curves.isStraight(curve) ? 2 : curves.samples(from, to);
  return [...Array.from({ length: count }, (_, i) => from + ((to - from) * i) / count), to];
}

/** The point of a stretch that is nearest to a place, or one near `guess` if that is within the tolerance. */
export function footOn(curves: Curves, stretch: Stretch, place: number[], guess: number, tolerance: number): Foot {
  const { curve, from, to } = stretch;
  const clamped = (t: number): number => Math.max(Math.min(from, to), Math.min(t, Math.max(from, to)));
  const footAt = (t: number): Foot => ({ t, gap: gapBetween(pointAt(curves, curve, t), place) });
  const nearer = (p: Foot, q: Foot): Foot => (q.gap < p.gap ? q : p);

  let foot = footAt(guess);
  for (let step = 0; step < NEWTON_STEPS; step++) {
    const { x, y, dx, dy } = curves;
    const next = footAt(clamped(foot.t + ((place[0] - x) * dx + (place[1] - y) * dy) / (dx * dx + dy * dy) || 0));
    if (!(next.gap < foot.gap)) break;
    foot = next;
  }
  if (foot.gap <= tolerance) return foot;

  const samples = samplesOf(curves, stretch);
  foot = samples.map(footAt).reduce(nearer, foot);
  for (let i = 0, step = samples[1] - samples[0]; i < HALVINGS; i++, step /= 2) {
    foot = [foot.t - step, foot.t + step].map(clamped).map(footAt).reduce(nearer, foot);
  }
  return foot;
}

/** The coefficients of a stretch that runs forwards, once it is turned and scaled to lead from one place to another. */
export function coefficientsThrough(curves: Curves, stretch: Stretch, was: number[][], ends: number[][]): number[] {
  const { curve, from, to } = stretch;
  const shape: Shape = curves.get(curve, Curve.Shape);
  const [[ux, uy], [vx, vy]] = [was, ends].map(([p, q]) => [q[0] - p[0], q[1] - p[1]]);
  if (shape === Shape.Line) return [...ends[0], vx, vy];
  const own = curves.between(curve, from, to);
  if (was.every((place, k) => gapBetween(place, ends[k]) === 0)) return own;

  const square = ux * ux + uy * uy;
  const [cosine, sine] = square ? [(ux * vx + uy * vy) / square, (ux * vy - uy * vx) / square] : [1, 0];
  const turned = (x: number, y: number): number[] => [cosine * x - sine * y, sine * x + cosine * y];
  const moved = (x: number, y: number): number[] => turned(x - was[0][0], y - was[0][1]).map((d, k) => ends[0][k] + d);
  if (shape === Shape.Arc) {
    return [...moved(own[0], own[1]), own[2] * Math.hypot(cosine, sine), own[3] + Math.atan2(sine, cosine), own[4]];
  }
  return own.flatMap((x, i) => (i % 2 ? [] : (i % 8 ? turned : moved)(x, own[i + 1])));
}
