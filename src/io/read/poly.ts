/** Triangle's .node and .poly, and TetGen's .poly and .smesh. */
import type { Facet, Geometry, Patch, PlanarGeometry, RegionSeed } from '../../geometry/geometry.js';
import { labelsToTags } from '../../mesh/conform/labels.js';
import type { Field } from '../../mesh/mesh.js';
import { pausesAt, type Reading } from './reading.js';
import { unreadNote, unusedPoints } from './records.js';
import type { Tokens } from './tokens.js';
import { SCALARS, TextValues } from './values.js';

export interface Nodes {
  dimension: 2 | 3;
  /** Empty where the file leaves them to a .node file. */
  points: Float64Array;
  firstIndex: number;
  /** The attributes of the points, if they were asked for and there are any. */
  attributes?: Field;
  notes: string[];
}

/** The list of points that starts each of these files. Their markers are ignored. */
export function* readNodes(tokens: Tokens, keepAttributes = false): Reading<Nodes> {
  tokens.allowCommas();
  const count = tokens.count('points', 0, 3);
  const stated = tokens.lineGoesOn ? tokens.integer('the dimension', count ? 2 : 0, 3) : undefined;
  const components = keepAttributes && tokens.lineGoesOn ? tokens.integer('the number of attributes') : 0;
  tokens.skipLine();
  const text = new TextValues(tokens);
  text.need(count, `points with ${components} attributes`, components);
  const values = new Float64Array(components * count);
  const dimension = (stated ?? tokens.wordsOnLine - 1) === 3 ? 3 : 2;
  const points = new Float64Array(dimension * count);
  const notes: string[] = [];
  let firstIndex = 0;
  for (let i = 0; i < count; i++) {
    if (pausesAt(i)) yield;
    const index = tokens.integer('the number of a point');
    if (i === 0) firstIndex = index;
    if (index !== firstIndex + i && !notes.length) {
      const place = `${tokens.file}:${tokens.lastLine}`;
      notes.push(`point ${index} (${place}) is taken as point ${firstIndex + i}: points count in file order`);
    }
    for (let k = 0; k < dimension; k++) points[dimension * i + k] = coordinate(tokens);
    for (let k = 0; k < components; k++) {
      tokens.needOnLine('an attribute');
      values[components * i + k] = text.anyNumber(SCALARS.float64, 'an attribute');
    }
    tokens.skipLine();
  }
  return { dimension, points, firstIndex, attributes: components ? { components, values } : undefined, notes };
}

/** A .node file on its own stands for the convex hull of its points. */
export function* readPointSet(tokens: Tokens): Reading<PlanarGeometry> {
  const { dimension, points, firstIndex, notes } = yield* readNodes(tokens);
  if (!points.length) tokens.fail('expected points, but the file has none');
  if (dimension === 3) tokens.fail('points in 3D bound no solid; give the .poly or .smesh file with their facets', 1);
  if (!tokens.done) notes.push(unreadNote(tokens));
  const source = { file: tokens.file, firstIndex, notes };
  return { dimension, points, patches: [], freePoints: unusedPoints(points.length / 2, []), convexHull: true, source };
}

