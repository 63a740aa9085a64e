/** Joins parts that touch without sharing vertices: a block on a plate, a wall that ends on a floor, a corner on a face. */
import { hasSides } from '../check-input.js';
import { closePoints, replacePoints } from '../cracks.js';
import type { Draft } from '../draft.js';
import { intersectingPairs, type Pair } from '../intersections.js';
import { dropRepeatedTriangles } from '../mend.js';
import { filmsOf, hollowsOf, leakingFaces } from '../regions.js';
import { isSinglePrecision } from '../rounding.js';
import { Shells } from '../shells.js';
import { roundingAt } from '../vectors.js';
import { imprint } from './imprint.js';
import { touch, touchingPairs } from './nearness.js';

/** Beyond this many touching pairs of triangles, the surface is taken for a tangle. */
const MOST_CONTACTS = 200_000;

/** The volume of all chambers, that of those that are no hollows, and that of the smallest. */
function enclosedVolumes(draft: Draft, shells: Shells): { all: number; solid: number; least: number } {
  const volumes = { all: 0, solid: 0, least: Infinity };
  for (const body of shells.bodies) {
    const hollows = hollowsOf(draft, shells, body);
    for (const chamber of body.chambers) {
      volumes.all += chamber.volume;
      if (!hollows.has(chamber)) volumes.solid += chamber.volume;
      volumes.least = Math.min(volumes.least, chamber.volume);
    }
  }
  return volumes;
}

/** All triangles that meet or nearly meet. None if some cut through each other, or if there are too many. */
function findContacts(draft: Draft, reach: number): Pair[] | undefined {
  const crossing = intersectingPairs(draft, MOST_CONTACTS);
  if (crossing.length === MOST_CONTACTS || !crossing.every(([s, t]) => touch(draft, s, t, reach))) return;
  const { skinOf } = draft.skins;
  const pairs = touchingPairs(draft, reach, MOST_CONTACTS, crossing.filter(([s, t]) => skinOf[s] === skinOf[t]).flat());
  return pairs.length < MOST_CONTACTS ? pairs : undefined;
}

/**
 * Returns whether the joined surface is sound. Bodies that overlap can also meet in flush faces alone, so where
 * nothing else says what each part is, joining must leave the enclosed volume as it was.
 */
function join(draft: Draft, reach: number, rounding: number): boolean {
  const arePartsNamed = hasSides(draft.geometry) || draft.geometry.innerShells === 'region';
  let pairs = findContacts(draft, reach);
  if (!pairs?.length) return false;
  const before = enclosedVolumes(draft, new Shells(draft, true));
  const slack = reach * draft.areas.reduce((sum, area) => sum + area);

  const points = new Set(pairs.flat().flatMap((t) => draft.triangles.cornersOf(t)));
  const moved = closePoints(draft, [...points].sort((a, b) => a - b), reach); // prettier-ignore
  if (moved.size > 0) {
    replacePoints(draft, moved);
    draft.note('Welded', moved.size, 'point', 'where parts of the surface touch');
    dropRepeatedTriangles(draft);
    pairs = findContacts(draft, reach);
  }
  if (!pairs || !imprint(draft, pairs, reach) || draft.areas.includes(0)) return false;
  dropRepeatedTriangles(draft);
  if (leakingFaces(draft).length > 0 || intersectingPairs(draft, 1).length > 0) return false;
  if (arePartsNamed) return true;
  const shells = new Shells(draft);
  if (filmsOf(draft, shells, rounding).length > 0) return false;
  const after = enclosedVolumes(draft, shells);
  const change = Math.min(Math.abs(after.all - before.all), Math.abs(after.solid - before.solid));
  return change < Math.min(slack, after.least / 2);
}

/**
 * Joins the parts that touch, or leaves the surface as it is, and returns which. `crossing` are pairs that intersect.
 * A gap counts as a contact only if the coordinates cannot have meant it, or if the parts also meet.
 */
export function joinContacts(draft: Draft, crossing: Pair[], rounding: number): boolean {
  const exact = 2 * roundingAt(draft.extent);
  const reach = Math.max(rounding, exact);
  if (!crossing.every(([s, t]) => touch(draft, s, t, reach))) return false;
  const near = crossing.length > 0 ? crossing : touchingPairs(draft, reach, MOST_CONTACTS);
  if (near.length === 0) return false;

  const { triangles } = draft;
  const areLinked = ([s, t]: Pair): boolean => triangles.cornersOf(s).some((p) => triangles.cornersOf(t).includes(p));
  const isTessellated = near.flat().every((t) => draft.isTessellated(t));
  const isRounded = isTessellated && isSinglePrecision(draft);
  const doMeet = crossing.length > 0 || (isTessellated && near.some(areLinked));
  const undo = draft.checkpoint();
  for (const tried of isRounded ? [reach, reach / 4, exact] : doMeet ? [exact, reach, reach / 4] : [exact]) {
    if (join(draft, tried, rounding)) return true;
    undo();
  }
  const apart = crossing.length === 0 && near.find((pair) => !areLinked(pair));
  if (apart) {
    const names = apart.map((t) => draft.nameTriangle(t)).join(' and ');
    draft.notes.push(`Parts that nearly touch were left apart, as at ${names}.`);
  }
  return false;
}
