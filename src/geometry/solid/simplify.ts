/** Removes the vertices of a tessellation that shape nothing: those inside a flat facet or along a straight crease. */
import { nextFace, NONE, previousFace } from '../planar/linked-triangles.js';
import { constrainedTriangulation } from '../planar/triangulation.js';
import { BoxTree } from './box-tree.js';
import type { Draft, Edge, Triangle } from './draft.js';
import { triangleOf } from './edges.js';
import { type Facets, frameOf, linkFacets } from './facets.js';
import { intersectingPairs } from './intersections.js';
import { regionVolumes } from './shells.js';
import { centroid, distanceToSegment, dot, minus, unit } from './vectors.js';

/** The part of its volume that a region may gain or lose. */
const VOLUME_CHANGE = 1e-5;
/** Each round keeps the facets that would have touched. So many rounds mean a surface that is best left alone. */
const MOST_ROUNDS = 12;

class Simplifier {
  private readonly given: Triangle[];
  /** The triangles of each facet that has a vertex to lose. */
  private readonly members = new Map<number, number[]>();
  private readonly isSpare: Uint8Array;
  /** The two neighbours of each spare vertex on a crease. */
  private readonly crease = new Map<number, number[]>();

  constructor(
    private readonly draft: Draft,
    private readonly facets: Facets,
    private readonly tolerance: number,
  ) {
    this.given = draft.triangles;
    this.isSpare = new Uint8Array(draft.pointCount);
    this.findCandidates();
    this.keepBends();
    this.given.forEach(({ corners }, t) => {
      if (corners.some((point) => this.isSpare[point])) this.members.set(facets.facetOf[t], []);
    });
    facets.facetOf.forEach((facet, t) => this.members.get(facet)?.push(t));
    for (const members of this.members.values()) this.keepBumps(members);
  }

  /** Vertices that have one facet all round them, or two facets and the crease between these. */
  private findCandidates(): void {
    const { draft, isSpare } = this;
    const { facetOf, neighbours, segments } = this.facets;
    const [first, second] = [0, 1].map(() => new Int32Array(draft.pointCount).fill(NONE));
    const [rimFaces, degrees] = [0, 1].map(() => new Int32Array(draft.pointCount));
    for (const segment of segments) for (const end of segment) degrees[end]++;
    isSpare.fill(1);
    this.given.forEach((triangle, t) => {
      const facet = facetOf[t];
      triangle.corners.forEach((point, i) => {
        if (neighbours[nextFace(3 * t + i)] === NONE) rimFaces[point]++;
        if (first[point] === NONE) first[point] = facet;
        else if (first[point] !== facet && second[point] === NONE) second[point] = facet;
        if (!draft.isTessellated(triangle) || (first[point] !== facet && second[point] !== facet)) isSpare[point] = 0;
      });
    });
    degrees.forEach((degree, point) => {
      const expected = second[point] === NONE ? 0 : 2;
      if (first[point] === NONE || degree !== expected || rimFaces[point] !== expected) isSpare[point] = 0;
    });
    for (const point of draft.freePoints) isSpare[point] = 0;
    const link = (from: number, to: number): void => {
      if (isSpare[from] && !this.crease.get(from)?.push(to)) this.crease.set(from, [to]);
    };
    for (const [a, b] of segments) {
      link(a, b);
      link(b, a);
    }
  }

  /** The vertices of a crease after `from`, through `next`, up to the first that stays or `from` itself. */
  private follow(from: number, next: number): number[] {
    const path = [next];
    for (let [before, at] = [from, next]; this.isSpare[at] && at !== from; path.push(at)) {
      const [a, b] = this.crease.get(at)!;
      [before, at] = [at, a === before ? b : a];
    }
    return path;
  }

  /** Douglas and Peucker's method, so that every removed vertex is near the final crease and a curve cannot creep. */
  private keepBends(): void {
    const { draft, isSpare } = this;
    const seen = new Uint8Array(draft.pointCount);
    for (const [point, [left, right]] of this.crease) {
      if (seen[point]) continue;
      const ahead = this.follow(point, right);
      const isRing = ahead.at(-1) === point;
      const path = [...(isRing ? [] : this.follow(point, left).reverse()), point, ...ahead];
      if (isRing) isSpare[point] = 0;
      for (const at of path) seen[at] = 1;
      const places = path.map((at) => draft.at(at));
      const spans = [[0, path.length - 1]];
      for (const [from, to] of spans) {
        let [bend, greatest] = [NONE, this.tolerance];
        for (let i = from + 1; i < to; i++) {
          const distance = distanceToSegment(places[i], places[from], places[to]);
          if (distance > greatest) [bend, greatest] = [i, distance];
        }
        if (bend === NONE) continue;
        isSpare[path[bend]] = 0;
        spans.push([from, bend], [bend, to]);
      }
    }
  }

  /** A facet that is flat only to the surface angle needs its inner vertices. */
  private keepBumps(members: number[]): void {
    const { draft } = this;
    const triangles = members.map((t) => this.given[t]);
    const normal = unit(centroid(triangles.map((triangle) => draft.normal(triangle))));
    const points = [...new Set(triangles.flatMap(({ corners }) => corners))];
    const middle = centroid(points.map((point) => draft.at(point)));
    if (points.every((point) => Math.abs(dot(minus(draft.at(point), middle), normal)) <= 2 * this.tolerance)) return;
    for (const point of points) if (!this.crease.has(point)) this.isSpare[point] = 0;
  }

