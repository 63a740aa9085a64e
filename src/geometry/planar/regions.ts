/** Checks the sides that the patches name, and gives each triangle its region. */
import type { Outline } from './outline.js';
import type { Piece } from './pieces.js';
import { endsOf, type Triangulation } from './triangulation.js';

const UNKNOWN = -1;

const inWords = (region: number): string => (region ? `region ${region}` : 'the outside');

/** Refuses a loose end. Only a patch with one region on both sides may have one. */
export function checkClosed(outline: Outline, pieces: Piece[]): void {
  const dividing = pieces.filter(({ curve }) => outline.patch(curve).left !== outline.patch(curve).right);
  const degrees = new Int32Array(outline.xy.length / 2);
  for (const { ends } of dividing) for (const point of ends) degrees[point]++;
  for (const { curve, ends } of dividing) {
    const loose = ends.find((point) => degrees[point] === 1);
    if (loose === undefined) continue;
    const where = `${outline.name(curve)} ends at ${outline.place(loose)}`;
    outline.refuse(`the boundary is not closed: ${where}, and no other boundary goes on from there`, ends);
  }
}

/** The region of each triangle, or 0. All patches around an enclosed part must agree on it. */
export function findRegions(outline: Outline, pieces: Piece[], triangulation: Triangulation): Int32Array {
  const { triangles, neighbours, segmentOf } = triangulation;
  const regions = new Int32Array(triangles.length / 3).fill(UNKNOWN);

  /** What a face's patch says of the face's own side, or of the other. */
  const claim = (face: number, own: boolean): { region: number; words: () => string; ends: number[] } => {
    const { curve, ends } = pieces[segmentOf[face]];
    const forward = endsOf(triangulation, face)[0] === ends[0];
    const side = forward === own ? 'left' : 'right';
    const region = outline.patch(curve)[side]!;
    const words = (): string =>
      `${outline.name(curve)} has ${inWords(region)} on its ${side} after ${outline.place(ends[0])}`;
    return { region, words, ends };
  };
  const refuseUnbounded = ({ words, ends }: ReturnType<typeof claim>): never =>
    outline.refuse(`${words()}, but that side is not enclosed: its sides are swapped, or its loop is open`, ends);

  const flood = (start: number, first?: ReturnType<typeof claim>): void => {
    const region = first?.region ?? 0;
    regions[start] = region;
    for (const stack = [start]; stack.length;) {
      const triangle = stack.pop()!;
      for (let face = 3 * triangle; face < 3 * triangle + 3; face++) {
        const next = Math.floor(neighbours[face] / 3);
        if (segmentOf[face] >= 0) {
          const other = claim(face, true);
          if (other.region === region) continue;
          if (!first) return refuseUnbounded(other);
          const message = `the sides contradict each other: ${first.words()}, but facing the same area ${other.words()}`;
          outline.refuse(message, [...first.ends, ...other.ends]);
        } else if (next >= 0 && regions[next] === UNKNOWN) {
          regions[next] = region;
          stack.push(next);
        }
      }
    }
  };

  // The outside goes first, since its region is certain.
  neighbours.forEach((twin, face) => {
    if (twin >= 0) return;
    if (segmentOf[face] >= 0) {
      if (claim(face, false).region) refuseUnbounded(claim(face, false));
    } else if (regions[Math.floor(face / 3)] === UNKNOWN) flood(Math.floor(face / 3));
  });
  segmentOf.forEach((segment, face) => {
    if (segment >= 0 && regions[Math.floor(face / 3)] === UNKNOWN) flood(Math.floor(face / 3), claim(face, true));
  });
  return regions;
}
