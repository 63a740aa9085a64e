/** Turns a sound surface into flat facets with as few vertices and segments as the surface angle allows. */
import type { Draft } from '../draft.js';
import { type Facets, growFacets, segmentsOf, sineOf, STEEPEST_ANGLE } from '../facets.js';
import { keepsVolumes, regionVolumes } from '../shells.js';
import { removeSlivers } from '../slivers.js';
import { Mark } from '../triangles.js';
import { flipToDelaunay } from './flips.js';
import { removeSpareVertices } from './simplify.js';
import type { Flatness } from './spare-vertices.js';

/** In degrees. A tessellation's points have been rounded, often to single precision. */
const TESSELLATION_ANGLE = 0.1;

// These are shares of the body's thickness, so that no step takes much of a thin body's volume.
/** The most that counts as rounding when a face is judged flat. */
const ROUNDING_SHARE = 1e-4;
/** How far the surface may move within the surface angle. */
const LIFT_SHARE = 1e-3;
/** The longest side that may be contracted. */
const SHORT_SHARE = 2e-2;

/** The part of its volume that a region may gain or lose by the default angle. */
const VOLUME_CHANGE = 2e-5;

export interface SolidOptions {
  mergeFacets: boolean;
  /** In degrees. */
  surfaceAngle?: number;
  keepBoundary: boolean;
}

export interface Flattened {
  facets: Facets;
  segments: Int32Array;
  volumes: Map<number, number>;
}

/** Winds each triangle so that the higher region is in front. A tessellation should have come facing outwards. */
function orient(draft: Draft): void {
  const { triangles } = draft;
  const { front, back, marks } = triangles;
  draft.turnOver(triangles.where((t) => front[t] < back[t]));
  const inward = triangles.where(
    (t) => back[t] === 0 && !(marks[t] & (Mark.Turned | Mark.Doubled)) && draft.isTessellated(t),
  );
  draft.note('Turned round', inward.length, 'triangle', 'that faced into the solid');
}

function flattenWithin(draft: Draft, options: SolidOptions, degrees: number, flatness: Flatness): Flattened {
  const { mergeFacets, surfaceAngle, keepBoundary } = options;
  const angles = mergeFacets && { polygonAngle: surfaceAngle ? degrees : 0, tessellationAngle: degrees };
  let facets = growFacets(draft, { ...angles, rounding: flatness.rounding });
  if (mergeFacets && !keepBoundary) facets = removeSpareVertices(draft, facets, flatness);
  const segments = segmentsOf(draft, facets);
  if (!keepBoundary) flipToDelaunay(draft, facets);
  return { facets, segments, volumes: regionVolumes(draft) };
}

export function flatten(draft: Draft, options: SolidOptions, rounding: number): Flattened {
  const { mergeFacets, surfaceAngle, keepBoundary } = options;
  const angle = Math.min(surfaceAngle ?? TESSELLATION_ANGLE, STEEPEST_ANGLE);
  if (mergeFacets && (surfaceAngle ?? 0) > angle) {
    draft.notes.push(`Facets are merged up to ${angle} degrees, the most that keeps them nearly flat.`);
  }
  const volumes = regionVolumes(draft);
  // Half the thickness, for a plate.
  const thickness = [...volumes.values()].reduce((a, b) => a + b) / draft.areas.reduce((a, b) => a + b);
  const flatnessAt = (degrees: number): Flatness => ({
    rounding: angle === 0 ? 0 : Math.min(rounding, ROUNDING_SHARE * thickness),
    lift: angle === 0 ? 0 : LIFT_SHARE * thickness,
    // Both sides of a bend may tilt, and together they must stay within the angle.
    sine: sineOf(degrees / 2),
  });
  if (!keepBoundary) {
    removeSlivers(draft, rounding, mergeFacets ? { ...flatnessAt(angle), length: SHORT_SHARE * thickness } : undefined);
  }
  orient(draft);

  // In a thin lens, even the default angle can span a fair part of the thickness.
  const undo = draft.checkpoint();
  for (const degrees of surfaceAngle === undefined ? [angle, angle / 4, angle / 16] : []) {
    const result = flattenWithin(draft, options, degrees, flatnessAt(degrees));
    if (keepsVolumes(volumes, result.volumes, VOLUME_CHANGE)) return result;
    undo();
  }
  const degrees = surfaceAngle === undefined ? 0 : angle;
  return flattenWithin(draft, options, degrees, flatnessAt(degrees));
}
