/**
 * Removes the triangles of a tessellation that are lines or points but for rounding. Their normals are noise, so they
 * leave false creases and may cut their neighbours. A needle is contracted along its short side. A cap, with which
 * exporters fill a T-junction, is flipped, which splits the triangle beyond its long side.
 */
import { LinkedTriangles, nextFace, NONE, previousFace } from '../planar/linked-triangles.js';
import { countingUpTo } from '../spatial-order.js';
import { heightOver } from './contact/nearness.js';
import type { Draft } from './draft.js';
import { facesOf, triangleOf } from './edges.js';
import { clashingTriangles } from './intersections.js';
import { type Chamber, Shells } from './shells.js';
import type { Triangles } from './triangles.js';
import { cross, distanceBetween, dot, minus, norm, normalOf, pointAt, unit, type Vector } from './vectors.js';

/** The part of its volume that a chamber may gain or lose. */
const VOLUME_CHANGE = 1e-5;
/** In reaches: the longest side that is contracted. */
const SHORT_SIDE = 8;
/** Of a triangle's longest side. Among sides that are all short, none is to blame. */
const NEEDLE = 0.1;
/** Each round leaves alone the places that clashed in the one before. */
const MOST_ROUNDS = 6;
/** A sliver is tried again when its neighbours have changed, but not for ever. */
const MOST_TRIES = 16;

/** How far the surface may move beyond its rounding, to lose a side that would only draw tiny cells. */
export interface Leeway {
  /** The longest side that may go. */
  length: number;
  /** How far a corner may leave the plane of its triangle, and the sine of the tilt that this may give it. */
  lift: number;
  sine: number;
}

class SliverRemover {
  readonly table: Triangles;
  readonly isChanged: Uint8Array;
  readonly isGone: Uint8Array;
  removed = 0;
  private readonly mesh: LinkedTriangles;
  private readonly changes = new Map<Chamber, number>();
  private readonly points: Float64Array;
  /** The given triangle in whose plane each triangle lies. */
  private readonly planeOf: Int32Array;

  /** No triangle at a point that `isFixed` loses that point, and no edge between two such points is flipped. */
  constructor(
    private readonly draft: Draft,
    private readonly shells: Shells,
    private readonly isFixed: Uint8Array,
    private readonly reach: number,
    private readonly leeway: Leeway,
  ) {
    this.points = draft.points;
    this.table = draft.triangles.copy();
    this.mesh = new LinkedTriangles(this.table.corners, draft.edges.twins.slice(), draft.pointCount);
    this.planeOf = countingUpTo(this.table.count);
    this.isChanged = new Uint8Array(this.table.count);
    this.isGone = new Uint8Array(this.table.count);
  }

  private span(face: number): number {
    return distanceBetween(this.points, this.mesh.origin(face), this.mesh.destination(face));
  }

  private width(a: number, b: number, c: number): number {
    const { points } = this;
    const longest = Math.max(
      distanceBetween(points, a, b),
      distanceBetween(points, b, c),
      distanceBetween(points, c, a),
    );
    return norm(normalOf(points, a, b, c)) / longest;
  }

  private isSliver(t: number): boolean {
    return !this.isGone[t] && this.width(...this.table.cornersOf(t)) <= this.reach;
  }

  /** The corners at the same vertex, starting with this one. None if they do not close round it. */
  private starOf(corner: number): number[] | undefined {
    const { mesh } = this;
    const star = [corner];
    for (let at = corner; mesh.neighbours[nextFace(at)] !== NONE; star.push(at)) {
      at = mesh.turn(at);
      if (at === corner) return star;
      if (mesh.corners[at] !== mesh.corners[corner]) return;
    }
  }

