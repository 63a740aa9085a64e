/**
 * A cubic Bezier patch over each triangle. Each edge has one curve, so patches agree along it. A patch is kept as its
 * offsets from the triangle, so that what is flat or straight has no rounding either.
 */
import { nextFace, NONE, previousFace } from '../geometry/planar/linked-triangles.js';
import { triangleOf } from '../geometry/solid/edges.js';
import { dot, minus, pointAt, scaled, unit, type Vector } from '../geometry/solid/vectors.js';
import type { Creases } from './creases.js';
import type { Normals } from './normals.js';
import type { Panels } from './panels.js';
import type { Sample } from './sample.js';

/** Less than this share of an edge is rounding. */
const LEAST_OFFSET = 1e-9;

/** Where `Patches.evaluate` and `Patches.along` leave a point and its derivatives. */
export const enum Jet {
  Point = 0,
  ByU = 3,
  ByV = 6,
  Words = 9,
}

export class Patches {
  /** For each edge, how far the control points beside its lower and its higher end are from the thirds of the chord. */
  readonly offsets: Float64Array;
  /** 1 for each triangle of a flat face. Its patch lies in its plane, although a crease may curve there. */
  readonly isFlat: Uint8Array;
  readonly jet = new Float64Array(Jet.Words);
  private readonly tangents = new Float64Array(6);

  constructor(
    private readonly sample: Sample,
    { panelOf, isFlat }: Panels,
    normals: Normals,
    creases: Creases,
    sharp: Uint8Array,
  ) {
    const { faceOf, twins, edgeOf } = sample;
    this.offsets = new Float64Array(6 * faceOf.length);
    this.isFlat = new Uint8Array(panelOf.length).map((_, t) => isFlat[panelOf[t]]);
    for (let edge = 0; edge < faceOf.length; edge++) {
      const face = faceOf[edge];
      if (sharp[edge] || this.isFlat[triangleOf(face)] || this.isFlat[triangleOf(twins[face])]) continue;
      this.acrossNormals(face, normals);
    }

    const planes = new Map<number, Vector[]>();
    for (let face = 0; face < edgeOf.length; face++) {
      if (creases.linkOf[edgeOf[face]] === NONE || !this.isFlat[triangleOf(face)]) continue;
      planes.set(edgeOf[face], [...(planes.get(edgeOf[face]) ?? []), pointAt(sample.normals, triangleOf(face))]);
    }
    creases.edges.forEach((edge, link) => {
      const [plane, ...others] = planes.get(edge) ?? [];
      if (others.some((other) => Math.abs(dot(plane, other)) < 1 - 1e-6)) return;
      const smoothAt = (point: number): Vector => normals.at(this.cornerOf(faceOf[edge], point));
      [creases.from[link], creases.to[link]].forEach((point, end) => {
        const normal = plane ?? (sharp[edge] ? [0, 0, 0] : smoothAt(point));
        const tangent = creases.tangent(link, end ? 1 : -1) ?? (sharp[edge] || plane ? undefined : chord(link));
        const level = tangent && unit(minus(tangent, scaled(normal, dot(tangent, normal))));
        this.tangents.set(level ? scaled(level, end ? -1 : 1) : [0, 0, 0], 3 * end);
      });
      this.setCurve(edge, creases.from[link], creases.to[link]);
    });

    function chord(link: number): Vector {
      return minus(pointAt(sample.points, creases.to[link]), pointAt(sample.points, creases.from[link]));
    }
  }

  /** Leaves in `jet` the point with the weights u, v of corners 1 and 2, and its derivatives. */
  evaluate(t: number, u: number, v: number): void {
    const { jet, offsets: d } = this;
    const { points: x, triangles, edgeOf } = this.sample;
    // prettier-ignore
    const
      a = triangles[3 * t], b = triangles[3 * t + 1], c = triangles[3 * t + 2], w = 1 - u - v,
      bc = 6 * edgeOf[3 * t] + (b < c ? 0 : 3), cb = 6 * edgeOf[3 * t] + (b < c ? 3 : 0),
      ca = 6 * edgeOf[3 * t + 1] + (c < a ? 0 : 3), ac = 6 * edgeOf[3 * t + 1] + (c < a ? 3 : 0),
      ab = 6 * edgeOf[3 * t + 2] + (a < b ? 0 : 3), ba = 6 * edgeOf[3 * t + 2] + (a < b ? 3 : 0);
    for (let k = 0; k < 3; k++) {
      // This centre reproduces every quadratic patch.
      const centre = (d[ab + k] + d[ba + k] + d[bc + k] + d[cb + k] + d[ca + k] + d[ac + k]) / 2;
      // prettier-ignore
      const
        byW = u * (2 * w * d[ab + k] + u * d[ba + k]) + v * (2 * w * d[ac + k] + v * d[ca + k]) + u * v * centre,
        byU = w * (2 * u * d[ba + k] + w * d[ab + k]) + v * (2 * u * d[bc + k] + v * d[cb + k]) + w * v * centre,
        byV = w * (2 * v * d[ca + k] + w * d[ac + k]) + u * (2 * v * d[cb + k] + u * d[bc + k]) + w * u * centre,
        toB = x[3 * b + k] - x[3 * a + k], toC = x[3 * c + k] - x[3 * a + k];
      jet[Jet.Point + k] = x[3 * a + k] + (u * toB + v * toC + (w * byW + u * byU + v * byV));
      jet[Jet.ByU + k] = toB + 3 * (byU - byW);
      jet[Jet.ByV + k] = toC + 3 * (byV - byW);
    }
  }

