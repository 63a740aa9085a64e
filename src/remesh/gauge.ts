/**
 * The sizes at the vertices of a surface mesh. They are measured on the mesh as it stands, and so at its own scale:
 * ripples that are lower than the tolerance stop counting as curvature once the edges are long enough to span them.
 */
import { nextFace, NONE, previousFace } from '../geometry/planar/linked-triangles.js';
import { rowsOf } from '../geometry/rows.js';
import { boundsOf, distanceBetween, distanceToSegment, minus, norm, pointAt } from '../geometry/solid/vectors.js';
import type { Goal } from './goal.js';
import { Probe } from './probe.js';
import { Freedom, type SurfaceMesh } from './surface-mesh.js';
import { Thickness } from './thickness.js';

/** In tolerances: how far the middle of an edge of the right size is from the surface. */
const SAG = 0.7;
/** In radians: how far a crease turns along an edge of the right size, so that a small hole stays round. */
const TURN = 0.7;
/** That cuts no crease into more pieces than this. The tolerance alone rules the tight bends of a long one. */
const MOST_PIECES = 16;
/** The most triangles that narrow features may ask for. Past that, they get sizes that make about the second number. */
const MOST_FOR_FEATURES = 4e5;
const WHEN_FLOORED = 6e4;
/** In diagonals: the least size that a feature asks for. */
const LEAST_SIZE = 1e-6;
/** The same for a thin wall, which may be the tip of a needle. */
const LEAST_WALL_SIZE = 5e-4;

export class Gauge {
  /** No feature asks for a smaller size. */
  floor: number;
  /** Whether the floor was raised to keep the mesh small. */
  isFloored = false;
  private readonly diagonal: number;
  private readonly creaseLengths: Float64Array;
  private readonly probe: Probe;
  private thickness?: Thickness;

  constructor(
    private readonly mesh: SurfaceMesh,
    private readonly goal: Goal,
  ) {
    const { points, triangles } = mesh.smooth.sample;
    this.diagonal = norm(minus(...boundsOf(points, triangles)));
    this.floor = LEAST_SIZE * this.diagonal;
    const { count, creaseOf, from, to } = mesh.smooth.creases;
    this.creaseLengths = new Float64Array(count);
    creaseOf.forEach((crease, link) => (this.creaseLengths[crease] += distanceBetween(points, from[link], to[link])));
    this.probe = new Probe(mesh);
  }

  measure(): void {
    const { mesh } = this;
    const before = mesh.sizes.slice(0, mesh.vertexSlots);
    mesh.sizes.fill(this.diagonal);
    const triangles = mesh.liveTriangles();
    this.limit(0);
    for (const t of triangles) this.followCurvature(t);
    const features = new Float64Array(mesh.vertexSlots).fill(Infinity);
    for (const t of triangles) this.followCreases(t, features);
    if (this.goal.walls) for (const t of triangles) this.followThickness(t, features);
    this.raiseFloor(triangles, features);
    features.forEach((size, v) => {
      const own = Math.min(mesh.sizes[v], Math.max(size, this.floor));
      // What one edge has seen, the next may miss.
      mesh.sizes[v] = own > before[v] ? Math.sqrt(own * before[v]) : own;
    });
    this.grade();
    this.goal.expect?.(this.countFor(triangles, (v) => mesh.sizes[v]));
  }

  /** Lowers sizes to the limits given from outside, at the vertices that have changed since a time. */
  limit(since: number): void {
    const { points, sizes, changed, hints, firstCorner, nextCorner, freedoms } = this.mesh;
    const [vertices, near]: number[][] = [[], []];
    for (let v = 0; v < this.mesh.vertexSlots; v++) {
      for (let corner = firstCorner[v]; corner !== NONE && changed[v] >= since; corner = nextCorner[corner]) {
        vertices.push(v);
        near.push(hints[corner]);
        if (freedoms[v] === Freedom.Sheet) break;
      }
    }
    const places = rowsOf(points, 3, Int32Array.from(vertices));
    const limits = this.goal.sizesAt(places, Int32Array.from(near));
    vertices.forEach((v, i) => (sizes[v] = Math.min(sizes[v], limits[i])));
  }

  /** Lowers sizes until none exceeds a neighbour's by more than the slope allows. */
  grade(): void {
    const { mesh } = this;
    const { points, sizes, firstCorner, nextCorner, changed } = mesh;
    const isQueued = new Uint8Array(mesh.vertexSlots).fill(1);
    for (let queue: ArrayLike<number> = mesh.liveVertices(); queue.length > 0;) {
      const next: number[] = [];
      for (let at = 0; at < queue.length; at++) {
        const v: number = queue[at];
        isQueued[v] = 0;
        for (let corner = firstCorner[v]; corner !== NONE; corner = nextCorner[corner]) {
          for (let i = 0; i < 2; i++) {
            const w = i ? mesh.from(corner) : mesh.to(corner);
            if (sizes[w] <= sizes[v]) continue;
            const most = sizes[v] + this.goal.slope * distanceBetween(points, v, w);
            if (most >= 0.99 * sizes[w]) continue;
            sizes[w] = most;
            changed[w] = mesh.clock;
            if (!isQueued[w]) next.push(w);
            isQueued[w] = 1;
          }
        }
      }
      queue = next;
    }
  }

