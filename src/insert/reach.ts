/** Refuses the samples that miss the domain. */
import { MeshloomError } from '../errors.js';
import { boxAround } from '../geometry/solid/box-tree.js';
import { place } from '../geometry/solid/draft.js';
import type { Background } from './background.js';
import { boxOf } from './flats.js';
import type { Sample } from './shape.js';

/** A cheap test by boxes, ahead of the cut that tells for sure. */
export function requireReach(name: string, sample: Sample, background: Background): void {
  const { box } = background;
  // An end may yet be drawn on to a curved boundary.
  const margin = Math.max(box[3] - box[0], box[4] - box[1], box[5] - box[2]) / 4;
  const isNear = sample.faces.some(({ corners }) => {
    const places = corners.map((point) => sample.points[point]);
    const own = boxAround(places, margin);
    return [0, 1, 2].every((axis) => own[axis] <= box[3 + axis] && own[3 + axis] >= box[axis]);
  });
  if (!isNear) refuseMiss(name, sample, background);
}

export function refuseMiss(name: string, { points, faces }: Sample, { box, dimension }: Background): never {
  const own = boxOf(faces.flatMap(({ corners }) => corners.map((point) => points[point])));
  const span = (of: number[]): string =>
    `from ${place(of.slice(0, dimension))} to ${place(of.slice(3, 3 + dimension))}`;
  throw new MeshloomError(
    'INVALID_GEOMETRY',
    `${name} misses the domain: it reaches ${span(own)}, and the mesh ${span(box)}`,
  );
}
