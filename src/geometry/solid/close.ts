/** The order in which a surface is mended, and its refusal if that does not make it closed and free of crossings. */
import { joinContacts } from './contact/join.js';
import { touch } from './contact/nearness.js';
import { snapSeams, stitchRims, weldRims } from './cracks.js';
import { type Draft, refuseFaults } from './draft.js';
import { intersectingPairs, intersectionFault, type Pair } from './intersections.js';
import { mendJunctions } from './junctions.js';
import { dropRepeatedTriangles } from './mend.js';
import { filmsOf, leakingFaces, openingFault } from './regions.js';
import { coarsestRounding } from './rounding.js';
import { Shells } from './shells.js';
import { removeSlivers } from './slivers.js';

/** Tries the repairs that move nothing first. Only if they leave a leak is the surface taken to be cracked. */
function mendOpenings(draft: Draft, reach: number): void {
  const undo = draft.checkpoint();
  mendJunctions(draft);
  dropRepeatedTriangles(draft);
  if (leakingFaces(draft).length === 0) return;

  undo();
  dropRepeatedTriangles(draft);
  weldRims(draft, leakingFaces(draft), reach);
  dropRepeatedTriangles(draft);
  stitchRims(draft, leakingFaces(draft), reach);
  mendJunctions(draft);
  dropRepeatedTriangles(draft);
}

/** Returns the pairs of triangles that still intersect. */
function mendCrossings(draft: Draft, reach: number): Pair[] {
  const { isReversed } = draft.skins;
  draft.turnOver(draft.triangles.where((t) => isReversed[t]));
  const isClosed = leakingFaces(draft).length === 0;
  let crossing = intersectingPairs(draft);
  if (isClosed && crossing.length > 0 && removeSlivers(draft, reach)) crossing = intersectingPairs(draft);
  return (isClosed || crossing.length > 0) && joinContacts(draft, crossing, reach) ? [] : crossing;
}

const hasFilms = (draft: Draft, rounding: number): boolean =>
  draft.edges.crowded.length > 0 && filmsOf(draft, new Shells(draft), rounding).length > 0;

/** Returns whether a given surface is sound once it is mended within `reach`, with its seams snapped or not. */
function mendWithin(draft: Draft, reach: number, snaps: boolean): boolean {
  if (snaps && !snapSeams(draft, reach)) return false;
  mendOpenings(draft, reach);
  return leakingFaces(draft).length === 0 && mendCrossings(draft, reach).length === 0;
}

/** Returns the rounding that it took. A refusal describes the surface as the gentlest repairs leave it. */
export function closeSurface(draft: Draft, rounding: number): number {
  const toGiven = draft.checkpoint();
  mendOpenings(draft, rounding);
  const crossing = mendCrossings(draft, rounding);
  const isValid = crossing.length === 0 && leakingFaces(draft).length === 0;
  if (isValid && !hasFilms(draft, rounding)) return rounding;

  // The file may have been rounded more coarsely than it shows. That cannot explain a deep crossing.
  const toGentlest = draft.checkpoint();
  const coarsest = coarsestRounding(draft, rounding);
  const isShallow = crossing.every(
    ([s, t]) => draft.isSliver(s, coarsest) || draft.isSliver(t, coarsest) || touch(draft, s, t, coarsest),
  );
  for (const reach of isShallow ? new Set([rounding, Math.min(4 * rounding, coarsest), coarsest]) : []) {
    for (const snaps of reach === rounding ? [true] : [false, true]) {
      toGiven();
      if (mendWithin(draft, reach, snaps) && !hasFilms(draft, rounding)) return reach;
    }
  }
  toGentlest();
  if (isValid) return rounding;
  return refuseFaults(draft, [openingFault(draft, leakingFaces(draft)), intersectionFault(draft, crossing)]);
}
