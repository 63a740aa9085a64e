/** The normals of the smooth surface at the vertices. A vertex has one for each sector between its sharp edges. */
import { nextFace, NONE, previousFace } from '../geometry/planar/linked-triangles.js';
import { triangleOf } from '../geometry/solid/edges.js';
import { cross, dot, minus, norm, pointAt, scaled, unit, type Vector } from '../geometry/solid/vectors.js';
import type { Panels } from './panels.js';
import type { Sample } from './sample.js';

/** An edge is a ruling if it is this many times longer, and less curved, than the surface behind its end. */
const RULING = 3;
/** How firmly a normal on a sharp edge holds to its first estimate, against one edge's pull. */
const INERTIA = 0.05;
/** The least angle between a triangle and the normal that makes a vertex the tip of a cone. */
const LEAST_TIP = Math.PI / 4;

const without = (a: Vector, direction: Vector): Vector => minus(a, scaled(direction, dot(a, direction)));

export class Normals {
  /** The sector of each corner. */
  readonly sectorOf: Int32Array;
  /** For each corner, -1 if its triangle is wound against its sector's normal, and otherwise 1. */
  readonly senses: Int8Array;
  /** The unit normal of each sector, or zero at the tip of a cone. */
  readonly vectors: Float64Array;
  readonly tips: number[] = [];
  /** The points at which a whole fan of triangles touches others. */
  readonly pinches: number[] = [];
  /** The corners of sector s are `members[starts[s]]` up to `members[starts[s + 1]]`. */
  private readonly members: Int32Array;
  private readonly starts = [0];
  private readonly isOpen: boolean[] = [];

  constructor(
    private readonly sample: Sample,
    private readonly sharp: Uint8Array,
    private readonly panels: Panels,
    featureAngle: number,
  ) {
    const { length } = sample.triangles;
    this.sectorOf = new Int32Array(length).fill(NONE);
    this.senses = new Int8Array(length);
    this.members = new Int32Array(length);
    for (let corner = 0; corner < length; corner++) if (this.sectorOf[corner] === NONE) this.gather(corner);
    const count = this.isOpen.length;
    this.vectors = new Float64Array(3 * count);
    for (let sector = 0; sector < count; sector++) this.average(sector);
    const settled = this.isOpen.map((_, sector) => this.ofFlatPanels(sector) ?? this.acrossRulings(sector));
    settled.forEach((normal, sector) => normal && this.vectors.set(normal, 3 * sector));
    const leastCosine = Math.cos(Math.max(featureAngle, LEAST_TIP));
    for (let sector = 0; sector < count; sector++) {
      if (this.isOpen[sector] && !settled[sector]) this.extrapolate(sector);
      if (this.leastCosine(sector) > leastCosine) continue;
      this.vectors.fill(0, 3 * sector, 3 * sector + 3);
      this.tips.push(sample.triangles[this.members[this.starts[sector]]]);
    }
  }

  /** The normal at a corner, on the side of its triangle's own. */
  at(corner: number): Vector {
    return scaled(pointAt(this.vectors, this.sectorOf[corner]), this.senses[corner]);
  }

  private gather(first: number): void {
    const { sample, sectorOf, senses, members } = this;
    const sector = this.isOpen.length;
    const point = sample.triangles[first];
    let end = this.starts[sector];
    let isOpen = false;
    sectorOf[(members[end++] = first)] = sector;
    senses[first] = 1;
    for (let way = 0; way < 2; way++) {
      for (let face = way ? nextFace(first) : previousFace(first), sense = 1; ;) {
        isOpen ||= this.sharp[sample.edgeOf[face]] === 1;
        if (this.sharp[sample.edgeOf[face]]) break;
        const twin = sample.twins[face];
        const corner = sample.from(twin) === point ? nextFace(twin) : previousFace(twin);
        if (sectorOf[corner] !== NONE) break;
        sectorOf[(members[end++] = corner)] = sector;
        senses[corner] = sense *= sample.senseAcross(face);
        face = sample.turnAbout(twin, point);
      }
    }
    if (!isOpen && end - this.starts[sector] < sample.cornersAt(point).length) this.pinches.push(point);
    this.starts.push(end);
    this.isOpen.push(isOpen);
  }

  private cornersOf(sector: number): Int32Array {
    return this.members.subarray(this.starts[sector], this.starts[sector + 1]);
  }

  /** Max's weights, which are exact on a sphere and on a cylinder of strips. */
  private average(sector: number): void {
    const { normals, areas, lengths } = this.sample;
    const { vectors, members, starts } = this;
    const at = 3 * sector;
    const scale = lengths[members[starts[sector]]] ** 2;
    for (let i = starts[sector]; i < starts[sector + 1]; i++) {
      const corner = members[i];
      const t = triangleOf(corner);
      const sides = lengths[nextFace(corner)] * lengths[previousFace(corner)];
      const weight = this.senses[corner] * (areas[t] / sides) * (scale / sides);
      for (let k = 0; k < 3; k++) vectors[at + k] += weight * normals[3 * t + k];
    }
    const length = Math.sqrt(vectors[at] ** 2 + vectors[at + 1] ** 2 + vectors[at + 2] ** 2);
    for (let k = 0; k < 3; k++) vectors[at + k] /= length;
  }

