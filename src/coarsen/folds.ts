/**
 * The features that coarsening keeps. Exact facets merge into smooth patches, the creases between patches are folds,
 * and the corners that are left are apexes. A flat part that the coarse mesh can still resolve keeps its borders,
 * however gentle they are, so that its size stays exact.
 */
import type { Crease, Features, Walls } from '../geometry/features.js';
import { DisjointSets } from '../geometry/solid/groups.js';
import { distanceBetween, dot, minus, norm, normalOf, pointAt, unit } from '../geometry/solid/vectors.js';
import { Database } from '../mesh/database.js';
import { Kind, kindOf, labelOf } from '../mesh/layout.js';
import { type Storage, vertexSlots } from '../mesh/storage.js';
import { cosineOf } from '../quality/angles.js';
import { allWalls, placesOf } from './walls.js';

/** A straight run of this many edges is resolved, and so is a facet that is as wide as a square with such sides. */
const RESOLVED = 4;

/** So few flat parts between sharp features are no sample of a curve, and keep their gentle bends. */
const FEW = 3;

/** The cosine of the angle by which the path a, b, c turns. */
const turnAt = (points: Float64Array, a: number, b: number, c: number): number =>
  dot(unit(minus(pointAt(points, b), pointAt(points, a))), unit(minus(pointAt(points, c), pointAt(points, b))));

/** In 2D: labels the corners that are no apexes as vertices inside a curve. Their parameters mean nothing. */
export function smoothCorners(storage: Storage, tags: ArrayLike<number>, featureAngle: number): void {
  const { labels } = storage;
  const database = new Database(storage);
  const places = placesOf(database);
  const edgeCounts = new Int32Array(tags.length);
  const edgesAt = Array.from({ length: vertexSlots(storage) }, (): number[][] | undefined => undefined);
  for (const { corners, feature, outer } of allWalls(database)) {
    if (!outer && corners[0] > corners[1]) continue;
    edgeCounts[feature]++;
    corners.forEach((v, k) => (edgesAt[v] ??= []).push([corners[1 - k], feature]));
  }
  const chains = new DisjointSets(tags.length);
  const smooth: number[][] = [];
  edgesAt.forEach((edges, v) => {
    if (edges?.length !== 2 || kindOf(labels[v]) !== Kind.Corner) return;
    const [[before, first], [after, second]] = edges;
    if (tags[first] !== tags[second] || Math.max(edgeCounts[first], edgeCounts[second]) >= RESOLVED) return;
    if (turnAt(places, before, v, after) < cosineOf(featureAngle)) return;
    chains.join(first, second);
    smooth.push([v, first]);
  });
  const isCurved = amongMany(chains, tags.length);
  for (const [v, curve] of smooth) if (isCurved(curve)) labels[v] = labelOf(Kind.Segment, curve);
}

/** Tells whether an item's set has more than a few. */
function amongMany(sets: DisjointSets, count: number): (item: number) => boolean {
  const sizes = new Int32Array(count);
  for (let item = 0; item < count; item++) sizes[sets.find(item)]++;
  return (item) => sizes[sets.find(item)] > FEW;
}

/** In 3D: the patches, folds and apexes of the exact features. A patch has the number of one of its facets. */
export function smoothFeatures(walls: Walls, exact: Features, featureAngle: number): Features {
  const wide = wideFacets(walls, exact);
  const folds = new Set(
    exact.creases.filter(
      (crease) => crease.triangles.some((t) => wide[exact.facetOf[t]]) || isSharp(walls, crease, featureAngle),
    ),
  );
  // A crease from one long fold to another is a gentle bend in the rim of a thin plate.
  const held = new Set([...folds].filter(isResolved).flatMap(endsOf));
  for (const crease of exact.creases) if (endsOf(crease).every((end) => held.has(end))) folds.add(crease);
  const isCurved = amongMany(patchesOf(exact, folds), exact.seeds.length);
  for (const crease of exact.creases) if (!isCurved(exact.facetOf[crease.triangles[0]])) folds.add(crease);

  const patches = patchesOf(exact, folds);
  const foldsAt = creasesByEnd(folds);
  const corners = loneApexes(walls, exact, featureAngle, foldsAt);
  for (const [point, at] of foldsAt) if (!runOn(walls, point, at, featureAngle)) corners[point] = 1;
  for (const parts of chainFolds(folds, foldsAt, corners)) {
    if (parts.length <= FEW) for (const { points } of parts) corners[points[0]] = 1;
  }
  const creases = chainFolds(folds, foldsAt, corners).map((parts) => ({
    points: [parts[0].points[0], ...parts.flatMap(({ points }) => points.slice(1))],
    triangles: parts[0].triangles,
  }));
  return { facetOf: exact.facetOf.map((facet) => patches.find(facet)), seeds: exact.seeds, corners, creases };
}

function patchesOf({ facetOf, seeds, creases }: Features, folds: Set<Crease>): DisjointSets {
  const patches = new DisjointSets(seeds.length);
  for (const crease of creases) {
    if (!folds.has(crease)) patches.join(facetOf[crease.triangles[0]], facetOf[crease.triangles[1]]);
  }
  return patches;
}

