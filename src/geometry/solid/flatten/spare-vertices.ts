/** Finds the vertices of a tessellation that shape nothing: those inside a flat facet or along a straight crease. */
import { nextFace, NONE } from '../../planar/linked-triangles.js';
import type { Draft } from '../draft.js';
import { triangleOf } from '../edges.js';
import { type Facets, segmentsOf } from '../facets.js';
import { Groups } from '../groups.js';
import { distanceBetween, distanceToSegment, dotStep, unit, type Vector } from '../vectors.js';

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

export class SpareVertices {
  /** 1 for each point that may go. */
  readonly isSpare: Uint8Array;
  /** The triangles of each facet. */
  readonly members: Groups;
  /** The vertices of each facet that has one to lose. */
  readonly vertices = new Map<number, number[]>();
  private readonly creases = new Map<number, Crease>();

  constructor(
    private readonly draft: Draft,
    private readonly facets: Facets,
    private readonly flatness: Flatness,
  ) {
    this.members = new Groups(facets.facetOf, facets.count);
    this.isSpare = new Uint8Array(draft.pointCount);
    this.findCandidates(this.findCreases());
    this.keepBends();
    this.listVertices();
    for (const [facet, points] of this.vertices) this.keepBumps(facet, points);
  }

  get count(): number {
    return this.isSpare.reduce((count, is) => count + is, 0);
  }

  /** The first vertex that stays, on the way along a crease from `from` through `next`. */
  endOfRun(from: number, next: number): number {
    return this.follow(from, next).at(-1)!;
  }

  keepAllOf(facet: number): void {
    for (const point of this.vertices.get(facet)!) this.isSpare[point] = 0;
  }

  /** Lists the nearly straight creases. Returns the number of segments at each point, or `NONE` at a clear bend. */
  private findCreases(): Int32Array {
    const { draft, creases } = this;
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
    return degrees;
  }

  /** Vertices that have one facet all round them, or a crease and only facets that run along it. */
  private findCandidates(degrees: Int32Array): void {
    const { draft, isSpare, creases } = this;
    const { facetOf, neighbours } = this.facets;
    const { corners } = draft.triangles;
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
    const { corners } = this.draft.triangles;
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
}
