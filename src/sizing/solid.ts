/** The local feature size of a solid, measured on a tetrahedral mesh of it. */
import type { Surface } from '../geometry/surface.js';
import { Database } from '../mesh/database.js';
import { Cell, EDGE, FACE, featureOf, Kind, kindOf, labelOf, NONE, Point } from '../mesh/layout.js';
import { segmentOf, type Segments } from '../mesh/segments.js';
import { cellSlots, type Storage, vertexSlots } from '../mesh/storage.js';
import { distanceSquared } from '../mesh/shapes.js';
import { forCellEdges } from './edges.js';
import { Gaps, heightSquared } from './gaps.js';

/** Tells whether two features, given as labels, share an input point. The distance between those means nothing. */
export function featureContacts(
  surface: Pick<Surface, 'triangles' | 'facetOf' | 'tags' | 'segments'>,
): (a: number, b: number) => boolean {
  const facetPoints = Array.from(surface.tags, () => new Set<number>());
  surface.triangles.forEach((point, i) => facetPoints[surface.facetOf[Math.floor(i / 3)]].add(point));
  const has = (label: number, point: number): boolean => {
    const feature = featureOf(label);
    if (kindOf(label) === Kind.Facet) return facetPoints[feature].has(point);
    if (kindOf(label) === Kind.Corner) return feature === point;
    return surface.segments[2 * feature] === point || surface.segments[2 * feature + 1] === point;
  };
  const facetPairs = new Map<number, boolean>();
  const touch = (a: number, b: number): boolean => {
    if (kindOf(a) < kindOf(b)) return touch(b, a);
    const feature = featureOf(a);
    if (kindOf(a) === Kind.Corner) return has(b, feature);
    if (kindOf(a) === Kind.Segment)
      return has(b, surface.segments[2 * feature]) || has(b, surface.segments[2 * feature + 1]);
    if (facetPoints[feature].size > facetPoints[featureOf(b)].size) return touch(b, a);
    const key = feature * facetPoints.length + featureOf(b);
    if (!facetPairs.has(key))
      facetPairs.set(
        key,
        [...facetPoints[feature]].some((point) => has(b, point)),
      );
    return facetPairs.get(key)!;
  };
  return touch;
}

/**
 * Sets each boundary vertex's size to its distance from the nearest feature that it or a neighbour sees and that does
 * not touch its own feature. Other vertices get Infinity, for grading to fill in. Corners keep an earlier, lower value.
 * @param plate What a distance from a facet is multiplied by.
 */
export function measureFeatures(
  storage: Storage,
  segments: Segments,
  touch: (a: number, b: number) => boolean,
  plate: number,
): void {
  const database = new Database(storage);
  const { cells, points, labels } = storage;
  database.locks.enabled = false;
  for (let v = 1; v < vertexSlots(storage); v++) {
    const at = (v << Point.Shift) + Point.Size;
    if (kindOf(labels[v]) !== Kind.Corner || points[at] === 0) points[at] = Infinity;
  }
  const gaps = new Gaps(database, segments, touch, plate);
  const lower = (v: number, label: number, squared: number): void => {
    const at = (v << Point.Shift) + Point.Size;
    const distance = (kindOf(label) === Kind.Facet ? plate : 1) * Math.sqrt(squared);
    if (distance > 0 && distance < points[at] && !touch(labels[v], label)) points[at] = distance;
  };
  for (let cell = 0, end = cellSlots(storage) << Cell.Shift; cell < end; cell += Cell.Words) {
    if (cells[cell] === Cell.Dead) continue;
    for (let face = 0; face < 4; face++) {
      const v = cells[cell + face];
      if (kindOf(labels[v]) === Kind.Free) continue;
      for (let k = 0; k < 3; k++) {
        const w = cells[cell + FACE[4 * face + k]];
        if (kindOf(labels[w]) !== Kind.Free) lower(v, labels[w], distanceSquared(points, v, w));
      }
      if (database.wallOf(cell, face) !== NONE) gaps.measure(v, cell + face);
    }
    for (let e = 0; e < 6; e++) {
      const a = cells[cell + EDGE[4 * e]];
      const b = cells[cell + EDGE[4 * e + 1]];
      const segment = segmentOf(database, segments, a, b);
      for (let k = 2; k < 4 && segment !== NONE; k++) {
        const v = cells[cell + EDGE[4 * e + k]];
        if (kindOf(labels[v]) !== Kind.Free) lower(v, labelOf(Kind.Segment, segment), heightSquared(points, v, a, b));
      }
    }
  }
  gaps.spread();
}

/**
 * Any mesh has one cell across each feature, so a resolution of 1 should add little to what good shape needs. Below 2
 * the divisor of the feature size therefore falls away faster than the resolution.
 */
export const cellsAcrossAt = (resolution: number): number => resolution * Math.min(1, resolution / 2);

/** Cells that span a plate are flat unless there is nearly one across it, so there the divisor falls less. */
export const plateFactorAt = (resolution: number): number =>
  Math.min(1, cellsAcrossAt(resolution) / (0.8 * resolution));

/** Divides every size by the resolution. A vertex that no feature has reached gets the given extent of the model. */
export function resolveSizes(storage: Storage, resolution: number, extent = Infinity): void {
  for (let v = 1; v < vertexSlots(storage); v++) {
    const at = (v << Point.Shift) + Point.Size;
    storage.points[at] = Math.min(storage.points[at], extent) / resolution;
  }
}

/** The corners at the two ends of each segment of a loaded mesh, as points. */
export function segmentEnds(storage: Storage, segments: Segments): Int32Array {
  const database = new Database(storage);
  const ends = new Int32Array(2 * segments.pinched.length).fill(NONE);
  forCellEdges(storage, (a, b) => {
    const at = 2 * segmentOf(database, segments, a, b);
    for (let k = 0, v = a; k < 2 && at >= 0; k++, v = b) {
      if (kindOf(storage.labels[v]) !== Kind.Corner) continue;
      const point = featureOf(storage.labels[v]);
      if (ends[at] !== point) ends[ends[at] === NONE ? at : at + 1] = point;
    }
  });
  return ends;
}

/** Gives each vertex of a finished mesh the mean length of its edges, or less if another corner is near. */
export function sizesFromTetrahedra(storage: Storage): void {
  const { cells, points, labels } = storage;
  const counts = new Int32Array(vertexSlots(storage));
  const limits = new Float64Array(counts.length).fill(Infinity);
  for (let cell = 0, end = cellSlots(storage) << Cell.Shift; cell < end; cell += Cell.Words) {
    for (let e = 0; e < 6; e++) {
      const a = cells[cell + EDGE[4 * e]];
      const b = cells[cell + EDGE[4 * e + 1]];
      const length = Math.sqrt(distanceSquared(points, a, b));
      const rigid = kindOf(labels[a]) === Kind.Corner && kindOf(labels[b]) === Kind.Corner;
      for (let k = 0, v = a; k < 2; k++, v = b) {
        points[(v << Point.Shift) + Point.Size] += length;
        counts[v]++;
        if (rigid) limits[v] = Math.min(limits[v], length / cellsAcrossAt(1));
      }
    }
  }
  for (let v = 1; v < counts.length; v++) {
    const at = (v << Point.Shift) + Point.Size;
    points[at] = Math.min(points[at] / counts[v], limits[v]);
  }
}