  /** Books a volume that the back of a triangle gains, if the chambers on both its sides can afford it. */
  private afford(t: number, volume: number): boolean {
    const chambers = [this.shells.chamberOf(2 * t), this.shells.chamberOf(2 * t + 1)];
    const totals = chambers.map((chamber) => (this.changes.get(chamber) ?? 0) + Math.abs(volume));
    if (chambers.some((chamber, i) => totals[i] > VOLUME_CHANGE * chamber.volume)) return false;
    chambers.forEach((chamber, i) => this.changes.set(chamber, totals[i]));
    return true;
  }

  private step(from: number, to: number): Vector {
    return minus(this.draft.at(to), this.draft.at(from));
  }

  /** Whether a triangle stays near to the plane that it had at first, so that small moves cannot add up. */
  private mayBecome(t: number, point: number, a: number, b: number): boolean {
    const { draft, leeway } = this;
    const given = this.planeOf[t];
    const [before, after] = [unit(pointAt(draft.normals, given)), unit(normalOf(this.points, point, a, b))];
    const lift = Math.abs(heightOver(draft, given, point));
    if (dot(before, after) <= 0.9) return false;
    return lift <= this.reach || (lift <= leeway.lift && norm(cross(before, after)) <= leeway.sine);
  }

  /** Moves the origin of a face to its destination. Returns the triangles that this changes. */
  private contract(face: number): number[] | undefined {
    const { mesh, points } = this;
    const twin = mesh.neighbours[face];
    const [from, to] = [mesh.origin(face), mesh.destination(face)];
    if (this.isFixed[from]) return;
    const [star, otherStar] = [this.starOf(nextFace(face)), this.starOf(previousFace(face))];
    if (!star || !otherStar || star.length + otherStar.length < 7) return;
    const around = new Set(otherStar.map((corner) => mesh.origin(corner)));
    if (star.filter((corner) => around.has(mesh.origin(corner))).length !== 2) return;

    const moving = star.slice(1, -1);
    let volume = 0;
    for (const corner of moving) {
      const [a, b] = [mesh.origin(corner), mesh.destination(corner)];
      const [before, after] = [normalOf(points, from, a, b), normalOf(points, to, a, b)];
      const lift = dot(before, this.step(from, to));
      volume += lift / 6;
      if (norm(after) === 0) return;
      if (this.isSliver(triangleOf(corner))) continue;
      if (!this.mayBecome(triangleOf(corner), to, a, b)) return;
    }
    if (!this.afford(triangleOf(face), volume)) return;
    for (const corner of moving) mesh.corners[corner] = to;
    for (const lost of [face, twin]) {
      this.isGone[triangleOf(lost)] = 1;
      mesh.link(mesh.neighbours[nextFace(lost)], mesh.neighbours[previousFace(lost)]);
    }
    return moving.map(triangleOf);
  }

  /** Flips the long side of a cap. Returns the triangles that this changes. */
  private flip(face: number): number[] | undefined {
    const { mesh, points, table } = this;
    const twin = mesh.neighbours[face];
    const [p, a, b] = [mesh.corners[face], mesh.origin(face), mesh.destination(face)];
    if (twin === NONE || mesh.origin(twin) !== b || (this.isFixed[a] && this.isFixed[b])) return;
    const [s, t, q] = [triangleOf(face), triangleOf(twin), mesh.corners[twin]];
    if (this.starOf(face)?.some((corner) => mesh.origin(corner) === q) ?? true) return;

    const normal = normalOf(points, q, b, a);
    const width = Math.min(this.width(p, a, q), this.width(q, b, p));
    const facesAlike = dot(normalOf(points, p, a, q), normal) > 0 && dot(normalOf(points, q, b, p), normal) > 0;
    // Two caps on one long side become two shorter ones.
    const isBetter = this.isSliver(t)
      ? width > 0 && this.span(twin) > Math.max(this.span(nextFace(twin)), this.span(previousFace(twin)))
      : width > this.width(p, a, b) && facesAlike;
    if (!isBetter || !this.afford(s, dot(normal, this.step(a, p)) / 6)) return;
    mesh.flip(face);
    table.set(s, { ...table.get(t), corners: table.cornersOf(s) });
    this.planeOf[s] = this.planeOf[t];
    return [s, t];
  }