  private leastCosine(sector: number): number {
    const { vectors, members, starts } = this;
    let least = 1;
    for (let i = starts[sector]; i < starts[sector + 1]; i++) {
      const n = 3 * triangleOf(members[i]);
      let cosine = 0;
      for (let k = 0; k < 3; k++) cosine += vectors[3 * sector + k] * this.sample.normals[n + k];
      least = Math.min(least, this.senses[members[i]] * cosine);
    }
    return least;
  }

  /** A curved face leaves a flat one along its plane. */
  private ofFlatPanels(sector: number): Vector | undefined {
    const { panelOf, isFlat, widths } = this.panels;
    let sum: Vector | undefined;
    for (let i = this.starts[sector]; i < this.starts[sector + 1]; i++) {
      const t = triangleOf(this.members[i]);
      if (!isFlat[panelOf[t]]) continue;
      const weight = this.senses[this.members[i]] * widths[panelOf[t]];
      sum = minus(sum ?? [0, 0, 0], scaled(pointAt(this.sample.normals, t), -weight));
    }
    return sum && unit(sum);
  }

  /** The edges that leave a sector's vertex, each as seen from every triangle on it. */
  private spokes(sector: number): { edge: number; step: Vector; end: number; normal: Vector }[] {
    const { points, triangles, edgeOf } = this.sample;
    return [...this.cornersOf(sector)].flatMap((corner) =>
      [nextFace(corner), previousFace(corner)].map((end, i) => ({
        edge: edgeOf[i ? nextFace(corner) : previousFace(corner)],
        step: minus(pointAt(points, triangles[end]), pointAt(points, triangles[corner])),
        end,
        normal: scaled(this.at(end), this.senses[corner]),
      })),
    );
  }

  /** Where a long cylinder runs into a fillet, the fillet must not tilt the normal along the cylinder. */
  private acrossRulings(sector: number): Vector | undefined {
    const { lengths, bends } = this.sample;
    let [shortest, longest] = [Infinity, 0];
    for (let i = this.starts[sector]; i < this.starts[sector + 1]; i++) {
      shortest = Math.min(shortest, lengths[nextFace(this.members[i])], lengths[previousFace(this.members[i])]);
      longest = Math.max(longest, lengths[nextFace(this.members[i])], lengths[previousFace(this.members[i])]);
    }
    // The hub of a large fan is no end of a cylinder, and would take quadratic time.
    if (longest <= RULING * shortest || this.starts[sector + 1] - this.starts[sector] > 64) return;
    const normal = pointAt(this.vectors, sector);
    const spokes = this.spokes(sector);
    const rulings = spokes.filter(({ step, edge }) => {
      const length = norm(step);
      if (length <= RULING * shortest) return false;
      // The diagonal of a strip is as long as its sides, but the surface does not bend there.
      const isBeside = (other: Vector): boolean => norm(other) > length / 2 && dot(unit(other), step) > 0.8 * length;
      if (spokes.some((other) => bends[other.edge] > bends[edge] && isBeside(other.step))) return false;
      const behind = spokes.reduce((best, spoke) => (dot(spoke.step, step) < dot(best.step, step) ? spoke : best));
      const room = -dot(behind.step, step) / length;
      const turn = Math.abs(dot(minus(behind.normal, normal), step)) / length;
      const curvature = (2 * Math.abs(dot(normal, step))) / length ** 2;
      return room > 0.3 * norm(behind.step) && length > RULING * room && turn > RULING * curvature * room;
    });
    if (rulings.length === 0) return;
    const [first, ...others] = rulings.sort((a, b) => bends[b.edge] - bends[a.edge]).map(({ step }) => unit(step));
    const second = others.find((direction) => norm(cross(first, direction)) > 0.5);
    const across = without(normal, first);
    return unit(second ? without(across, unit(without(second, first))) : across);
  }

  /**
   * An average over one side of a vertex leans to that side. On a sphere or a cylinder, the normals at the ends of a
   * chord sum to a vector across it, so this turns the normal until that holds best for the edges that lead inwards.
   */
  private extrapolate(sector: number): void {
    const inward = this.spokes(sector).filter(({ end }) => !this.isOpen[this.sectorOf[end]]);
    if (inward.length === 0) return;
    const normal = pointAt(this.vectors, sector);
    const u = unit(without(inward[0].step, normal));
    const v = cross(normal, u);
    let [uu, uv, vv, ur, vr] = [INERTIA, 0, INERTIA, 0, 0];
    for (const spoke of inward) {
      const along = unit(spoke.step);
      const [a, b, residual] = [dot(along, u), dot(along, v), dot(along, normal) + dot(along, spoke.normal)];
      [uu, uv, vv, ur, vr] = [uu + a * a, uv + a * b, vv + b * b, ur + a * residual, vr + b * residual];
    }
    const determinant = uu * vv - uv * uv;
    const turned = minus(normal, scaled(u, (vv * ur - uv * vr) / determinant));
    const result = unit(minus(turned, scaled(v, (uu * vr - uv * ur) / determinant)));
    if (dot(result, normal) > Math.cos(LEAST_TIP / 2)) this.vectors.set(result, 3 * sector);
  }
}
