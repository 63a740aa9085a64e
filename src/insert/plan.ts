/** From the shapes and the options to the samples that are cut in, one after another. */
import { MeshloomError, refuseOption } from '../errors.js';
import type { Geometry, PlanarGeometry, SolidGeometry } from '../geometry/geometry.js';
import { boxAround, BoxTree } from '../geometry/solid/box-tree.js';
import { scaled, unit, type Vector } from '../geometry/solid/vectors.js';
import type { Background } from './background.js';
import { crossingFaces, refuseAt } from './crossings.js';
import { curveFigures } from './curves.js';
import { byRidge, faceNormal } from './flats.js';
import { knownSheets, liesOn } from './known.js';
import { offset, project, stacked } from './copies.js';
import { requireReach } from './reach.js';
import type { Facet, Figure, Landmarks, Sample, Context } from './shape.js';
import { surfaceFigures } from './surfaces.js';

interface Copies {
  offsets?: { shape: number; by: number | number[]; count: number }[];
  projections?: [from: number, to: number][];
}

/** A figure alone, or with all the layers that come from it. */
export interface Family {
  sample: Sample;
  /** The sheets that the mesh has already. */
  known: Set<Facet>;
  /** Each has the next so many of the sample's faces. */
  members: { name: string; faces: number }[];
}

export function planFamilies(
  shapes: Geometry[],
  { offsets = [], projections = [] }: Copies,
  context: Context,
): Family[] {
  const named = new Set([...offsets.map(({ shape }) => shape), ...projections.flat()]);
  const figures = figuresOf(shapes, named, context);
  const absent = [...named].find((shape) => shape >= figures.length);
  if (absent !== undefined)
    refuseOption(`there is no shape ${absent}: the shapes are numbered from 0 to ${figures.length - 1}`);
  const sources = new Map<number, number>();
  for (const [from, to] of projections) {
    if (sources.has(to)) refuseOption(`shape ${to} is projected onto twice`);
    sources.set(to, from);
  }

  const { background } = context;
  const done = new Set<Figure>();
  const landmarks = landmarksOf(figures);
  const layersFrom = (shape: number, sample: Sample): { name: string; sample: Sample }[] => {
    const figure = figures[shape];
    done.add(figure);
    requireReach(figure.name, sample, background);
    const copies = offsets.flatMap(({ shape: from, by, count }) => {
      if (from !== shape) return [];
      if ([by].flat().every((value) => value === 0)) refuseOption(`the offset of shape ${shape} is 0`);
      context.expect(count * sample.faces.length);
      return Array.from({ length: count }, (_, i) => {
        const step = typeof by === 'number' ? by * (i + 1) : scaled([by[0], by[1], by[2] ?? 0] as Vector, i + 1);
        const name = `offset ${i + 1} of ${figure.name}`;
        const copy = offset(sample, step, context.tags.of({}), name);
        requireReach(name, copy, background);
        return { name, sample: copy };
      });
    });
    const images = projections.flatMap(([from, to]) =>
      from === shape ? layersFrom(to, project(sample, figure, figures[to])) : [],
    );
    return [{ name: figure.name, sample }, ...copies, ...images];
  };
  const families = figures.flatMap((figure, shape): Family[] => {
    if (done.has(figure) || sources.has(shape)) return [];
    const layers = layersFrom(shape, figure.sample(landmarks));
    const sample = layers.length > 1 ? stacked(layers.map((layer) => layer.sample)) : layers[0].sample;
    const crossing = layers.length > 1 ? crossingFaces(sample) : [];
    if (crossing.length > 0) refuseAt(`the layers made from ${figure.name} cross or touch`, sample, crossing);
    const members = layers.map((layer) => ({ name: layer.name, faces: layer.sample.faces.length }));
    const known = new Set(layers.flatMap((layer) => [...knownSheets(background, layer.sample)]));
    // Curves are cheap to cut, and may be thousands.
    const mayRepeat = background.dimension === 3 && layers.length === 1;
    if (mayRepeat && [...done].some((other) => other !== figure && liesOn(sample, other, background))) {
      for (const { label } of sample.faces) known.add(label.facet);
    }
    return [{ sample: fitted(sample, known, landmarks, background), known, members }];
  });
  const left = figures.findIndex((figure) => !done.has(figure));
  if (left >= 0) refuseOption(`the projections go round in a circle, so shape ${left} has nothing to start from`);
  return families;
}

/** Puts a sample's points on the walls that they are meant to be on, and holds those at which other figures end. */
function fitted(sample: Sample, known: Set<Facet>, landmarks: Landmarks, background: Background): Sample {
  const ends = endsOf({ ...sample, faces: sample.faces.filter(({ label }) => !known.has(label.facet)) });
  const points = sample.points.map((point, i) => background.attach(point, ends.get(i)));
  const isLandmark = (point: Vector): boolean => landmarks([point], background.toleranceAt(point)).length > 0;
  const corners = [...sample.corners, ...[...points.keys()].filter((i) => isLandmark(sample.points[i]))];
  return { ...sample, points, corners };
}

function landmarksOf(figures: Figure[]): Landmarks {
  const corners = [...new Set(figures)].flatMap((figure) => figure.corners);
  const tree = new BoxTree(Float64Array.from(corners.flat()), [...corners.keys()], 1);
  return (places, margin) => {
    const found: Vector[] = [];
    tree.search(boxAround(places, margin), (corner) => found.push(corners[corner]));
    return found;
  };
}

/** The points at which a sample ends, each with the normal of a face there. */
function endsOf({ points, faces }: Sample): Map<number, Vector> {
  const rims = byRidge(faces).filter((at) => at.faces.length === 1);
  return new Map(
    rims.flatMap(({ ridge, faces: [{ corners }] }) =>
      ridge.map((end) => [end, unit(faceNormal(corners.map((p) => points[p])))]),
    ),
  );
}

/** The figure of each shape. In 2D each patch counts as a shape, and in 3D each geometry. */
function figuresOf(shapes: Geometry[], named: Set<number>, context: Context): Figure[] {
  const { dimension } = context.background;
  if (shapes.length === 0) throw new MeshloomError('INVALID_GEOMETRY', 'there is no shape to insert');
  shapes.forEach((shape, i) => {
    if (shape?.dimension === dimension) return;
    const name = shape?.source?.file || `shape ${i}`;
    throw new MeshloomError(
      'INVALID_GEOMETRY',
      `${name} is not a ${dimension}D geometry, and the mesh is ${dimension}D`,
    );
  });
  if (dimension === 3) return surfaceFigures(shapes as SolidGeometry[], named, context);
  return (shapes as PlanarGeometry[]).reduce<Figure[]>((figures, shape) => {
    if (shape.freePoints?.length)
      context.notes.push(`lone vertices among the shapes were left out: ${shape.freePoints.length}`);
    return figures.concat(curveFigures(shape, figures.length, named, context));
  }, []);
}
