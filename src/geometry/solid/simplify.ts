/** Removes the vertices of a tessellation that shape nothing: those inside a flat facet or along a straight crease. */
import { nextFace, NONE, previousFace } from '../planar/linked-triangles.js';
import type { Draft } from './draft.js';
import { type Edge, triangleOf } from './edges.js';
import { type Facets, frameOf, linkFacets, segmentsOf } from './facets.js';
import { Groups } from './groups.js';
import { clashingTriangles } from './intersections.js';
import { fillOutlines } from './outlines.js';
import { keepsVolumes, regionVolumes } from './shells.js';
import type { Corners, Triangles } from './triangles.js';
import { distanceBetween, distanceToSegment, dot, dotStep, normalOf, pointAt, unit, type Vector } from './vectors.js';

/** The part of its volume that a region may gain or lose. */
const VOLUME_CHANGE = 1e-5;
/** Each round keeps the facets that would have touched. So many rounds mean a surface that is best left alone. */
const MOST_ROUNDS = 12;

/** A vertex with two segments: its neighbours along them, and the facets that end there. */
interface Crease {
  ends: number[];
  facets: number[];
}

/** A vertex may go if it is within `rounding` of what stays, or within `lift` and seen from there under `sine`. */
export interface Flatness {
  rounding: number;
  lift: number;
  sine: number;
}

class Simplifier {
  private readonly given: Triangles;
  /** The triangles of each facet. */
  private readonly members: Groups;
  /** The vertices of each facet that has one to lose. */
  private readonly vertices = new Map<number, number[]>();
  private readonly isSpare: Uint8Array;
  private readonly creases = new Map<number, Crease>();
  /** The given edges that have more than two faces. */
  private readonly crowds: { ends: Edge; count: number }[];

  constructor(
    private readonly draft: Draft,
    private readonly facets: Facets,
    private readonly flatness: Flatness,
  ) {
    this.given = draft.triangles;
    this.crowds = draft.edges.crowded.map((faces) => ({ ends: draft.edges.ends(faces[0]), count: faces.length }));
    this.members = new Groups(facets.facetOf, facets.count);
    this.isSpare = new Uint8Array(draft.pointCount);
    this.findCandidates();
    this.keepBends();
    this.listVertices();
    for (const [facet, points] of this.vertices) this.keepBumps(facet, points);
  }

  /** Vertices that have one facet all round them, or a crease and only facets that run along it. */
  private findCandidates(): void {
    const { draft, isSpare, creases } = this;
    const { facetOf, neighbours } = this.facets;
    const { corners } = this.given;
    const segments = segmentsOf(draft, this.facets);
    const degrees = new Int32Array(draft.pointCount);
    const ends = new Int32Array(2 * draft.pointCount);
    for (let i = 0; i < segments.length; i++) ends[2 * segments[i] + (degrees[segments[i]]++ & 1)] = segments[i ^ 1];
    for (let point = 0; point < degrees.length; point++) {
      if (degrees[point] !== 2) continue;
      const [a, b] = [ends[2 * point], ends[2 * point + 1]];
      // It and both its neighbours must end up near one line.
      if (distanceToSegment(draft.at(point), draft.at(a), draft.at(b)) > 2 * this.flatness.lift) degrees[point] = NONE;
      else creases.set(point, { ends: [a, b], facets: [] });
    }
    const facetAt = new Int32Array(draft.pointCount);
    for (let corner = 0; corner < corners.length; corner++) {
      const point = corners[corner];
      facetAt[point] = facetOf[triangleOf(corner)];
      if (degrees[point] === 0 || degrees[point] === 2) isSpare[point] = 1;
      if (degrees[point] === 2 && neighbours[nextFace(corner)] === NONE)
        creases.get(point)!.facets.push(facetAt[point]);
    }
    for (let corner = 0; corner < corners.length; corner++) {
      const point = corners[corner];
      if (!isSpare[point]) continue;
      const facet = facetOf[triangleOf(corner)];
      const belongs = degrees[point] === 0 ? facet === facetAt[point] : creases.get(point)!.facets.includes(facet);
      if (!belongs || !draft.isTessellated(triangleOf(corner))) isSpare[point] = 0;
    }
    for (const point of draft.freePoints) isSpare[point] = 0;
    for (const [point, { facets }] of creases) {
      // A facet that lies on both sides of a crease would keep a slit.
      if (new Set(facets).size < facets.length) isSpare[point] = 0;
      if (!isSpare[point]) creases.delete(point);
    }
  }

