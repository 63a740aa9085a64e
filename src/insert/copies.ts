/** Samples with the vertices and faces of another: moved by an offset, or projected onto a second figure. */
import { centroid, dot, minus, norm, scaled, unit, type Vector } from '../geometry/solid/vectors.js';
import { refuseAt } from './crossings.js';
import { ahead, between, distance, faceNormal, leastBy, mitreOf } from './flats.js';
import { contactOf, type Facet, type Figure, type Guide, type Mark, type Sample } from './shape.js';

/** A projected face may turn by the angle with this cosine, and shrink to this share of the mean. */
const LEAST_COSINE = 0.5;
const LEAST_SHARE = 0.02;
/** The cosine between two normals that are one. */
const ALIKE = 0.999;

const normalOf = ({ points, faces }: Sample, face: number): Vector =>
  faceNormal(faces[face].corners.map((p) => points[p]));

/**
 * @param by A vector, or a distance along the normals.
 * @param name What to call the copy if it is refused.
 */
export function offset(sample: Sample, by: Vector | number, tag: number, name: string): Sample {
  const facets = new Map<Facet, Facet>();
  const moved = ({ facet, hint }: Mark): Mark => {
    if (!facets.has(facet)) facets.set(facet, { tag, guide: offsetGuide(facet.guide!, by) });
    return { facet: facets.get(facet)!, hint };
  };
  const steps = typeof by === 'number' ? mitres(sample).map((mitre) => scaled(mitre, by)) : undefined;
  const copy: Sample = {
    points: sample.points.map((point, i) => ahead(point, steps?.[i] ?? (by as Vector))),
    corners: sample.corners,
    faces: sample.faces.map(({ corners, label }) => ({ corners, label: moved(label) })),
    creases: steps ? [] : sample.creases.map(({ corners, label }) => ({ corners, label: moved(label) })),
  };
  // A triangle that has passed through the centre of a ball has its old normal again, but its edges point backwards.
  const edgeOf = ({ points, faces }: Sample, face: number): Vector =>
    minus(points[faces[face].corners[1]], points[faces[face].corners[0]]);
  const isAlike = (face: number): boolean =>
    [normalOf, edgeOf].every((of) => dot(of(copy, face), of(sample, face)) > 0);
  const folded = [...copy.faces.keys()].filter((face) => !isAlike(face));
  if (folded.length > 0) refuseAt(`${name} folds over, since the shape bends too tightly for it,`, sample, folded);
  return copy;
}

function offsetGuide(guide: Guide, by: Vector | number): Guide {
  return (place, hint) => {
    const { point, normals } = guide(typeof by === 'number' ? place : minus(place, by), hint);
    return { point: typeof by === 'number' ? ahead(point, normals[0], by) : ahead(point, by), normals };
  };
}

/** For each point, the step that moves all its sheets by 1 along their normals. */
function mitres({ points, faces, corners: fixed, creases }: Sample): Vector[] {
  const sharp = new Set([...fixed, ...creases.flatMap(({ corners }) => corners)]);
  const normals = points.map((): Vector[] => []);
  for (const { corners, label } of faces) {
    const centre = centroid(corners.map((point) => points[point]));
    for (const point of corners) {
      // At a crease or a corner, the face says which side of it is meant.
      const [normal] = contactOf(
        label,
        sharp.has(point) ? between(points[point], centre, 1e-3) : points[point],
      ).normals;
      if (normals[point].every((known) => dot(known, normal) < ALIKE)) normals[point].push(normal);
    }
  }
  return normals.map(mitreOf);
}

