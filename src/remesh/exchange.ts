import { nextFace, NONE, previousFace } from '../geometry/planar/linked-triangles.js';
import { IntList } from '../mesh/int-list.js';
import { enlarged } from '../../threads/shared.js';
import { Nearest, projectOnTriangle } from '../surface/foot.js';
import { Probe } from './probe.js';
import type { SurfaceMesh } from './surface-mesh.js';
import type { Witnesses } from './witnesses.js';

/** The cosine between a triangle's normal and the surface's that is always good enough. */
const FACING = 0.6;
/** The cosine of the bend between two triangles of a sheet that is always good enough. */
const FOLD = 0;
/** The sine of an angle that rounding could close. */
const DEGENERATE = 1e-7;

/** Some triangles of a mesh, and others that may take their place. Every edit is one, so all obey the same guards. */
export class Exchange {
  /** The worst among the old triangles, and among the new ones once `isSound` has looked. */
  oldQuality = 1;
  newQuality = 1;
  private oldFacing = 1;
  private oldBend = 1;
  private readonly old = new IntList();
  /** Three entries for each new triangle, as in the mesh. */
  private readonly corners = new IntList();
  private readonly hints = new IntList();
  private readonly links = new IntList();
  /** Each witness of the old triangles, followed by the new one that it goes to; and its squared distance from that. */
  private readonly moves = new IntList();
  private squares = new Float64Array(64);
  private readonly made = new IntList();
  private readonly probe: Probe;
  private readonly nearest = new Float64Array(Nearest.Words);

  constructor(
    private readonly mesh: SurfaceMesh,
    private readonly witnesses: Witnesses,
    private readonly tolerances: Float64Array,
  ) {
    this.probe = new Probe(mesh);
  }

  begin(): void {
    this.old.length = this.corners.length = this.hints.length = this.links.length = 0;
    this.oldQuality = this.oldFacing = this.oldBend = 1;
  }

  remove(t: number): void {
    const { probe, mesh } = this;
    this.old.push(t);
    probe.shape(this.mesh.corners, this.mesh.hints, 3 * t);
    if (probe.quality < this.oldQuality) this.oldQuality = probe.quality;
    if (probe.facing < this.oldFacing) this.oldFacing = probe.facing;
    for (let face = 3 * t; probe.isRough && face < 3 * t + 3; face++) {
      if (mesh.links[face] !== NONE) continue;
      const [a, b] = [mesh.from(face), mesh.to(face)];
      const bend = probe.bend(a, b, mesh.corners[face], mesh.corners[mesh.faceBetween(a, b, face)]);
      if (bend < this.oldBend) this.oldBend = bend;
    }
  }

  /** Three of these make a new triangle. The link is that of the opposite face. */
  addCorner(vertex: number, hint: number, link: number): void {
    this.corners.push(vertex);
    this.hints.push(hint);
    this.links.push(link);
  }

  /** Whether no new triangle is turned from the surface or flat, beyond what the old ones were. */
  isSound(facing = FACING): boolean {
    const { probe, corners, hints } = this;
    this.newQuality = 1;
    for (let at = 0; at < corners.length; at += 3) {
      probe.shape(corners.items, hints.items, at);
      if (probe.facing < facing && probe.facing < this.oldFacing - 1e-3) return false;
      if (probe.isRough && this.folds(at)) return false;
      if (probe.quality < this.newQuality) this.newQuality = probe.quality;
    }
    return this.newQuality > DEGENERATE || this.newQuality > this.oldQuality / 4;
  }

  /** Whether the new triangles are within the tolerance of the surface, or nearer than a leeway. */
  staysNear(leeway: number): boolean {
    const { probe, corners, hints, links } = this;
    for (let at = 0; at < corners.length; at += 3) {
      const deviation = probe.deviation(corners.items, hints.items, links.items, at);
      if (deviation <= this.tolerances[this.mesh.smooth.sheetOf[hints.items[at]]]) continue;
      if (!(deviation < leeway)) return false;
    }
    return true;
  }

  /** Makes the exchange, unless that would take a witness out of the tolerance or farther out, and it is not forced. */
  commit(isForced = false): boolean {
    if (!this.handOver(isForced)) return false;
    const { mesh, witnesses, old, made, moves } = this;
    const { items: corners, length } = this.corners;
    for (let i = 0; i < old.length; i++) {
      mesh.removeTriangle(old.items[i]);
      witnesses.release(old.items[i]);
    }
    made.length = 0;
    for (let at = 0; at < length; at += 3) {
      const t = mesh.addTriangle(corners[at], corners[at + 1], corners[at + 2]);
      made.push(t);
      for (let i = 0; i < 3; i++) {
        mesh.hints[3 * t + i] = this.hints.items[at + i];
        mesh.links[3 * t + i] = this.links.items[at + i];
      }
    }
    for (let i = 0; i < moves.length; i += 2) {
      witnesses.give(moves.items[i], made.items[moves.items[i + 1]]);
      witnesses.squares[moves.items[i]] = this.squares[i >> 1];
    }
    return true;
  }

  /** Whether a new triangle makes a sharper fold with a neighbour than the old ones had. */
  private folds(at: number): boolean {
    const { mesh } = this;
    const { items: corners, length } = this.corners;
    for (let face = at; face < at + 3; face++) {
      if (this.links.items[face] !== NONE) continue;
      const a = corners[nextFace(face)];
      const b = corners[previousFace(face)];
      let apex = NONE;
      for (let other = 0; other < length; other++) {
        if (corners[nextFace(other)] === b && corners[previousFace(other)] === a) apex = corners[other];
      }
      for (let corner = mesh.firstCorner[b]; apex === NONE && corner !== NONE; corner = mesh.nextCorner[corner]) {
        if (mesh.from(corner) === a) apex = mesh.to(corner);
      }
      const bend = this.probe.bend(a, b, corners[face], apex);
      if (bend < FOLD && bend < this.oldBend - 1e-3) return true;
    }
    return false;
  }

  private handOver(isForced: boolean): boolean {
    const { witnesses, old, moves, nearest } = this;
    const { points, smooth } = this.mesh;
    const { place } = this.probe;
    const corners = this.corners.items;
    const count = this.corners.length / 3;
    moves.length = 0;
    for (let i = 0, taker = 0; i < old.length; i++) {
      const sheet = this.mesh.sheetOf(old.items[i]);
      const allowed = this.tolerances[sheet] ** 2;
      for (let w = witnesses.firstOf(old.items[i]); w !== NONE; w = witnesses.next[w]) {
        for (let k = 0; k < 3; k++) place[k] = witnesses.points[3 * w + k];
        let least = Infinity;
        // The witnesses of one triangle are close together, so the last taker is asked first.
        for (let tried = 0, j = taker; tried < count; tried++, j = j + 1 === count ? 0 : j + 1) {
          if (smooth.sheetOf[this.hints.items[3 * j]] !== sheet) continue;
          projectOnTriangle(points, corners, j, place, nearest);
          if (!(nearest[Nearest.Squared] < least)) continue;
          least = nearest[Nearest.Squared];
          taker = j;
          if (least === 0 || (least <= allowed && nearest[0] > 0 && nearest[1] > 0 && nearest[2] > 0)) break;
        }
        if (!isForced && least > allowed && least > witnesses.squares[w]) return false;
        if (moves.length === 2 * this.squares.length) this.squares = enlarged(this.squares, 0);
        this.squares[moves.length >> 1] = least;
        moves.push(w);
        moves.push(taker);
      }
    }
    return true;
  }
}