  /** Leaves in `jet` the point at a share of the way along an edge from a to b, and its derivative as `ByU`. */
  along(edge: number, a: number, b: number, share: number): void {
    const { jet, offsets } = this;
    const { points } = this.sample;
    const rest = 1 - share;
    for (let k = 0; k < 3; k++) {
      const near = 3 * offsets[6 * edge + (a < b ? 0 : 3) + k];
      const far = 3 * offsets[6 * edge + (a < b ? 3 : 0) + k];
      const chord = points[3 * b + k] - points[3 * a + k];
      jet[Jet.Point + k] = points[3 * a + k] + share * (chord + rest * (rest * near + share * far));
      jet[Jet.ByU + k] = chord + rest * (1 - 3 * share) * near + share * (2 - 3 * share) * far;
    }
  }

  /** No point of a patch is farther than this from its triangle. */
  bulge(t: number): number {
    const { offsets } = this;
    let most = 0;
    for (let face = 3 * t; face < 3 * t + 3; face++) {
      for (let at = 6 * this.sample.edgeOf[face], end = at + 6; at < end; at += 3) {
        most = Math.max(most, offsets[at] ** 2 + offsets[at + 1] ** 2 + offsets[at + 2] ** 2);
      }
    }
    return Math.sqrt(most);
  }

  /** Draws each patch towards its triangle, to a share of its bulge. An edge takes the least share beside it. */
  deflate(shares: Float64Array): void {
    const { edgeOf, faceOf } = this.sample;
    const least = new Float64Array(faceOf.length).fill(1);
    edgeOf.forEach((edge, face) => (least[edge] = Math.min(least[edge], shares[triangleOf(face)])));
    for (let at = 0; at < this.offsets.length; at++) this.offsets[at] *= least[(at / 6) | 0];
  }

  private cornerOf(face: number, point: number): number {
    return this.sample.from(face) === point ? nextFace(face) : previousFace(face);
  }

  private acrossNormals(face: number, { vectors, sectorOf }: Normals): void {
    const { sample, tangents } = this;
    const { points } = sample;
    for (let end = 0, a = sample.from(face), b = sample.to(face); end < 2; end++, b = a, a = sample.to(face)) {
      const n = 3 * sectorOf[this.cornerOf(face, a)];
      let height = 0;
      let size = 0;
      for (let k = 0; k < 3; k++) {
        height += vectors[n + k] * (points[3 * b + k] - points[3 * a + k]);
        size += vectors[n + k] ** 2;
      }
      const scale = size && 1 / Math.sqrt(sample.lengths[face] ** 2 - height ** 2);
      for (let k = 0; k < 3; k++) {
        tangents[3 * end + k] = scale * (points[3 * b + k] - points[3 * a + k] - height * vectors[n + k]);
      }
    }
    this.setCurve(sample.edgeOf[face], sample.from(face), sample.to(face));
  }

  /** `tangents` holds the unit directions in which the curve leaves a and b. One that is zero mirrors the other. */
  private setCurve(edge: number, a: number, b: number): void {
    const { tangents, offsets } = this;
    const { points, lengths, faceOf } = this.sample;
    const length = lengths[faceOf[edge]];
    for (let end = 0; end < 2; end++) {
      const from = end ? b : a;
      const to = end ? a : b;
      const isFree = !tangents[3 * end] && !tangents[3 * end + 1] && !tangents[3 * end + 2];
      const at = 3 * (isFree ? 1 - end : end);
      let cosine = 0;
      for (let k = 0; k < 3; k++) cosine += (tangents[at + k] * (points[3 * to + k] - points[3 * from + k])) / length;
      const mirror = isFree ? 2 * cosine : 0;
      if (!((isFree ? -cosine : cosine) > 0)) continue;
      // The handle that fits a circle best.
      const handle = (2 * length) / (3 * (1 + Math.abs(cosine)));
      const first = 6 * edge + (from < to ? 0 : 3);
      let size = 0;
      for (let k = 0; k < 3; k++) {
        const chord = points[3 * to + k] - points[3 * from + k];
        offsets[first + k] = handle * (tangents[at + k] - (mirror * chord) / length) - chord / 3;
        size += Math.abs(offsets[first + k]);
      }
      if (size < LEAST_OFFSET * length) offsets.fill(0, first, first + 3);
    }
  }
}