/** Corners go to corners, creases to creases, and the other points to their nearest places. */
export function project(sample: Sample, source: Figure, target: Figure): Sample {
  const refuse = (cause: string, faces: number[]): never =>
    refuseAt(`${source.name} cannot be projected onto ${target.name}: ${cause}`, sample, faces);
  const facesAt = (point: number): number[] =>
    [...sample.faces.keys()].filter((f) => sample.faces[f].corners.includes(point));
  const corners = [...new Set(sample.corners)];
  if (corners.length !== target.corners.length) {
    refuse(
      `one has ${corners.length} ends and corners, and the other ${target.corners.length},`,
      corners.length ? facesAt(corners[0]) : [0],
    );
  }
  const onCreases = new Set(sample.creases.flatMap((crease) => crease.corners));
  if (onCreases.size > 0 !== (target.nearestCrease(sample.points[0]) !== undefined))
    refuse('only one has a rim or a crease,', [0]);

  const points = new Array<Vector>(sample.points.length);
  // The sideways steps of the points that are settled spread to the rest, so that shapes of unlike extent match evenly.
  const slips: { from: Vector; step: Vector }[] = [];
  const settle = (listed: number[], imageOf: (place: Vector) => Vector): void => {
    for (const point of listed)
      points[point] = imageOf(ahead(sample.points[point], slipAt(slips, sample.points[point])));
  };
  const recordSlips = (listed: number[]): void => {
    for (const point of listed) {
      const [normal] = contactOf(target.nearest(points[point]), points[point]).normals;
      const step = minus(points[point], sample.points[point]);
      slips.push({ from: sample.points[point], step: ahead(step, normal, -dot(step, normal)) });
    }
  };
  const drift = corners.length
    ? minus(centroid(target.corners), centroid(corners.map((p) => sample.points[p])))
    : undefined;
  settle(corners, (place) => leastBy(target.corners, (corner) => distance(corner, ahead(place, drift!)))!);
  const twice = corners.find((point) => corners.some((other) => other < point && points[other] === points[point]));
  if (twice !== undefined) refuse('two corners fall onto one', facesAt(twice));
  recordSlips(corners);
  const along = [...onCreases].filter((point) => !points[point]);
  settle(along, (place) => contactOf(target.nearestCrease(place)!, place).point);
  recordSlips(along);
  settle(
    [...points.keys()].filter((point) => !points[point]),
    (place) => contactOf(target.nearest(place), place).point,
  );

  const centreOf = (listed: number[]): Vector => centroid(listed.map((point) => points[point]));
  const image: Sample = {
    points,
    corners,
    faces: sample.faces.map((face) => ({ corners: face.corners, label: target.nearest(centreOf(face.corners)) })),
    creases: sample.creases.map((line) => ({
      corners: line.corners,
      label: target.nearestCrease(centreOf(line.corners))!,
    })),
  };
  const faces = [...sample.faces.keys()];
  const [before, after] = [sample, image].map((of) => faces.reduce((sum, face) => sum + norm(normalOf(of, face)), 0));
  const spoilt = faces.filter((face) => {
    const [old, made] = [normalOf(sample, face), normalOf(image, face)];
    return !(dot(unit(old), unit(made)) > LEAST_COSINE && norm(made) / after > (LEAST_SHARE * norm(old)) / before);
  });
  if (spoilt.length > 0) refuse('its faces collapse or turn over', spoilt);
  const astray = faces.filter((face) => {
    const { corners: own, label } = image.faces[face];
    const width = Math.max(...own.map((point) => distance(points[point], centreOf(own))));
    return distance(contactOf(label, centreOf(own)).point, centreOf(own)) > 0.5 * width;
  });
  if (astray.length > 0) refuse('its faces miss a part of that', astray);
  return image;
}

/** Shepard's mean of the known steps. */
function slipAt(slips: { from: Vector; step: Vector }[], place: Vector): Vector {
  let [sum, total]: [Vector, number] = [[0, 0, 0], 0];
  for (const { from, step } of slips) {
    const weight = 1 / distance(from, place) ** (slips.length > 2 ? 2 : 1);
    [sum, total] = [ahead(sum, step, weight), total + weight];
  }
  return total ? scaled(sum, 1 / total) : sum;
}

/** Several samples as one. */
export function stacked(samples: Sample[]): Sample {
  const whole: Sample = { points: [], corners: [], faces: [], creases: [], rigid: true };
  // Layers may meet at their corners, as the curves of a fan do.
  const known = new Map<string, number>();
  for (const { points, corners, faces, creases } of samples) {
    const numbers = points.map((point) => known.get(String(point)) ?? whole.points.push(point) - 1);
    points.forEach((point, i) => known.set(String(point), numbers[i]));
    const renumbered = (listed: number[]): number[] => listed.map((point) => numbers[point]);
    whole.corners = whole.corners.concat(renumbered(corners));
    for (const face of faces) whole.faces.push({ ...face, corners: renumbered(face.corners) });
    for (const line of creases) whole.creases.push({ ...line, corners: renumbered(line.corners) });
  }
  return whole;
}