  /** The sag of a chord grows with the square of its length. */
  private followCurvature(t: number): void {
    const { mesh, probe } = this;
    const { sizes, links, hints } = mesh;
    const tolerance = this.goal.tolerances[mesh.sheetOf(t)];
    for (let face = 3 * t; face < 3 * t + 3; face++) {
      const a = mesh.from(face);
      const b = mesh.to(face);
      if (a > b && links[face] === NONE) continue;
      const { distance } = probe.alongEdge(a, b, 0.5, hints[nextFace(face)], links[face]);
      const sag = Math.abs(distance - (mesh.gaps[a] + mesh.gaps[b]) / 2);
      const length = mesh.length(face);
      // No edge strays by more than its length, however the surface bends.
      let size = Math.max(tolerance, length * Math.sqrt((SAG * tolerance) / sag));
      if (links[face] !== NONE) {
        const least = this.creaseLengths[mesh.smooth.creases.creaseOf[links[face]]] / MOST_PIECES;
        size = Math.min(size, Math.max(least, this.floor, (TURN * length * length) / (8 * sag)));
      }
      if (size < sizes[a]) sizes[a] = size;
      if (size < sizes[b]) sizes[b] = size;
    }
  }

  /** Vertices that are held apart by corners, or by creases that do not meet, need sizes to match. */
  private followCreases(t: number, features: Float64Array): void {
    const { mesh } = this;
    const { points, corners, links, freedoms } = mesh;
    const lower = (v: number, distance: number): void => {
      features[v] = Math.min(features[v], this.goal.featureSize * distance);
    };
    for (let face = 3 * t; face < 3 * t + 3; face++) {
      const v = corners[face];
      const a = mesh.from(face);
      const b = mesh.to(face);
      if (freedoms[a] === Freedom.Sheet || freedoms[b] === Freedom.Sheet) continue;
      const areCorners = freedoms[a] === Freedom.Corner && freedoms[b] === Freedom.Corner;
      if (areCorners || (links[face] === NONE && this.areApart(a, this.creaseAt(b), b))) {
        lower(a, mesh.length(face));
        lower(b, mesh.length(face));
      }
      if (links[face] === NONE || freedoms[v] === Freedom.Sheet) continue;
      if (links[nextFace(face)] !== NONE || links[previousFace(face)] !== NONE) continue;
      if (!this.areApart(v, mesh.smooth.creases.creaseOf[links[face]], NONE)) continue;
      lower(v, distanceToSegment(pointAt(points, v), pointAt(points, a), pointAt(points, b)));
    }
  }

  /** The crease that a vertex is inside, or `NONE` for a corner. */
  private creaseAt(v: number): number {
    const { freedoms, firstCorner, nextCorner, links, smooth } = this.mesh;
    for (let corner = firstCorner[v]; freedoms[v] === Freedom.Crease; corner = nextCorner[corner]) {
      const link = Math.max(links[nextFace(corner)], links[previousFace(corner)]);
      if (link !== NONE) return smooth.creases.creaseOf[link];
    }
    return NONE;
  }

  /** Whether the crease or corner of v has no corner in common with a crease, or without one with the corner w. */
  private areApart(v: number, crease: number, w: number): boolean {
    const { starts, from, to } = this.mesh.smooth.creases;
    const endsOf = (own: number, corner: number): number[] =>
      own === NONE ? [corner] : [from[starts[own]], to[starts[own + 1] - 1]];
    const own = this.creaseAt(v);
    const ends = endsOf(crease, w);
    return own === crease || !endsOf(own, v).some((end) => ends.includes(end));
  }

  private followThickness(t: number, features: Float64Array): void {
    const { mesh } = this;
    const { corners, hints, sizes } = mesh;
    const walls = this.goal.walls!;
    this.thickness ??= new Thickness(mesh.smooth, walls.sides);
    const [a, b, c] = [corners[3 * t], corners[3 * t + 1], corners[3 * t + 2]];
    // No edge more than triples before the next measurement.
    const size = Math.min(
      Math.max(sizes[a], sizes[b], sizes[c]),
      3 * Math.max(mesh.length(3 * t), mesh.length(3 * t + 1)),
    );
    const least = this.goal.tolerances[mesh.sheetOf(t)] / 4;
    const wanted = walls.size * this.thickness.at(this.probe.atCentre(a, b, c, hints[3 * t]), least, size / walls.size);
    for (let i = 3 * t; i < 3 * t + 3; i++)
      features[corners[i]] = Math.min(features[corners[i]], Math.max(wanted, LEAST_WALL_SIZE * this.diagonal));
  }

  /** A hairline face or a foil would take billions of well-shaped triangles. */
  private raiseFloor(triangles: Int32Array, features: Float64Array): void {
    const { featureSize } = this.goal;
    const added = (): number =>
      this.countFor(triangles, (v) => (2 / Math.min(2, featureSize)) * Math.max(features[v], this.floor));
    if (added() <= MOST_FOR_FEATURES) return;
    this.isFloored = true;
    while (added() > WHEN_FLOORED && this.floor < this.diagonal) this.floor *= 2;
  }

  /** About how many triangles some sizes call for. A narrow one counts for the graded band beside it. */
  private countFor(triangles: Int32Array, sizeOf: (v: number) => number): number {
    const { mesh } = this;
    const { corners } = mesh;
    let count = 0;
    for (const t of triangles) {
      const [a, b, c] = [sizeOf(corners[3 * t]), sizeOf(corners[3 * t + 1]), sizeOf(corners[3 * t + 2])];
      const size = Math.max(a, b, c);
      if (size === Infinity) continue;
      const [p, q, r] = [mesh.length(3 * t), mesh.length(3 * t + 1), mesh.length(3 * t + 2)];
      const area = Math.sqrt(Math.max(0, (p + q + r) * (q + r - p) * (p + r - q) * (p + q - r))) / 4;
      count += area / ((Math.sqrt(3) / 4) * size * size) + 6 * Math.max(0, Math.max(p, q, r) / size - 2);
    }
    return count;
  }
}