  /** Returns the triangles that it changed, if it could do anything. */
  private mend(t: number): number[] | undefined {
    const { mesh } = this;
    const [shortest, , longest] = facesOf(t).sort((f, g) => this.span(f) - this.span(g));
    const twin = mesh.neighbours[shortest];
    const isShort = twin !== NONE && this.span(shortest) <= Math.max(SHORT_SIDE * this.reach, this.leeway.length);
    const changed = isShort ? (this.contract(shortest) ?? this.contract(twin)) : undefined;
    return changed ?? (this.isSliver(t) ? this.flip(longest) : undefined);
  }

  run(suspects: number[]): void {
    const { mesh } = this;
    const waiting = [...suspects];
    for (let i = 0; i < Math.min(waiting.length, MOST_TRIES * suspects.length); i++) {
      const changed = this.isGone[waiting[i]] ? undefined : this.mend(waiting[i]);
      for (const t of changed ?? []) {
        this.isChanged[t] = 1;
        const beside = [...mesh.neighbours.subarray(3 * t, 3 * t + 3)].filter((face) => face !== NONE);
        waiting.push(t, ...beside.map(triangleOf).filter((next) => this.isSliver(next)));
      }
    }
    this.removed = suspects.filter(
      (t) => this.isGone[t] || (this.isChanged[t] && this.draft.isSliver(t, this.reach) && !this.isSliver(t)),
    ).length;
  }
}

function findSlivers(draft: Draft, reach: number, length: number): number[] {
  const { spans } = draft;
  return draft.triangles.where((t) => {
    const longest = Math.max(spans[3 * t], spans[3 * t + 1], spans[3 * t + 2]);
    const shortest = Math.min(spans[3 * t], spans[3 * t + 1], spans[3 * t + 2]);
    const isShort = shortest <= SHORT_SIDE * reach || shortest <= Math.min(length, NEEDLE * longest);
    return (isShort || draft.isSliver(t, reach)) && draft.isTessellated(t);
  });
}

/** Needs skins that are wound alike. Returns whether it changed anything. */
export function removeSlivers(draft: Draft, reach: number, leeway: Leeway = { length: 0, lift: 0, sine: 0 }): boolean {
  const slivers = findSlivers(draft, reach, leeway.length);
  if (slivers.length === 0) return false;
  const { triangles, edges } = draft;
  const isFixed = new Uint8Array(draft.pointCount);
  const fix = (points: number[]): void => points.forEach((point) => (isFixed[point] = 1));
  fix([...draft.freePoints, ...draft.segments.flat()]);
  for (const t of triangles.where((t) => !draft.isTessellated(t))) fix(triangles.cornersOf(t));
  const shells = new Shells(draft, true);
  const undo = draft.checkpoint();

  for (let round = 0; round < MOST_ROUNDS; round++) {
    const remover = new SliverRemover(draft, shells, isFixed, reach, leeway);
    remover.run(slivers);
    if (remover.removed === 0) break;
    const rows = triangles.where((t) => !remover.isGone[t]);
    draft.triangles = remover.table.select(rows);
    const isChanged = new Uint8Array(rows.length).map((_, t) => remover.isChanged[rows[t]]);
    const clashes = clashingTriangles(draft, countingUpTo(rows.length), isChanged);
    // Where a surface touches itself in a vertex, a new edge may be in use already.
    const crowded = draft.edges.crowded.length > edges.crowded.length ? draft.edges.crowded.flat().map(triangleOf) : [];
    const faulty = [...clashes, ...crowded].filter((t) => isChanged[t]);
    if (faulty.length === 0) {
      draft.note('Dropped', remover.removed, 'sliver triangle');
      return true;
    }
    for (const t of faulty) fix([...draft.triangles.cornersOf(t), ...triangles.cornersOf(rows[t])]);
    undo();
  }
  return false;
}
