/**
 * Which edges a mesh should follow. The noise of a scan makes many short creases that would only hold its vertices in
 * place, while two wide flat faces need a crease between them however little they bend.
 */
import { NONE } from '../geometry/planar/linked-triangles.js';
import { triangleOf } from '../geometry/solid/edges.js';
import type { Creases } from './creases.js';
import type { Panels } from './panels.js';
import { radians, type Sample } from './sample.js';

/** In tolerances: a crease between curved faces is noise if it is shorter, and has fewer than `MANY_LINKS`. */
export const SHORT_CREASE = 25;
const MANY_LINKS = 8;
/** A mesh cannot round a crease that bends by more than `FOLD`, so it must be shorter still. */
const SHORT_FOLD = 3;
const FOLD = radians(75);
/** In tolerances: how far the narrower of two flat faces must leave the other's plane to have a crease. */
const KINK = 4;
const PASSES = 4;

/**
 * @param isBorder 1 for each edge that is a crease whatever the shape.
 * @param chain Makes creases of the edges that are 1.
 * @returns 1 for each edge of a crease.
 */
export function creasesThatMatter(
  { sample, panels, creases: all }: { sample: Sample; panels: Panels; creases: Creases },
  isBorder: Uint8Array,
  tolerance: number,
  chain: (edges: Uint8Array) => Creases,
): Uint8Array {
  const { faceOf, twins, bends, lengths } = sample;
  const { panelOf, isFlat, widths } = panels;
  const sizes = new Int32Array(widths.length);
  for (const panel of panelOf) sizes[panel]++;
  const isFace = (panel: number): boolean => isFlat[panel] === 1 && sizes[panel] > 1;
  const isCrease = new Uint8Array(faceOf.length);
  const isFirm = isBorder.map((isGiven, edge) => {
    isCrease[edge] = +(all.linkOf[edge] !== NONE);
    if (isGiven) return 1;
    const [one, other] = [panelOf[triangleOf(faceOf[edge])], panelOf[triangleOf(twins[faceOf[edge]])]];
    const rise = one === other ? 0 : bends[edge] * Math.min(widths[one], widths[other]);
    if (isFace(one) && isFace(other) && rise > KINK * tolerance) isCrease[edge] = 1;
    return +(isFace(one) || isFace(other));
  });

  // Loose ends go first, so that a ridge is whole again before its length is judged.
  for (let pass = 0; pass < PASSES; pass++) {
    const { starts, edges, from, to, count } = chain(isCrease);
    const degrees = new Int32Array(sample.points.length / 3);
    for (const ends of [from, to]) for (const point of ends) degrees[point]++;
    for (let crease = 0; crease < count; crease++) {
      const own = edges.slice(starts[crease], starts[crease + 1]);
      if (own.length >= MANY_LINKS || own.some((edge) => isFirm[edge])) continue;
      const isLoose = degrees[from[starts[crease]]] === 1 || degrees[to[starts[crease + 1] - 1]] === 1;
      const length = own.reduce((sum, edge) => sum + lengths[faceOf[edge]], 0);
      const short = own.some((edge) => bends[edge] > FOLD) ? SHORT_FOLD : SHORT_CREASE;
      if (length < (isLoose ? 3 : pass & 1) * short * tolerance) for (const edge of own) isCrease[edge] = 0;
    }
  }
  return isCrease;
}
