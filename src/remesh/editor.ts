/** The four edits of a surface mesh. Each keeps its topology, its sheets and its creases. */
import { nextFace, NONE, previousFace } from '../geometry/planar/linked-triangles.js';
import { triangleOf } from '../geometry/solid/edges.js';
import { distanceBetween } from '../geometry/solid/vectors.js';
import { Exchange } from './exchange.js';
import { Probe } from './probe.js';
import { Freedom, type SurfaceMesh } from './surface-mesh.js';
import type { Witnesses } from './witnesses.js';

/** In sizes: an edge is split if it is longer than the one, and collapsed if it is shorter than the other. */
export const LONG = 1.4;
export const SHORT = 0.72;

/** Sines of least angles: a collapse may lower the quality to the first, and a move to the second. */
const COLLAPSED_QUALITY = 0.2;
const MOVED_QUALITY = 0.55;
/** An edit that is made for the shape alone must raise the quality this many times. */
const GAIN = 1.01;
/** A split may face further from the surface than other edits, to get down into a groove. */
const SPLIT_FACING = 0.1;

export class Editor {
  /** Whether each new triangle is measured against the surface. Otherwise the sizes are trusted to keep it near. */
  isStrict = false;
  /** How far a strict edit may stray all the same, since the triangles that it replaces do. */
  leeway = 0;
  private readonly exchange: Exchange;
  private readonly probe: Probe;
  private readonly home = new Float64Array(3);

  constructor(
    private readonly mesh: SurfaceMesh,
    witnesses: Witnesses,
    private readonly tolerances: Float64Array,
  ) {
    this.exchange = new Exchange(mesh, witnesses, tolerances);
    this.probe = new Probe(mesh);
  }

  /** The length of the edge from a to b, in sizes. */
  span(a: number, b: number): number {
    const { points, sizes } = this.mesh;
    return (2 * distanceBetween(points, a, b)) / (sizes[a] + sizes[b]);
  }

  /** The new vertex stays on the chord if it would fold a thin triangle over on the surface. */
  split(face: number): boolean {
    const { mesh, probe, exchange } = this;
    const a = mesh.from(face);
    const b = mesh.to(face);
    const link = mesh.links[face];
    const pieces = link === NONE ? 2 : Math.max(2, Math.round(this.span(a, b)));
    const even = Math.floor(pieces / 2) / pieces;
    const ratio = Math.max(0.5, Math.min(2, Math.sqrt(mesh.sizes[a] / mesh.sizes[b])));
    const share = (even * ratio) / (even * ratio + 1 - even);
    const v = mesh.addVertex(link === NONE ? Freedom.Sheet : Freedom.Crease);
    mesh.sizes[v] = mesh.sizes[a] + share * (mesh.sizes[b] - mesh.sizes[a]);
    for (let attempt = 0; attempt < 2; attempt++) {
      const foot = probe.alongEdge(a, b, share, mesh.hints[nextFace(face)], link);
      const hint = foot.triangle;
      mesh.gaps[v] = attempt ? foot.distance : 0;
      for (let k = 0; k < 3; k++) mesh.points[3 * v + k] = attempt ? probe.place[k] : foot.point[k];
      const linkA = link === NONE ? NONE : probe.alongEdge(a, v, 0.5, hint, link).link;
      const linkB = link === NONE ? NONE : probe.alongEdge(v, b, 0.5, hint, link).link;
      exchange.begin();
      for (let corner = mesh.firstCorner[a]; corner !== NONE; corner = mesh.nextCorner[corner]) {
        const side = mesh.faceTowards(corner, b);
        if (side === NONE) continue;
        const next = nextFace(side);
        const previous = previousFace(side);
        const own = link === NONE ? hint : this.locate(v, mesh.hints[corner]);
        exchange.remove(triangleOf(side));
        exchange.addCorner(mesh.corners[side], mesh.hints[side], next === corner ? linkA : linkB);
        exchange.addCorner(mesh.corners[next], mesh.hints[next], NONE);
        exchange.addCorner(v, own, mesh.links[previous]);
        exchange.addCorner(mesh.corners[side], mesh.hints[side], next === corner ? linkB : linkA);
        exchange.addCorner(v, own, mesh.links[next]);
        exchange.addCorner(mesh.corners[previous], mesh.hints[previous], NONE);
      }
      if (exchange.isSound(SPLIT_FACING) || (attempt === 1 && exchange.newQuality > exchange.oldQuality / 8))
        return exchange.commit(true);
    }
    mesh.removeVertex(v);
    return false;
  }

