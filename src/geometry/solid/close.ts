/** The order in which a surface is mended, and its refusal if that does not make it closed and free of crossings. */
import { joinContacts } from './contacts.js';
import { stitchRims, weldRims } from './cracks.js';
import { type Draft, refuseFaults } from './draft.js';
import { intersectingPairs, intersectionFault } from './intersections.js';
import { dropRepeatedTriangles, mendJunctions } from './mend.js';
import { leakingFaces, openingFault } from './regions.js';
import { removeSlivers } from './slivers.js';

/** Tries the repairs that move nothing first. Only if they leave a leak is the surface taken to be cracked. */
function mendOpenings(draft: Draft, rounding: number): void {
  const undo = draft.checkpoint();
  mendJunctions(draft);
  dropRepeatedTriangles(draft);
  if (leakingFaces(draft).length === 0) return;

  undo();
  dropRepeatedTriangles(draft);
  weldRims(draft, leakingFaces(draft), rounding);
  dropRepeatedTriangles(draft);
  stitchRims(draft, leakingFaces(draft), rounding);
  mendJunctions(draft);
  dropRepeatedTriangles(draft);
}

function windSkinsAlike(draft: Draft): void {
  const { isReversed } = draft.skins;
  draft.turnOver(draft.triangles.where((t) => isReversed[t]));
}

/** With `keepBoundary`, only what is invalid is mended. */
export function closeSurface(draft: Draft, rounding: number, keepBoundary: boolean): void {
  mendOpenings(draft, rounding);
  windSkinsAlike(draft);
  const isClosed = leakingFaces(draft).length === 0;
  let crossing = intersectingPairs(draft);
  if (isClosed && (crossing.length > 0 || !keepBoundary) && removeSlivers(draft, rounding) && crossing.length > 0) {
    crossing = intersectingPairs(draft);
  }
  if ((isClosed || crossing.length > 0) && joinContacts(draft, crossing, rounding)) return;
  refuseFaults(draft, [openingFault(draft, leakingFaces(draft)), intersectionFault(draft, crossing)]);
}
