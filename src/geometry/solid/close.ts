/** The order in which a surface is mended, and its refusal if that does not make it closed and free of crossings. */
import { BoxTree } from './box-tree.js';
import { hasSides } from './check-input.js';
import { imprintContacts, mayOnlyTouch, type Pair } from './contacts.js';
import { isCap, stitchRims, weldRims } from './cracks.js';
import { type Draft, refuseFaults } from './draft.js';
import { intersectingPairs, intersectionFault } from './intersections.js';
import { dropRepeatedTriangles, mendJunctions } from './mend.js';
import { leakingFaces, openingFault } from './regions.js';
import { Shells } from './shells.js';

/** Beyond this many touching pairs of triangles, the surface is refused as a tangle. */
const MOST_CONTACTS = 200_000;

/** The part of the volume that removing caps may add or take. */
const CAP_VOLUME = 1e-6;

const treeOf = (draft: Draft): BoxTree => new BoxTree(draft.points, draft.edges().corners, 3);

function crossings(draft: Draft, tree: BoxTree, most?: number): Pair[] {
  const { triangles } = draft;
  return intersectingPairs(draft, tree, (s, t) => triangles[s].origin !== triangles[t].origin, most);
}

/** Tries the repairs that move nothing first. Only if they leave a leak is the surface taken to be cracked. */
function mendOpenings(draft: Draft, rounding: number): void {
  const { triangles, segments } = draft;
  const noteCount = draft.notes.length;
  mendJunctions(draft);
  dropRepeatedTriangles(draft);
  if (leakingFaces(draft).length === 0) return;

  [draft.triangles, draft.segments, draft.notes.length] = [triangles, segments, noteCount];
  dropRepeatedTriangles(draft);
  weldRims(draft, draft.edges(), leakingFaces(draft), rounding);
  dropRepeatedTriangles(draft);
  stitchRims(draft, draft.edges(), leakingFaces(draft), rounding);
  mendJunctions(draft);
  dropRepeatedTriangles(draft);
}

function enclosedVolume({ bodies }: Shells): number {
  return bodies.flatMap(({ chambers }) => chambers).reduce((sum, { volume }) => sum + volume, 0);
}

/**
 * Returns the tree of the joined surface, if it is sound. Bodies that overlap can also meet in flush faces alone, so
 * where nothing else says what each part is, joining must leave the enclosed volume as it was.
 */
function joinContacts(draft: Draft, tree: BoxTree): BoxTree | undefined {
  const pairs = crossings(draft, tree, MOST_CONTACTS);
  if (pairs.length === MOST_CONTACTS || !pairs.every((pair) => mayOnlyTouch(draft, pair))) return;
  const arePartsNamed = hasSides(draft.geometry) || draft.geometry.innerShells === 'region';
  const apart = arePartsNamed ? undefined : new Shells(draft, draft.edges(), tree);
  if (apart && pairs.some(([s, t]) => apart.bodyOf[s] === apart.bodyOf[t])) return;

  imprintContacts(draft, pairs);
  dropRepeatedTriangles(draft);
  const joined = treeOf(draft);
  if (leakingFaces(draft).length > 0 || crossings(draft, joined, 1).length > 0) return;
  const growth = apart ? enclosedVolume(new Shells(draft, draft.edges(), joined)) / enclosedVolume(apart) : 1;
  return Math.abs(growth - 1) < 1e-12 ? joined : undefined;
}

/**
 * Exporters fill a T-junction with a triangle that has no area until it is rounded. Takes these out and splits their
 * neighbours instead. Returns the tree of the new surface, or leaves the old one if the new is not sound.
 */
function removeCaps(draft: Draft, tree: BoxTree, reach: number): BoxTree | undefined {
  const { triangles } = draft;
  const noteCount = draft.notes.length;
  const proper = triangles.filter((triangle) => !draft.isTessellated(triangle) || !isCap(draft, triangle, reach));
  if (proper.length === triangles.length || draft.edges().unshared().length > 0) return;
  const volume = enclosedVolume(new Shells(draft, draft.edges(), tree));
  draft.triangles = proper;
  draft.note('Dropped', triangles.length - proper.length, 'triangle', 'with no area but for rounding');
  stitchRims(draft, draft.edges(), draft.edges().unshared(), 2 * reach);
  const mended = treeOf(draft);
  const isSound =
    draft.edges().unshared().length === 0 &&
    intersectingPairs(draft, mended, () => true, 1).length === 0 &&
    Math.abs(enclosedVolume(new Shells(draft, draft.edges(), mended)) / volume - 1) < CAP_VOLUME;
  if (isSound) return mended;
  [draft.triangles, draft.notes.length] = [triangles, noteCount];
}

/** Returns the tree of the mended surface's triangles. With `keepBoundary`, only what is invalid is mended. */
export function closeSurface(draft: Draft, rounding: number, keepBoundary: boolean): BoxTree {
  mendOpenings(draft, rounding);
  const tree = treeOf(draft);
  const pairs = crossings(draft, tree);
  const capless = (pairs.length > 0 || !keepBoundary) && removeCaps(draft, tree, rounding / 2);
  if (capless) return capless;
  const faults = [openingFault(draft, draft.edges(), leakingFaces(draft)), intersectionFault(draft, pairs)];
  const joined = pairs.length > 0 && pairs.every((pair) => mayOnlyTouch(draft, pair)) && joinContacts(draft, tree);
  if (joined) return joined;
  refuseFaults(draft, faults);
  return tree;
}