  /** Merges v into w, across a face that joins them. `forShape` asks for better triangles, of whatever size. */
  collapse(face: number, v: number, w: number, forShape = false): boolean {
    const { mesh, exchange } = this;
    const { corners, hints, links, nextCorner } = mesh;
    if (mesh.freedoms[v] !== (links[face] === NONE ? Freedom.Sheet : Freedom.Crease)) return false;
    let onward = NONE;
    for (let corner = mesh.firstCorner[v]; corner !== NONE; corner = nextCorner[corner]) {
      for (let i = 0; i < 2; i++) {
        const other = i ? mesh.from(corner) : mesh.to(corner);
        if (other === w) continue;
        if (links[i ? previousFace(corner) : nextFace(corner)] !== NONE) onward = other;
        // Among slivers, edges that are far too long already must not hold up the rest.
        const span = this.span(w, other);
        if (span > (forShape ? 1.2 : 1) * LONG && span > 1.03 * this.span(v, other)) return false;
      }
    }
    if (!this.keepsTopology(v, w)) return false;
    const joined = onward === NONE ? NONE : this.probe.alongEdge(w, onward, 0.5, NONE, links[face]).link;
    // The triangle beyond an ear would have to take over the crease, and is not part of the exchange.
    if (onward !== NONE && mesh.faceBetween(w, onward) !== NONE) return false;

    exchange.begin();
    const near = hints[mesh.from(face) === w ? nextFace(face) : previousFace(face)];
    for (let corner = mesh.firstCorner[v]; corner !== NONE; corner = nextCorner[corner]) {
      exchange.remove(triangleOf(corner));
      if (mesh.faceTowards(corner, w) !== NONE) continue;
      const next = nextFace(corner);
      const previous = previousFace(corner);
      exchange.addCorner(w, onward === NONE ? near : this.locate(w, hints[corner]), links[corner]);
      exchange.addCorner(corners[next], hints[next], this.linkAfter(w, corners[previous], onward, joined));
      exchange.addCorner(corners[previous], hints[previous], this.linkAfter(w, corners[next], onward, joined));
    }
    if (!exchange.isSound()) return false;
    const least = forShape ? GAIN * exchange.oldQuality : Math.min(COLLAPSED_QUALITY, 0.8 * exchange.oldQuality);
    if (exchange.newQuality < least || !this.commit()) return false;
    mesh.removeVertex(v);
    return true;
  }

  /** Turns an edge if that raises the least angle of its two triangles. */
  flip(face: number): boolean {
    const { mesh, exchange, probe } = this;
    const { corners, hints, links } = mesh;
    if (links[face] !== NONE) return false;
    const next = nextFace(face);
    const previous = previousFace(face);
    const twin = mesh.faceBetween(corners[next], corners[previous], face);
    const c = corners[face];
    const d = corners[twin];
    if (c === d) return false;
    exchange.begin();
    exchange.remove(triangleOf(face));
    exchange.remove(triangleOf(twin));
    exchange.addCorner(c, hints[face], links[nextFace(twin)]);
    exchange.addCorner(corners[next], hints[next], NONE);
    exchange.addCorner(d, hints[twin], links[previous]);
    exchange.addCorner(d, hints[twin], links[next]);
    exchange.addCorner(corners[previous], hints[previous], NONE);
    exchange.addCorner(c, hints[face], links[previousFace(twin)]);
    if (!exchange.isSound() || exchange.newQuality <= GAIN * exchange.oldQuality) return false;
    if (mesh.faceBetween(c, d) !== NONE) return false;
    const sag = probe.alongEdge(c, d, 0.5, hints[face], NONE).distance;
    if (sag > this.tolerances[mesh.sheetOf(triangleOf(face))]) {
      if (sag > probe.alongEdge(corners[next], corners[previous], 0.5, hints[next], NONE).distance) return false;
    }
    return this.commit();
  }

