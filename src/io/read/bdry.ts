/** GRUMMP's .bdry files, in two and three dimensions. */
import type { Facet, Geometry, Patch, PatchShape, PlanarGeometry, SolidGeometry } from '../../geometry/geometry.js';
import { pausesAt, type Reading } from './reading.js';
import { countNotes, readIndex, readIndices, readPoints, readSides, unusedPoints } from './records.js';
import type { Tokens } from './tokens.js';

const PATCH_KINDS = ['polyline', 'circle', 'arc', 'longarc', 'bezier', 'spline', 'vertex'] as const;

export function* readBdry(tokens: Tokens): Reading<Geometry> {
  const pointCount = tokens.count('points', 1, 2);
  const promised = tokens.integer('the number of patches');
  // Other programs ignore the rest of the header, so it may hold any text.
  const third = tokens.lineGoesOn ? tokens.peekNumber() : NaN;
  tokens.skipLine();
  const kind = tokens.find('polygon', ...PATCH_KINDS);
  const solid = kind ? kind === 'polygon' : tokens.wordsOnLine === 3;
  if (solid) return yield* readSolid(tokens, pointCount, promised);
  return yield* readPlanar(tokens, pointCount, promised, Number.isInteger(third) ? third : undefined);
}

function* readPlanar(
  tokens: Tokens,
  pointCount: number,
  promised: number,
  promisedPairs?: number,
): Reading<PlanarGeometry> {
  const points = yield* readPoints(tokens, pointCount, 2);
  const patches: Patch[] = [];
  const lines: number[] = [];
  const freePoints: number[] = [];
  const periodic: [number, number][] = [];
  do {
    if (pausesAt(lines.length)) yield;
    if (tokens.accept('periodic')) {
      periodic.push([tokens.integer('a boundary tag', 1), tokens.integer('a boundary tag', 1)]);
      continue;
    }
    const line = tokens.line;
    const kind = tokens.oneOf(PATCH_KINDS);
    const { first: left, second: right, tag } = readSides(tokens);
    if (kind === 'vertex') {
      if (left !== right) tokens.fail('a vertex must name the same region twice', line);
      freePoints.push(readIndex(tokens, pointCount));
    } else {
      patches.push({ ...readShape(tokens, kind, pointCount), left, right, tag });
      lines.push(line);
    }
  } while (!tokens.done);
  const pieces = patches.reduce((sum, patch) => sum + (patch.kind === 'polyline' ? patch.points.length - 1 : 1), 0);
  const notes = countNotes(promised, pieces + freePoints.length, 'patch pieces');
  notes.push(...countNotes(promisedPairs ?? periodic.length, periodic.length, 'records "periodic TAG TAG"'));
  const source = { file: tokens.file, lines, notes };
  return { dimension: 2, points, patches, freePoints, ...(periodic.length > 0 && { periodic }), source };
}

function readShape(tokens: Tokens, kind: PatchShape['kind'], pointCount: number): PatchShape {
  const index = (): number => readIndex(tokens, pointCount);
  switch (kind) {
    case 'polyline':
    case 'spline':
      return { kind, points: readIndices(tokens, pointCount, 2) };
    case 'circle':
      return { kind, radius: tokens.number('a radius'), center: index() };
    case 'arc':
    case 'longarc':
      return { kind, radius: tokens.number('a radius'), start: index(), end: index() };
    case 'bezier':
      return { kind, start: index(), end: index(), controls: [index(), index()] };
  }
}

function* readSolid(tokens: Tokens, pointCount: number, promised: number): Reading<SolidGeometry> {
  const points = yield* readPoints(tokens, pointCount, 3);
  const facets: Facet[] = [];
  const lines: number[] = [];
  let parent: Facet | undefined;
  do {
    if (pausesAt(lines.length)) yield;
    const line = tokens.line;
    const kind = tokens.oneOf(['polygon', 'subtract', 'contains']);
    if (kind !== 'polygon') tokens.oneOf(['polygon']);
    const sides = kind === 'subtract' ? undefined : readSides(tokens);
    const loop = readIndices(tokens, pointCount, 3);
    if (kind !== 'polygon') (parent ?? tokens.fail(`${kind} must follow a polygon`, line)).loops.push(loop);
    if (!sides) continue;
    facets.push({ loops: [loop], back: sides.first, front: sides.second, tag: sides.tag });
    lines.push(line);
    if (kind === 'polygon') parent = facets.at(-1);
  } while (!tokens.done);
  const source = { file: tokens.file, lines, notes: countNotes(promised, facets.length, 'polygons') };
  return { dimension: 3, points, facets, freePoints: unusedPoints(pointCount, facets), source };
}
