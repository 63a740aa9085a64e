/** Finds the corners at which curves meet so sharply that refinement must treat them apart. */
import { Curve, type Curves, turnBetween } from './curves.js';
import type { Piece } from './pieces.js';

const DEGREE = Math.PI / 180;
const ACUTE = 89.99 * DEGREE;
const SHARP = 59.99 * DEGREE;
const NEEDLE = DEGREE;

/** A curve as it leaves a corner. */
interface Ray {
  curve: number;
  end: number;
  /** The directions of its first chord and of its tangent. */
  chord: number;
  tangent: number;
  /** Whether the area counter-clockwise from it is meshed. */
  meshed: boolean;
}

/** Fills in each curve's `StartReach` and `EndReach`. */
export function markCorners(
  curves: Curves,
  xy: Float64Array,
  pieces: Piece[],
  isMeshed: (curve: number, side: 'left' | 'right') => boolean,
): void {
  const distance = (a: number, b: number): number => Math.hypot(xy[2 * a] - xy[2 * b], xy[2 * a + 1] - xy[2 * b + 1]);
  const raysAt = new Map<number, Ray[]>();
  const extents = new Float64Array(curves.table.records.length / Curve.Words);
  for (const { curve, from, to, ends } of pieces) {
    extents[curve] = Math.max(extents[curve], distance(curves.get(curve, Curve.Start), ends[1]));
    for (const end of [0, 1]) {
      if (end ? to !== curves.get(curve, Curve.Last) : from !== 0) continue;
      const [apex, next] = [ends[end], ends[1 - end]];
      const chord = Math.atan2(xy[2 * next + 1] - xy[2 * apex + 1], xy[2 * next] - xy[2 * apex]);
      const tangent = end ? curves.heading(curve, to, from) : curves.heading(curve, from, to);
      const meshed = isMeshed(curve, end ? 'right' : 'left');
      if (!raysAt.has(apex)) raysAt.set(apex, []);
      raysAt.get(apex)!.push({ curve, end, chord, tangent, meshed });
    }
  }
  for (const rays of raysAt.values()) {
    rays.sort((a, b) => a.chord - b.chord);
    rays.forEach((ray, i) => {
      const next = rays[(i + 1) % rays.length];
      if (next === ray || !ray.meshed) return;
      const [chords, angle] = anglesBetween(ray, next);
      if (Math.min(chords, angle) >= ACUTE) return;
      const straight = curves.isStraight(ray.curve) && curves.isStraight(next.curve);
      const reach = shelteredShare(angle, straight) * Math.min(extents[ray.curve], extents[next.curve]);
      for (const { curve, end } of [ray, next]) {
        curves.set(curve, Curve.StartReach + end, Math.max(reach, curves.get(curve, Curve.StartReach + end)));
      }
    });
  }
}

/** The angle from one ray to the next: between their chords, and between their tangents. */
function anglesBetween(first: Ray, second: Ray): [number, number] {
  const chords = second.chord - first.chord + (second.chord < first.chord ? 2 * Math.PI : 0);
  return [chords, chords - turnBetween(first.chord, first.tangent) + turnBetween(second.chord, second.tangent)];
}

/**
 * The share of the shorter curve over which a corner is sheltered. A small one leaves few thin triangles, but a needle
 * or a cusp would take hundreds of well-shaped ones to fill.
 */
function shelteredShare(angle: number, straight: boolean): number {
  if (angle >= SHARP) return 0;
  if (angle >= NEEDLE) return 1 / 32;
  return straight ? 1.01 : 1 / 12;
}