/** All that follows the points. A .smesh facet is one polygon with its marker; a .poly facet has a header. */
export function* readComplex(tokens: Tokens, nodes: Nodes, layout: 'poly' | 'smesh'): Reading<Geometry> {
  const { dimension, points, firstIndex, notes } = nodes;
  const pointCount = points.length / dimension;
  const index = (): number => tokens.integer('a point index', firstIndex, firstIndex + pointCount - 1) - firstIndex;
  const count = tokens.count(dimension === 2 ? 'segments' : 'facets', dimension === 2 ? 0 : 1, 2);
  const marked = tokens.lineGoesOn && tokens.integer('the number of boundary markers') > 0;
  tokens.skipLine();
  const markers = new Set<number>();
  const marker = (): number | undefined => {
    const value = marked && tokens.lineGoesOn ? tokens.number('a boundary marker') : 0;
    tokens.skipLine();
    if (value) markers.add(value);
    return value || undefined;
  };
  const loop = (): number[] => Array.from({ length: tokens.count('corners', 1) }, index);

  const readSegment = (): Facet => {
    tokens.integer('the number of a segment');
    const ends = [0, 1].map(() => (tokens.needOnLine('the two ends of a segment'), index()));
    return { loops: [ends], tag: marker() };
  };
  const readPolygon = (): Facet => ({ loops: [loop()], tag: marker() });
  const readFacet = (): Facet => {
    const loopCount = tokens.count('polygons', 1);
    const holeCount = tokens.lineGoesOn ? tokens.count('holes in a facet') : 0;
    const tag = marker();
    const loops = Array.from({ length: loopCount }, () => {
      const corners = loop();
      tokens.skipLine();
      return corners;
    });
    return { loops, holes: readHoles(tokens, holeCount, 3), tag };
  };

  const readPiece = dimension === 2 ? readSegment : layout === 'smesh' ? readPolygon : readFacet;
  const pieces: Facet[] = [];
  const lines: number[] = [];
  for (let i = 0; i < count; i++) {
    if (pausesAt(i)) yield;
    lines.push(tokens.line);
    pieces.push(readPiece());
  }
  const tags = labelsToTags(markers, 'boundary markers', notes);
  for (const piece of pieces) piece.tag &&= tags.get(piece.tag);

  const holes = readHoles(tokens, optionalCount(tokens, 'holes'), dimension);
  const regionSeeds = readRegions(tokens, dimension, notes);
  if (!tokens.done) notes.push(unreadNote(tokens));
  const source = { file: tokens.file, lines, firstIndex, notes };
  const common = { points, holes, regionSeeds, freePoints: unusedPoints(pointCount, pieces), source };
  if (dimension === 3) return { dimension, ...common, facets: pieces, innerShells: 'region' };
  const patches = pieces.map(({ loops, tag }): Patch => ({ kind: 'polyline', points: loops[0], tag }));
  if (count > 0) return { dimension, ...common, patches };
  notes.push('the file has no segments, so the convex hull of its points bounds the domain');
  return { dimension, ...common, patches, convexHull: true };
}

function coordinate(tokens: Tokens): number {
  tokens.needOnLine('a coordinate');
  return tokens.number('a coordinate');
}

/** The length of a list that may be left out at the end of the file. */
function optionalCount(tokens: Tokens, what: string): number {
  if (tokens.done) return 0;
  const count = tokens.count(what, 0, 3);
  // A whole record here means that the list before it is longer than its count, and would be misread.
  if (tokens.lineGoesOn && tokens.wordsOnLine > 1 && !Number.isNaN(tokens.peekNumber()) && count > 0) {
    tokens.fail(`expected the number of ${what} alone on its line; is the count of the list before it too small?`);
  }
  tokens.skipLine();
  return count;
}

function readSeed(tokens: Tokens, what: string, dimension: number): number[] {
  tokens.integer(what);
  return Array.from({ length: dimension }, () => coordinate(tokens));
}

function readHoles(tokens: Tokens, count: number, dimension: number): number[][] {
  return Array.from({ length: count }, () => {
    const point = readSeed(tokens, 'the number of a hole', dimension);
    tokens.skipLine();
    return point;
  });
}

function readRegions(tokens: Tokens, dimension: number, notes: string[]): RegionSeed[] {
  let shared = 0;
  const seeds = Array.from({ length: optionalCount(tokens, 'regions') }, (): RegionSeed => {
    const point = readSeed(tokens, 'the number of a region', dimension);
    const region = tokens.lineGoesOn ? tokens.number('a region attribute') : 0;
    const stated = tokens.lineGoesOn && !Number.isNaN(tokens.peekNumber());
    const limit = stated ? tokens.number('a size limit') : region;
    if (!stated && limit > 0) shared++;
    tokens.skipLine();
    return limit > 0 ? { point, region, maxCellSize: limit } : { point, region };
  });
  if (shared) {
    notes.push(`regions with one value, which is both their number and their size limit (add -1 for none): ${shared}`);
  }
  const labels = seeds.map(({ region }) => region);
  const tags = labelsToTags(labels, 'region numbers', notes);
  return seeds.map((seed) => ({ ...seed, region: tags.get(seed.region)! }));
}
