/**
 * How a surface without intersections parts space, whatever its winding. Each triangle has two sides: `2 * t` in front
 * and `2 * t + 1` behind. A shell is a set of sides that an ant can walk over without passing through the surface.
 */
import { orient2d } from '../predicates.js';
import type { Draft } from './draft.js';
import { type Edges, triangleOf } from './edges.js';
import { DisjointSets, grouped, Groups } from './groups.js';
import { areFolded } from './intersections.js';
import { centroid, dotStep, side } from './vectors.js';

/** A connected part of space. */
export interface Chamber {
  /** The sides that enclose it, without those of the bodies that float in it. None for the outside. */
  sides: Int32Array;
  /** The volume within those sides. */
  volume: number;
}

/** An edge-connected part of the surface. */
export interface Body {
  /** Its sides that face `surroundings`. */
  outerSides: Int32Array;
  surroundings: Chamber;
  chambers: Chamber[];
}

/** The faces on an edge by their angle about the first one's direction, by the right-hand rule. */
function sortedAboutEdge(points: Float64Array, edges: Edges, faces: number[]): number[] {
  const { corners } = edges;
  const first = faces[0];
  const [a, b] = edges.ends(first);
  const turn = (from: number, to: number): number => side(points, a, b, corners[from], corners[to]);
  const half = (face: number): number =>
    face === first ? 0 : turn(first, face) > 0 ? 1 : areFolded(points, a, b, corners[first], corners[face]) ? 3 : 2;
  return faces.toSorted((f, g) => half(f) - half(g) || turn(g, f));
}

/** The faces on an edge as they would meet if each skin that has two of them were alone. */
function partedBySkin({ skins }: Draft, faces: number[]): number[][] {
  const groups = grouped(faces, (face) => skins.skinOf[triangleOf(face)]);
  const rest = groups.filter((group) => group.length !== 2).flat();
  return [...groups.filter((group) => group.length === 2), ...(rest.length > 0 ? [rest] : [])];
}

export class Shells {
  readonly outside: Chamber = { sides: new Int32Array(0), volume: Infinity };
  /** Each comes after the body that encloses it. */
  readonly bodies: Body[];
  /** For each side, the number of its shell. */
  private readonly shellOf: Int32Array;
  /** By shell, the chamber that it faces and the body that it belongs to. */
  private readonly faced: Chamber[] = [];
  private readonly owners: Body[] = [];
  /** The points and one more, since the exact predicates read from one array. */
  private withProbe?: Float64Array;

  /** With `apart`, skins are taken one by one where they can be, so that they may still touch. None is then nested. */
  constructor(
    private readonly draft: Draft,
    apart = false,
  ) {
    const { edges, skins } = draft;
    const { skinOf, isReversed } = skins;
    const shells = new DisjointSets(2 * skins.count);
    const bodies = new DisjointSets(skins.count);
    const skinSide = (side: number): number => 2 * skinOf[side >> 1] + ((side & 1) ^ isReversed[side >> 1]);
    skins.isOneSided.forEach((is, skin) => is && shells.join(2 * skin, 2 * skin + 1));
    const crowds = apart ? edges.crowded.flatMap((faces) => partedBySkin(draft, faces)) : edges.crowded;
    for (const crowd of [...edges.unshared.map((face) => [face]), ...crowds]) {
      const faces = sortedAboutEdge(draft.points, edges, crowd);
      const leading = faces.map((face) => skinSide(2 * triangleOf(face) + (edges.areParallel(face, faces[0]) ? 0 : 1)));
      leading.forEach((side, i) => {
        shells.join(side, leading[(i + 1) % leading.length] ^ 1);
        bodies.join(leading[0] >> 1, side >> 1);
      });
    }
    const shellOf = (this.shellOf = new Int32Array(2 * skinOf.length));
    for (let side = 0; side < shellOf.length; side++) shellOf[side] = shells.find(skinSide(side));

    const sides = new Groups(shellOf, 2 * skins.count);
    const roots = [...Array(2 * skins.count).keys()].filter((shell) => shells.find(shell) === shell);
    const sized = grouped(roots, (shell) => bodies.find(shell >> 1)).map((own) => this.addBody(own, sides));
    this.bodies = sized.sort((a, b) => a.volume - b.volume).map(({ body }) => body);
    if (this.bodies.length > 1 && !apart) this.nest();
  }

  /** The chamber that a side faces. */
  chamberOf(side: number): Chamber {
    return this.faced[this.shellOf[side]];
  }