/** Whether the folds that end at a point are two parts of one. */
function runOn({ points, kinds }: Walls, point: number, folds: Crease[], featureAngle: number): boolean {
  if (folds.length !== 2 || folds.some(isResolved)) return false;
  const [before, after] = folds.map(({ points: run }) => (run[0] === point ? run[1] : run.at(-2)!));
  const [first, second] = folds.map(({ triangles }) => `${triangles.map((t) => kinds[t]).sort()}`);
  return first === second && turnAt(points, before, point, after) >= cosineOf(featureAngle);
}

const isResolved = ({ points }: Crease): boolean => points.length > RESOLVED;
const endsOf = ({ points }: Crease): number[] => [points[0], points.at(-1)!];

function creasesByEnd(creases: Iterable<Crease>): Map<number, Crease[]> {
  const at = new Map<number, Crease[]>();
  for (const crease of creases) {
    for (const end of endsOf(crease)) if (!at.get(end)?.push(crease)) at.set(end, [crease]);
  }
  return at;
}

function isSharp({ points, triangles, kinds }: Walls, crease: Crease, featureAngle: number): boolean {
  const [s, t] = crease.triangles;
  if (crease.triangles.length !== 2 || kinds[s] !== kinds[t]) return true;
  const [a, b] = crease.points;
  const third = (t: number): number => triangles[3 * t] + triangles[3 * t + 1] + triangles[3 * t + 2] - a - b;
  return dot(unit(normalOf(points, a, b, third(s))), unit(normalOf(points, b, a, third(t)))) < cosineOf(featureAngle);
}

function wideFacets({ points, triangles }: Walls, { facetOf, seeds, creases }: Features): boolean[] {
  const [areas, perimeters, edges] = [0, 1, 2].map(() => new Float64Array(seeds.length));
  facetOf.forEach((facet, t) => {
    areas[facet] += norm(normalOf(points, triangles[3 * t], triangles[3 * t + 1], triangles[3 * t + 2])) / 2;
  });
  for (const { points: run, triangles: sides } of creases) {
    for (const t of sides) {
      perimeters[facetOf[t]] += distanceBetween(points, run[0], run.at(-1)!);
      edges[facetOf[t]] += run.length - 1;
    }
  }
  return seeds.map((_, f) => (4 * areas[f]) / perimeters[f] >= (0.99 * RESOLVED * perimeters[f]) / edges[f]);
}

/** 1 for the tips of cones, and for the points at which sheets only touch. */
function loneApexes(
  { points, triangles }: Walls,
  { facetOf, creases, corners }: Features,
  featureAngle: number,
  foldsAt: Map<number, Crease[]>,
): Uint8Array {
  const angles = new Float64Array(corners.length);
  const facetsAt = new Map<number, Set<number>>();
  triangles.forEach((point, i) => {
    if (!corners[point]) return;
    const t = Math.floor(i / 3);
    const cosine = -turnAt(points, triangles[3 * t + ((i + 2) % 3)], point, triangles[3 * t + ((i + 1) % 3)]);
    angles[point] += Math.acos(Math.max(Math.min(cosine, 1), -1));
    if (!facetsAt.get(point)?.add(facetOf[t])) facetsAt.set(point, new Set([facetOf[t]]));
  });
  const creasesAt = creasesByEnd(creases);
  const apexes = new Uint8Array(corners.length);
  for (const [point, facets] of facetsAt) {
    const links = (creasesAt.get(point) ?? []).map((crease) => crease.triangles.map((t) => facetOf[t]));
    const sheet = new Set(links[0]);
    for (const facet of sheet) for (const link of links) if (link.includes(facet)) link.forEach((f) => sheet.add(f));
    // A cone whose opposite sides differ by the feature angle unrolls to this much of a turn.
    const isTip = !foldsAt.has(point) && angles[point] < 2 * Math.PI * cosineOf(featureAngle / 2);
    apexes[point] = +(isTip || sheet.size < facets.size);
  }
  return apexes;
}

/** Lines the folds up from apex to apex, each turned to run onwards. A loop gets one apex. */
function chainFolds(folds: Set<Crease>, foldsAt: Map<number, Crease[]>, apexes: Uint8Array): Crease[][] {
  const chains: Crease[][] = [];
  const left = new Set(folds);
  const trace = (point: number, fold: Crease): void => {
    const parts: Crease[] = [];
    for (apexes[point] = 1; left.delete(fold);) {
      const points = fold.points[0] === point ? fold.points : fold.points.toReversed();
      parts.push({ points, triangles: fold.triangles });
      point = points.at(-1)!;
      if (!apexes[point]) fold = foldsAt.get(point)!.find((other) => other !== fold)!;
    }
    chains.push(parts);
  };
  for (const fold of left) {
    const apex = endsOf(fold).find((end) => apexes[end]);
    if (apex !== undefined) trace(apex, fold);
  }
  for (const fold of left) trace(fold.points[0], fold);
  return chains;
}