  /** The vertices of a crease after `from`, through `next`, up to the first that stays or `from` itself. */
  private follow(from: number, next: number): number[] {
    const path = [next];
    for (let [before, at] = [from, next]; this.isSpare[at] && at !== from; path.push(at)) {
      const [a, b] = this.creases.get(at)!.ends;
      [before, at] = [at, a === before ? b : a];
    }
    return path;
  }

  /** A closed crease as a path from a vertex that stays. The farthest from any other is sure to be a bend. */
  private openRing(ring: number[]): number[] {
    const distance = (i: number): number => distanceBetween(this.draft.points, ring[0], ring[i]);
    const start = ring.reduce((best, _, i) => (distance(i) > distance(best) ? i : best), 0);
    this.isSpare[ring[start]] = 0;
    return [...ring.slice(start), ...ring.slice(0, start + 1)];
  }

  /** Douglas and Peucker's method, so that every removed vertex is near the final crease and a curve cannot creep. */
  private keepBends(): void {
    const { draft, isSpare } = this;
    const { points } = draft;
    const { rounding, lift, sine } = this.flatness;
    const seen = new Uint8Array(draft.pointCount);
    for (const [point, { ends }] of this.creases) {
      if (seen[point]) continue;
      const ahead = this.follow(point, ends[1]);
      const isRing = ahead.at(-1) === point;
      const path = isRing ? this.openRing(ahead) : [...this.follow(point, ends[0]).reverse(), point, ...ahead];
      for (const at of path) seen[at] = 1;
      const places = path.map((at) => draft.at(at));
      const spans = [[0, path.length - 1]];
      for (const [from, to] of spans) {
        let [bend, greatest, isStraight] = [NONE, -1, true];
        for (let i = from + 1; i < to; i++) {
          const distance = distanceToSegment(places[i], places[from], places[to]);
          if (distance > greatest) [bend, greatest] = [i, distance];
          const run = Math.min(
            distanceBetween(points, path[from], path[i]),
            distanceBetween(points, path[i], path[to]),
          );
          if (distance > Math.max(rounding, Math.min(lift, sine * run))) isStraight = false;
        }
        if (isStraight) continue;
        isSpare[path[bend]] = 0;
        spans.push([from, bend], [bend, to]);
      }
    }
  }

  private listVertices(): void {
    const { isSpare, vertices } = this;
    const { corners } = this.given;
    const { facetOf } = this.facets;
    const listedIn = new Int32Array(isSpare.length).fill(NONE);
    for (let corner = 0; corner < corners.length; corner++) {
      const facet = facetOf[triangleOf(corner)];
      if (!isSpare[corners[corner]] || vertices.has(facet)) continue;
      const own: number[] = [];
      vertices.set(facet, own);
      for (const t of this.members.of(facet)) {
        for (let i = 3 * t; i < 3 * t + 3; i++) {
          if (listedIn[corners[i]] !== facet) own.push(corners[i]);
          listedIn[corners[i]] = facet;
        }
      }
    }
  }

  /** A facet that is flat only to the surface angle needs its inner vertices. */
  private keepBumps(facet: number, vertices: number[]): void {
    const { points, normals } = this.draft;
    const sum: Vector = [0, 0, 0];
    for (const t of this.members.of(facet)) for (let k = 0; k < 3; k++) sum[k] += normals[3 * t + k];
    const normal = Float64Array.from(unit(sum));
    const heights = vertices.map((point) => dotStep(normal, 0, points, vertices[0], point));
    const middle = heights.reduce((a, b) => a + b) / heights.length;
    if (heights.every((height) => Math.abs(height - middle) <= 2 * this.flatness.lift)) return;
    for (const point of vertices) if (!this.creases.has(point)) this.isSpare[point] = 0;
  }