  /** One shell of a body faces outwards, and so has a negative volume. Each of the others encloses a chamber. */
  private addBody(shells: number[], sides: Groups): { body: Body; volume: number } {
    const all = shells.map((shell) => ({ sides: sides.of(shell), volume: volumeWithin(this.draft, sides.of(shell)) }));
    const outer = all.reduce((least, shell) => (shell.volume < least.volume ? shell : least));
    const chambers = all.filter((chamber) => chamber !== outer);
    const body = { outerSides: outer.sides, surroundings: this.outside, chambers };
    shells.forEach((shell, i) => {
      this.owners[shell] = body;
      this.faced[shell] = all[i] === outer ? this.outside : all[i];
    });
    return { body, volume: outer.volume };
  }

  private nest(): void {
    const { draft } = this;
    // The largest body lies in no other.
    for (const body of this.bodies.slice(1)) {
      // Bodies may touch at a vertex, but not in the middle of a triangle.
      const widest = body.outerSides.reduce((best, side) =>
        draft.areas[side >> 1] > draft.areas[best >> 1] ? side : best,
      );
      const probe = centroid(draft.triangles.cornersOf(widest >> 1).map((point) => draft.at(point)));
      this.faced[this.shellOf[widest]] = body.surroundings = this.chamberAt(probe, body);
    }
  }

  /** The smallest chamber whose own sides a ray from the point crosses an odd number of times. */
  chamberAt(point: number[], ignored?: Body): Chamber {
    const around = new Set<Chamber>();
    const { points, tree } = this.draft;
    if (!this.withProbe) (this.withProbe = new Float64Array(points.length + 3)).set(points);
    this.withProbe.set(point, points.length);
    tree.search([...point, Infinity, point[1], point[2]], (t) => {
      const body = this.owners[this.shellOf[2 * t]];
      if (body === ignored || !this.rayHits(t)) return;
      for (const chamber of [this.chamberOf(2 * t), this.chamberOf(2 * t + 1)]) {
        if (chamber !== body.surroundings && !around.delete(chamber)) around.add(chamber);
      }
    });
    return [...around].reduce((least, chamber) => (chamber.volume < least.volume ? chamber : least), this.outside);
  }

  /** The ray runs along +x from the probe, shifted by an infinitesimal in y and a smaller one in z to miss all edges. */
  private rayHits(t: number): boolean {
    const x = this.withProbe!;
    const probe = x.length - 3;
    const [a, b, c] = this.draft.triangles.cornersOf(t).map((point) => 3 * point);
    const turn = (p: number, q: number): number =>
      Math.sign(
        orient2d(x[p + 1], x[p + 2], x[q + 1], x[q + 2], x[probe + 1], x[probe + 2]) ||
          x[p + 2] - x[q + 2] ||
          x[q + 1] - x[p + 1],
      );
    const winding = turn(a, b);
    return turn(b, c) === winding && turn(c, a) === winding && winding * side(x, a / 3, b / 3, c / 3, probe / 3) < 0;
  }
}

/** The volume that a closed set of sides faces. It is measured from one of their corners, as the origin may be far. */
function volumeWithin({ points, normals, triangles }: Draft, sides: Int32Array): number {
  const { corners } = triangles;
  const apex = corners[3 * (sides[0] >> 1)];
  let sum = 0;
  for (let i = 0; i < sides.length; i++) {
    const first = 3 * (sides[i] >> 1);
    const cone = dotStep(normals, first, points, corners[first], apex);
    sum += sides[i] & 1 ? -cone : cone;
  }
  return sum / 6;
}

export function regionVolumes({ points, normals, triangles }: Draft): Map<number, number> {
  const { corners, front, back, count } = triangles;
  const cones = new Map<number, { apex: number; sum: number }>();
  for (const regions of [front, back]) {
    const sign = regions === front ? 1 : -1;
    for (let t = 0; t < count;) {
      const region = regions[t];
      const cone = cones.get(region) ?? { apex: corners[3 * t], sum: 0 };
      cones.set(region, cone);
      for (; t < count && regions[t] === region; t++) {
        cone.sum += sign * dotStep(normals, 3 * t, points, corners[3 * t], cone.apex);
      }
    }
  }
  cones.delete(0);
  return new Map([...cones].sort(([a], [b]) => a - b).map(([region, { sum }]) => [region, sum / 6]));
}

/** Whether no region has changed by more than a share of its volume. */
export const keepsVolumes = (before: Map<number, number>, after: Map<number, number>, share: number): boolean =>
  [...before].every(([region, volume]) => Math.abs((after.get(region) ?? 0) / volume - 1) <= share);
