/** Finds the sheets of a sample that curved walls or earlier shapes stand for. Cut in, they would weave through those. */
import { grouped } from '../geometry/solid/groups.js';
import { centroid, dot, unit, type Vector } from '../geometry/solid/vectors.js';
import type { Background } from './background.js';
import { distance, distanceTo, faceNormal, leastBy } from './flats.js';
import { contactOf, type Facet, type Figure, type Marked, type Sample } from './shape.js';

/** In lengths of a wall's first edge: how far its vertices may be from the shape, and the sample from it. */
const ON_SHAPE = 0.01;
const BESIDE = 0.15;
/** The cosine of the angle between a wall and a face that runs along it. */
const ALONG = 0.85;

/** The wall that has its vertices on the shape at a face, and how far the face is from it. */
function wallAlong(
  background: Background,
  { points }: Sample,
  { corners, label }: Marked,
): { wall: number; gap: number } | undefined {
  const face = corners.map((point) => points[point]);
  const centre = centroid(face);
  const cornersOf = (wall: number): typeof face => background.wall(wall).map(background.at);
  const near = background.wallsNear([centre], BESIDE * background.scaleAt(centre).size);
  const wall = leastBy(near, (other) => distanceTo(cornersOf(other), centre));
  if (wall === undefined) return;
  const own = cornersOf(wall);
  const isOn = own.every(
    (corner) => distance(contactOf(label, corner).point, corner) <= ON_SHAPE * distance(own[0], own[1]),
  );
  if (isOn && Math.abs(dot(unit(faceNormal(own)), unit(faceNormal(face)))) > ALONG)
    return { wall, gap: distanceTo(own, centre) };
}

/** Other sheets can end on the outer boundary, but not be sure to close against an inner one. So those go all or none. */
export function knownSheets(background: Background, sample: Sample): Set<Facet> {
  const facets = [...new Set(sample.faces.map(({ label }) => label.facet))];
  const numbers = new Map(facets.map((facet, i) => [facet, i]));
  const found = grouped(sample.faces, ({ label }) => numbers.get(label.facet)!).flatMap((faces) => {
    let [isOuter, isCurved] = [true, false];
    for (const face of faces) {
      const along = wallAlong(background, sample, face);
      if (!along) return [];
      isOuter &&= background.isOuter(along.wall);
      isCurved ||= along.gap > background.toleranceAt(sample.points[face.corners[0]]);
    }
    return { facet: faces[0].label.facet, isOuter, isCurved };
  });
  const isWhole = found.length === facets.length && found.some(({ isCurved }) => isCurved);
  return new Set(found.filter(({ isOuter, isCurved }) => isWhole || (isOuter && isCurved)).map(({ facet }) => facet));
}

/** Whether a figure holds all of a sample: its points, and the shape amid each face. */
export function liesOn({ points, faces }: Sample, figure: Figure, background: Background): boolean {
  const isOn = (place: Vector): boolean =>
    distance(contactOf(figure.nearest(place), place).point, place) <= background.toleranceAt(place);
  const amid = ({ corners, label }: Marked): Vector => contactOf(label, centroid(corners.map((p) => points[p]))).point;
  return points.every(isOn) && faces.every((face) => isOn(amid(face)));
}