  /** The facet's triangles without its spare vertices. None if its outline would then cross or touch itself. */
  private retriangulate(facet: number, kept: number[]): Corners[] | undefined {
    const { draft, facets, isSpare } = this;
    const { corners } = this.given;
    if (kept.length < 3) return;
    const outline: Edge[] = [];
    for (const t of this.members.of(facet)) {
      for (let corner = 3 * t; corner < 3 * t + 3; corner++) {
        const from = corners[corner];
        if (isSpare[from] || facets.neighbours[previousFace(corner)] !== NONE) continue;
        outline.push([from, this.follow(from, corners[nextFace(corner)]).at(-1)!]);
      }
    }
    const filling = fillOutlines(draft.points, frameOf(facets, facet), kept, outline, [outline])?.[0];
    const normal = pointAt(facets.normals, facet);
    return filling?.every((triangle) => dot(normalOf(draft.points, ...triangle), normal) > 0) ? filling : undefined;
  }

  /** Puts the new triangles in the draft, after those that stay. Returns the facet of each, and 1 for the new. */
  private install(revised: Map<number, { filling: Corners[] }>): { facetOf: Int32Array; isNew: Uint8Array } {
    const { facetOf } = this.facets;
    const rows = this.given.where((t) => !revised.has(facetOf[t]));
    const firstNew = rows.length;
    for (const [facet, { filling }] of revised) {
      const [model] = this.members.of(facet);
      for (let i = 0; i < filling.length; i++) rows.push(model);
    }
    const table = this.given.select(rows);
    let corner = 3 * firstNew;
    for (const { filling } of revised.values()) for (const point of filling.flat()) table.corners[corner++] = point;
    this.draft.triangles = table;
    return {
      facetOf: new Int32Array(rows).map((t) => facetOf[t]),
      isNew: new Uint8Array(rows.length).fill(1, firstNew),
    };
  }

  /** Returns the facets of the simpler triangles. A facet that fails keeps all its vertices, in its neighbours too. */
  run(): Int32Array | undefined {
    const { draft, isSpare, vertices } = this;
    const revised = new Map<number, { kept: number; filling: Corners[] }>();
    for (let round = 0; round < MOST_ROUNDS; round++) {
      let failed: number[] = [];
      for (const [facet, points] of vertices) {
        const kept = points.filter((point) => !isSpare[point]);
        if (kept.length === revised.get(facet)?.kept) continue;
        revised.delete(facet);
        if (kept.length === points.length) continue;
        const filling = this.retriangulate(facet, kept);
        if (filling) revised.set(facet, { kept: kept.length, filling });
        else failed.push(facet);
      }
      if (failed.length === 0) {
        if (revised.size === 0) return;
        const { facetOf, isNew } = this.install(revised);
        const clashes = [...clashingTriangles(draft, facetOf, isNew), ...this.onTakenEdges()];
        failed = clashes.filter((t) => isNew[t]).map((t) => facetOf[t]);
        if (failed.length === 0) return facetOf;
      }
      for (const facet of new Set(failed)) for (const point of vertices.get(facet)!) isSpare[point] = 0;
    }
  }

  /** The triangles on an edge that has more than two, and is none of the creases that had as many. */
  private onTakenEdges(): number[] {
    const { draft, isSpare } = this;
    const { edges } = draft;
    const counts = new Map<number, number>();
    for (const { ends, count } of this.crowds) {
      for (const [from, next] of [ends, ends.toReversed()]) {
        if (!isSpare[from]) counts.set(draft.edgeKey(from, this.follow(from, next).at(-1)!), count);
      }
    }
    const taken = edges.crowded.filter((faces) => counts.get(draft.edgeKey(...edges.ends(faces[0]))) !== faces.length);
    return taken.flat().map(triangleOf);
  }

  get spareCount(): number {
    return this.isSpare.reduce((count, is) => count + is, 0);
  }
}

/** Drawn segments are a sign that every vertex is meant. */
export function removeSpareVertices(draft: Draft, facets: Facets, flatness: Flatness): Facets {
  if (draft.segments.length > 0) return facets;
  const undo = draft.checkpoint();
  const strictly = (rounding: number): Flatness => ({ rounding, lift: rounding, sine: 0 });
  for (const tried of [flatness, strictly(flatness.rounding), strictly(flatness.rounding / 16)]) {
    const simplifier = new Simplifier(draft, facets, tried);
    if (simplifier.spareCount === 0) break;
    const volumes = regionVolumes(draft);
    const facetOf = simplifier.run();
    if (facetOf && keepsVolumes(volumes, regionVolumes(draft), VOLUME_CHANGE)) {
      draft.note('Removed', simplifier.spareCount, 'point', 'from flat faces and straight creases');
      return linkFacets(draft, facetOf, facets.normals);
    }
    undo();
  }
  return facets;
}
