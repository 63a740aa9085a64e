/** Swaps the edges within the smooth patches of a surface, flat or curved, for the sake of its triangles' angles. */
import { Kind, kindOf, NONE } from '../mesh/layout.js';
import { segmentOf } from '../mesh/segments.js';
import type { Contraction } from './contraction.js';
import { precedes } from './places.js';
import type { Shape } from './shape.js';
import { cornersOf, type Redrawing, wallAt, wallQuality } from './walls.js';

/** A flip must raise the lesser sine by this factor. */
const GAIN = 1.02;

/** Two walls on an edge, and the two on the other diagonal, from `apex` to `across`. */
export interface Flip extends Redrawing {
  ends: [number, number];
  apex: number;
  across: number;
  /** One of the old walls, as `cell + face`. */
  face: number;
}

/** Carries out a flip in the cells under it, or returns false and changes nothing. */
export type Flipper = (flip: Flip) => boolean;

/** Offers each edge at the given vertices a flip, and then those that a flip has changed. */
export function flipEdges(contraction: Contraction, shape: Shape, vertices: Int32Array, flipper: Flipper): void {
  const { around, beside, database } = contraction;
  const isSound = (flip: Flip): boolean => {
    beside.gather(flip.apex);
    return !beside.has(flip.across) && shape.permits(flip);
  };
  const waiting = [...vertices.filter((v) => kindOf(database.labels[v]) !== Kind.Free && around.isLive(v))];
  for (const v of waiting) {
    const flip = gainfulFlips(contraction, shape.places, v).find((flip) => isSound(flip) && flipper(flip));
    if (flip) waiting.push(...flip.ends, flip.apex, flip.across);
  }
}

/** The flips of the edges at a vertex that would gain, by the place of their other end. */
function gainfulFlips({ around, database, segments }: Contraction, places: Float64Array, v: number): Flip[] {
  around.gather(v);
  const fan = Array.from(around.walls.items.subarray(0, around.walls.length), (face) => {
    const corners = cornersOf(database, face);
    const at = corners.indexOf(v);
    return { face, next: corners[(at + 1) % 3], last: corners[(at + 2) % 3] };
  });
  const flips: Flip[] = [];
  for (const { face, next: end, last: apex } of fan) {
    if (!precedes(database, v, end) || segmentOf(database, segments!, v, end) !== NONE) continue;
    const mate = fan.find(({ next, last }) => last === end && next !== apex);
    if (!mate) continue;
    const across = mate.next;
    const old = [wallAt(database, face), wallAt(database, mate.face)];
    // An inner wall's edge is met from both sides.
    if (!old[0].outer && precedes(database, across, apex)) continue;
    const made = [
      { ...old[0], corners: [v, across, apex] },
      { ...old[0], corners: [end, apex, across] },
    ];
    if (wallQuality(places, made) > GAIN * wallQuality(places, old)) {
      flips.push({ ends: [v, end], apex, across, face, old, made, apexOf: () => apex });
    }
  }
  return flips.sort((a, b) => (precedes(database, a.ends[1], b.ends[1]) ? -1 : 1));
}