  /** Takes a vertex that is off the surface as far towards it as its neighbours allow, so that they can follow. */
  lift(v: number): boolean {
    const place = this.mesh.points.slice(3 * v, 3 * v + 3);
    return [1, 0.4, 0.15, 0.05].some((share) => this.move(v, place, 0, share));
  }

  /** Moves a vertex to the point of its sheet or its crease that is nearest to a place, or a share of the way from there. */
  move(v: number, place: Float64Array, least = MOVED_QUALITY, share = 1): boolean {
    const { mesh, exchange, probe, home } = this;
    const { points, corners, hints, links, nextCorner } = mesh;
    if (mesh.freedoms[v] === Freedom.Corner) return false;
    let link = NONE;
    exchange.begin();
    for (let corner = mesh.firstCorner[v]; corner !== NONE; corner = nextCorner[corner]) {
      exchange.remove(triangleOf(corner));
      link = Math.max(link, links[nextFace(corner)], links[previousFace(corner)]);
    }
    probe.place.set(place);
    const first = mesh.firstCorner[v];
    const { point, triangle, distance } = probe.project(v, mesh.from(first), hints[first], link);
    for (let k = 0; k < 3; k++) {
      home[k] = points[3 * v + k];
      points[3 * v + k] = point[k] + (1 - share) * (place[k] - point[k]);
    }
    for (let corner = mesh.firstCorner[v]; corner !== NONE; corner = nextCorner[corner]) {
      const next = nextFace(corner);
      const previous = previousFace(corner);
      exchange.addCorner(v, link === NONE ? triangle : this.locate(v, hints[corner]), links[corner]);
      exchange.addCorner(corners[next], hints[next], this.linkBetween(v, corners[previous], links[next]));
      exchange.addCorner(corners[previous], hints[previous], this.linkBetween(v, corners[next], links[previous]));
    }
    if (exchange.isSound() && exchange.newQuality >= Math.min(least, GAIN * exchange.oldQuality) && this.commit()) {
      mesh.gaps[v] = (1 - share) * distance;
      return true;
    }
    points.set(home, 3 * v);
    return false;
  }

  private commit(): boolean {
    return (!this.isStrict || this.exchange.staysNear(this.leeway)) && this.exchange.commit();
  }

  private locate(v: number, hint: number): number {
    const { points, smooth } = this.mesh;
    for (let k = 0; k < 3; k++) this.probe.place[k] = points[3 * v + k];
    return smooth.locate(this.probe.place, hint);
  }

  private linkBetween(a: number, b: number, near: number): number {
    return near === NONE ? NONE : this.probe.alongEdge(a, b, 0.5, NONE, near).link;
  }

  /** The link of the edge from w to `other` after a collapse, which has joined w to `onward` along a crease. */
  private linkAfter(w: number, other: number, onward: number, joined: number): number {
    if (other === onward) return joined;
    const face = this.mesh.freedoms[w] && this.mesh.freedoms[other] ? this.mesh.faceBetween(other, w) : NONE;
    return face === NONE ? NONE : this.mesh.links[face];
  }

  /** The link condition: v and w have no common neighbours but those of their common triangles, and no edge between two. */
  private keepsTopology(v: number, w: number): boolean {
    const { mesh } = this;
    for (let corner = mesh.firstCorner[v]; corner !== NONE; corner = mesh.nextCorner[corner]) {
      if (mesh.faceTowards(corner, w) !== NONE) continue;
      const a = mesh.from(corner);
      const b = mesh.to(corner);
      const hasA = mesh.faceBetween(a, w) !== NONE;
      const hasB = mesh.faceBetween(b, w) !== NONE;
      if ((hasA && !this.hasTriangle(v, w, a)) || (hasB && !this.hasTriangle(v, w, b))) return false;
      if (hasA && hasB && this.hasTriangle(a, b, w)) return false;
    }
    return true;
  }

  private hasTriangle(a: number, b: number, c: number): boolean {
    const { mesh } = this;
    for (let corner = mesh.firstCorner[a]; corner !== NONE; corner = mesh.nextCorner[corner]) {
      const face = mesh.faceTowards(corner, b);
      if (face !== NONE && mesh.corners[face] === c) return true;
    }
    return false;
  }
}