  /** The facet's triangles without its spare vertices. None if its outline would then cross or touch itself. */
  private retriangulate(facet: number, points: number[]): Triangle[] | undefined {
    const { draft, given, isSpare } = this;
    const seed = this.facets.seeds[facet];
    const kept = points.filter((point) => !isSpare[point]);
    if (kept.length < 3) return;
    const local = new Map(kept.map((point, i) => [point, i]));
    const outline: Edge[] = [];
    for (const t of this.members.get(facet)!) {
      given[t].corners.forEach((from, i, corners) => {
        if (isSpare[from] || this.facets.neighbours[previousFace(3 * t + i)] !== NONE) return;
        outline.push([local.get(from)!, local.get(this.follow(from, corners[(i + 1) % 3]).at(-1)!)!]);
      });
    }
    if (outline.some(([a, b]) => a === b)) return;
    const [base, ...axes] = frameOf(draft, seed);
    const xy = kept.flatMap((point) => axes.map((axis) => dot(minus(draft.at(point), base), axis)));
    const hull = constrainedTriangulation(Float64Array.from(xy), outline.flat());
    if ('conflict' in hull) return;

    const { triangles, neighbours, segmentOf } = hull;
    const rim = new Set(outline.map(([a, b]) => a * kept.length + b));
    const isRim = (face: number): boolean =>
      rim.has(triangles[nextFace(face)] * kept.length + triangles[previousFace(face)]);
    const rimFaces = [...triangles.keys()].filter(isRim);
    if (rimFaces.length !== outline.length) return;
    const inside = new Set(rimFaces.map(triangleOf));
    for (const t of inside) {
      for (let face = 3 * t; face < 3 * t + 3; face++) {
        if (isRim(face)) continue;
        if (neighbours[face] === NONE || segmentOf[face] !== NONE) return;
        inside.add(triangleOf(neighbours[face]));
      }
    }
    const result = [...inside].map((t): Triangle => ({
      ...seed,
      corners: [0, 1, 2].map((i) => kept[triangles[3 * t + i]]) as Triangle['corners'],
    }));
    return result.every((triangle) => dot(draft.normal(triangle), draft.normal(seed)) > 0) ? result : undefined;
  }

  /** Puts the simpler triangles in the draft. A facet that fails keeps all its vertices, in its neighbours too. */
  run(): Int32Array | undefined {
    const { draft, given, isSpare, members } = this;
    const pointsOf = (facet: number): number[] => [...new Set(members.get(facet)!.flatMap((t) => given[t].corners))];
    const revised = new Map<number, { spare: number; triangles: Triangle[] }>();
    for (let round = 0; round < MOST_ROUNDS; round++) {
      let failed: number[] = [];
      for (const facet of members.keys()) {
        const points = pointsOf(facet);
        const spare = points.reduce((count, point) => count + isSpare[point], 0);
        if (spare === revised.get(facet)?.spare) continue;
        revised.delete(facet);
        if (spare === 0) continue;
        const triangles = this.retriangulate(facet, points);
        if (triangles) revised.set(facet, { spare, triangles });
        else failed.push(facet);
      }
      if (failed.length === 0) {
        if (revised.size === 0) return;
        const facetOf = [...this.facets.facetOf.filter((facet) => !revised.has(facet))];
        draft.triangles = given.filter((_, t) => !revised.has(this.facets.facetOf[t]));
        const firstNew = facetOf.length;
        for (const [facet, { triangles }] of revised) {
          for (const triangle of triangles) facetOf[draft.triangles.push(triangle) - 1] = facet;
        }
        failed = this.clashes(firstNew).map((t) => facetOf[t]);
        if (failed.length === 0) return Int32Array.from(facetOf);
      }
      for (const facet of new Set(failed)) for (const point of pointsOf(facet)) isSpare[point] = 0;
    }
  }

  /** The new triangles that cut another, or whose new edge is in use elsewhere. */
  private clashes(firstNew: number): number[] {
    const { draft } = this;
    const edges = draft.edges();
    const tree = new BoxTree(draft.points, edges.corners, 3);
    const found = intersectingPairs(draft, tree, (s, t) => s >= firstNew || t >= firstNew).flat();
    let segments: Set<number> | undefined;
    edges.forEach((faces) => {
      if (faces.length <= 2) return;
      segments ??= new Set(this.facets.segments.map((segment) => draft.edgeKey(...segment)));
      if (!segments.has(draft.edgeKey(...edges.ends(faces[0])))) found.push(...faces.map(triangleOf));
    });
    return found.filter((t) => t >= firstNew);
  }

  get spareCount(): number {
    return this.isSpare.reduce((count, is) => count + is, 0);
  }
}

/** `volumes` are those of the regions as given. Drawn segments are a sign that every vertex is meant. */
export function removeSpareVertices(
  draft: Draft,
  facets: Facets,
  tolerance: number,
  volumes: Map<number, number>,
): Facets {
  const given = draft.triangles;
  if (draft.segments.length > 0) return facets;
  for (const share of [1, 1 / 16]) {
    const simplifier = new Simplifier(draft, facets, share * tolerance);
    const facetOf = simplifier.run();
    const isKept = ([region, volume]: [number, number]): boolean =>
      Math.abs(volume / volumes.get(region)! - 1) <= VOLUME_CHANGE;
    if (facetOf && [...regionVolumes(draft)].every(isKept)) {
      draft.note('Removed', simplifier.spareCount, 'point', 'from flat faces and straight creases');
      return linkFacets(draft, facetOf, facets.seeds);
    }
    draft.triangles = given;
    if (!facetOf) break;
  }
  return facets;
}
