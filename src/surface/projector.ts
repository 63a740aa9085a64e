/** The nearest point of a smooth surface: first on the triangles, which is robust, and from there on the patches. */
import { nextFace, NONE, previousFace } from '../geometry/planar/linked-triangles.js';
import { boxAround, BoxTree } from '../geometry/solid/box-tree.js';
import { triangleOf } from '../geometry/solid/edges.js';
import type { Creases } from './creases.js';
import { Foot, Nearest, projectOnTriangle } from './foot.js';
import { Jet, type Patches } from './patches.js';
import type { Sample } from './sample.js';

const MOST_STEPS = 12;
/** A step ends the search if it is this short in weights, or `ABREAST` as a share of the distance. */
const SETTLED = 1e-9;
const ABREAST = 1e-3;

export class Projector {
  /** The place to project. */
  readonly place = new Float64Array(3);
  private readonly trial = new Float64Array(Nearest.Words);
  private readonly best = new Float64Array(Nearest.Words);
  private readonly onCrease = new Foot();
  private triangle = NONE;
  private tree?: BoxTree;
  private linkTree?: BoxTree;

  constructor(
    private readonly sample: Sample,
    private readonly patches: Patches,
    private readonly creases: Creases,
    private readonly sheetOf: Int32Array,
  ) {}

  /** Walks downhill from a triangle, within its sheet. */
  from(hint: number, foot: Foot): void {
    this.best[Nearest.Squared] = Infinity;
    this.consider((this.triangle = hint));
    const link = this.descend();
    this.settle(link, foot);
    if (link === NONE || foot.distance ** 2 < this.best[Nearest.Squared] / 4 || foot.distance === 0) return;
    // The sheet may go on behind a hole. Its far side, across a thin wall, faces the other way.
    const { normals } = this.sample;
    const stop = this.triangle;
    this.search(0.5 * foot.distance, (t) => {
      let cosine = 0;
      for (let k = 0; k < 3; k++) cosine += normals[3 * t + k] * normals[3 * stop + k];
      return cosine > 0 && this.sheetOf[t] === this.sheetOf[hint];
    });
    if (this.triangle !== stop) this.settle(this.descend(), foot);
  }

  /** The triangle at which that walk ends. */
  locate(hint: number): number {
    this.best[Nearest.Squared] = Infinity;
    this.consider((this.triangle = hint));
    this.descend();
    return this.triangle;
  }

  /** Searches all triangles, or those that are wanted, of which there must be one. */
  anywhere(foot: Foot, isWanted: (t: number) => boolean = () => true): void {
    this.best[Nearest.Squared] = Infinity;
    this.widen((reach) => {
      this.search(reach, isWanted);
      return Math.sqrt(this.best[Nearest.Squared]);
    });
    this.settle(this.descend(), foot);
  }

  /** Walks downhill from a link, along its crease. */
  alongCrease(hint: number, foot: Foot): void {
    foot.distance = Infinity;
    this.considerLink(hint, foot);
    for (let way = -1; way <= 1; way += 2) {
      for (let link = this.creases.beside(hint, way); link !== NONE; link = this.creases.beside(link, way)) {
        if (!this.considerLink(link, foot)) break;
      }
    }
  }

  /** Searches all links, or those that are wanted, of which there must be one. */
  anyCrease(foot: Foot, isWanted: (link: number) => boolean = () => true): void {
    const { from, to } = this.creases;
    const ends = (): number[] => from.flatMap((point, link) => [point, to[link]]);
    const tree = (this.linkTree ??= new BoxTree(this.sample.points, ends(), 2));
    foot.distance = Infinity;
    this.widen((reach) => {
      tree.search(boxAround([[...this.place]], reach), (link) => isWanted(link) && this.considerLink(link, foot));
      return foot.distance;
    });
    if (foot.distance < Infinity) this.alongCrease(foot.link, foot);
  }

  /** Searches ever farther, until what is found lies within reach. */
  private widen(distanceWithin: (reach: number) => number): void {
    for (let reach = this.sample.lengths[0] / 64; reach < Infinity;) {
      const distance = distanceWithin(reach);
      if (distance <= reach) return;
      reach = Math.min(distance, 2 * reach);
    }
  }

  private search(reach: number, isWanted: (t: number) => boolean): void {
    this.tree ??= new BoxTree(this.sample.points, this.sample.triangles, 3);
    this.tree.search(boxAround([[...this.place]], reach), (t) => isWanted(t) && this.consider(t));
  }

  private consider(t: number): boolean {
    const { points, triangles } = this.sample;
    const { trial, best } = this;
    projectOnTriangle(points, triangles, t, this.place, trial);
    if (!(trial[Nearest.Squared] < best[Nearest.Squared])) return false;
    for (let k = 0; k < Nearest.Words; k++) best[k] = trial[k];
    this.triangle = t;
    return true;
  }

  /** Moves to nearer triangles while there are any. Returns the link that is then in the way, or `NONE`. */
  private descend(): number {
    const { sample, best } = this;
    const { linkOf } = this.creases;
    for (;;) {
      const t = this.triangle;
      const corner = best[0] === 1 ? 0 : best[1] === 1 ? 1 : best[2] === 1 ? 2 : NONE;
      let link = NONE;
      if (corner === NONE) {
        const side = best[0] === 0 ? 0 : best[1] === 0 ? 1 : best[2] === 0 ? 2 : NONE;
        if (side === NONE) return NONE;
        link = linkOf[sample.edgeOf[3 * t + side]];
        if (link === NONE) this.consider(triangleOf(sample.twins[3 * t + side]));
      }
      for (let way = 0; corner !== NONE && way < 2 && (way === 0 || link !== NONE); way++) {
        const point = sample.triangles[3 * t + corner];
        let face = way ? nextFace(3 * t + corner) : previousFace(3 * t + corner);
        while ((link = linkOf[sample.edgeOf[face]]) === NONE && triangleOf(sample.twins[face]) !== t) {
          this.consider(triangleOf(sample.twins[face]));
          face = sample.turnAbout(sample.twins[face], point);
        }
      }
      if (this.triangle === t) return link;
    }
  }

  /** From the nearest point of the triangles to that of the patches. */
  private settle(link: number, foot: Foot): void {
    foot.triangle = this.triangle;
    foot.u = this.best[1];
    foot.v = this.best[2];
    if (this.patches.isFlat[this.triangle] && this.ontoPlane(link, foot)) return;
    this.ontoPatches(foot);
  }

  /**
   * A curved crease may fold the patches of a flat face over each other, so those are passed by.
   * @returns False if the place is not over the face, but beyond an edge that is no crease.
   */
  private ontoPlane(link: number, foot: Foot): boolean {
    const { points, triangles, normals } = this.sample;
    const { place, onCrease } = this;
    const n = 3 * this.triangle;
    const origin = 3 * triangles[n];
    let height = 0;
    for (let k = 0; k < 3; k++) height += normals[n + k] * (place[k] - points[origin + k]);
    for (let k = 0; k < 3; k++)
      foot.point[k] = normals[n + k] ** 2 === 1 ? points[origin + k] : place[k] - height * normals[n + k];
    foot.distance = Math.abs(height);
    if (link === NONE) {
      const aside = this.best[Nearest.Squared] - height ** 2;
      return aside <= (ABREAST * height) ** 2 + (SETTLED * this.sample.lengths[n]) ** 2;
    }
    // The place is beyond the chord, and still over the face if it is short of the curve.
    this.alongCrease(link, onCrease);
    let outward = 0;
    for (let k = 0; k < 3; k++) {
      let chord = 0;
      for (let i = 0; i < 3; i++) chord += this.best[i] * points[3 * triangles[n + i] + k];
      outward += (foot.point[k] - chord) * (foot.point[k] - onCrease.point[k]);
    }
    if (outward < 0) return true;
    foot.point.set(onCrease.point);
    foot.distance = onCrease.distance;
    return true;
  }

  private ontoPatches(foot: Foot): void {
    const { sample, patches, place, trial: weights } = this;
    const { jet } = patches;
    let { triangle: t, u, v } = foot;
    let least = Infinity;
    for (let step = 0, entry = NONE, damping = 1; step < MOST_STEPS; step++) {
      patches.evaluate(t, u, v);
      // prettier-ignore
      let uu = 0, uv = 0, vv = 0, ur = 0, vr = 0, squared = 0;
      for (let k = 0; k < 3; k++) {
        const rest = place[k] - jet[k];
        uu += jet[Jet.ByU + k] ** 2;
        uv += jet[Jet.ByU + k] * jet[Jet.ByV + k];
        vv += jet[Jet.ByV + k] ** 2;
        ur += jet[Jet.ByU + k] * rest;
        vr += jet[Jet.ByV + k] * rest;
        squared += rest * rest;
      }
      if (squared < least) {
        least = squared;
        for (let k = 0; k < 3; k++) foot.point[k] = jet[k];
        foot.triangle = t;
        foot.u = u;
        foot.v = v;
      } else if (step > 1) damping *= 0.7;
      const du = (damping * (vv * ur - uv * vr)) / (uu * vv - uv * uv);
      const dv = (damping * (uu * vr - uv * ur)) / (uu * vv - uv * uv);
      if (!(Math.abs(du) + Math.abs(dv) > SETTLED) || du * ur + dv * vr < ABREAST ** 2 * squared) break;
      weights[0] = 1 - u - v - du - dv;
      weights[1] = u + du;
      weights[2] = v + dv;
      const side = weights[0] < weights[1] ? (weights[0] < weights[2] ? 0 : 2) : weights[1] < weights[2] ? 1 : 2;
      if (weights[side] < 0) {
        // The step leaves the patch: go to the point of that edge which is abreast of its end, and cross if possible.
        const face = 3 * t + side;
        const from = sample.from(face);
        const eu = side === 0 ? -1 : side === 1 ? 0 : 1;
        const ev = side === 0 ? 1 : side === 1 ? -1 : 0;
        const su = weights[1] - (side === 0 ? 1 : 0);
        const sv = weights[2] - (side === 1 ? 1 : 0);
        const along =
          (su * (uu * eu + uv * ev) + sv * (uv * eu + vv * ev)) / (uu * eu * eu + 2 * uv * eu * ev + vv * ev * ev);
        const share = along > 0 ? (along < 1 ? along : 1) : 0;
        const crosses = face !== entry && this.creases.linkOf[sample.edgeOf[face]] === NONE;
        const next = (entry = crosses ? sample.twins[face] : face);
        weights[next % 3] = 0;
        weights[nextFace(next) % 3] = sample.from(next) === from ? 1 - share : share;
        weights[previousFace(next) % 3] = sample.from(next) === from ? share : 1 - share;
        if (!crosses && Math.abs(weights[1] - u) + Math.abs(weights[2] - v) < SETTLED) break;
        t = triangleOf(next);
      }
      u = weights[1];
      v = weights[2];
    }
    foot.distance = Math.sqrt(least);
  }

  private considerLink(link: number, foot: Foot): boolean {
    const { patches, place } = this;
    const { jet } = patches;
    const { edges, from, to } = this.creases;
    let share = 0.5;
    let squared = 0;
    for (let step = 0, lastShare = NaN, lastSlope = NaN; ; step++) {
      patches.along(edges[link], from[link], to[link], share);
      let slope = 0;
      let speed = 0;
      squared = 0;
      for (let k = 0; k < 3; k++) {
        slope += jet[Jet.ByU + k] * (place[k] - jet[k]);
        speed += jet[Jet.ByU + k] ** 2;
        squared += (place[k] - jet[k]) ** 2;
      }
      // Far from the curve its bend matters, which the secant knows of.
      const secant = (lastSlope - slope) / (share - lastShare);
      const next = Math.max(0, Math.min(1, share + slope / (secant > 0 ? secant : speed)));
      lastShare = share;
      lastSlope = slope;
      if (step === MOST_STEPS || !(Math.abs(next - share) > SETTLED)) break;
      share = next;
    }
    if (!(Math.sqrt(squared) < foot.distance)) return false;
    for (let k = 0; k < 3; k++) foot.point[k] = jet[k];
    foot.distance = Math.sqrt(squared);
    foot.link = link;
    foot.share = share;
    return true;
  }
}
