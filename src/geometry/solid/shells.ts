/**
 * How a surface without intersections parts space, whatever its winding. Each triangle has two sides: `2 * t` in front
 * and `2 * t + 1` behind. A shell is a set of sides that an ant can walk over without passing through the surface.
 */
import { orient2d, orient3dAt } from '../predicates.js';
import type { BoxTree } from './box-tree.js';
import { DisjointSets, grouped } from './disjoint-sets.js';
import type { Draft } from './draft.js';
import { type Edges, triangleOf } from './edges.js';
import { centroid, dot, minus, norm, type Vector } from './vectors.js';

/** A connected part of space. */
export interface Chamber {
  /** The sides that enclose it, without those of the bodies that float in it. None for the outside. */
  sides: number[];
  /** The volume within those sides. */
  volume: number;
}

/** An edge-connected part of the surface. */
export interface Body {
  /** Its sides that face `surroundings`. */
  outerSides: number[];
  surroundings: Chamber;
  chambers: Chamber[];
}

/** Sorts the faces on an edge by their angle about the first one's direction, by the right-hand rule. */
function sortAboutEdge(points: Float64Array, edges: Edges, faces: number[]): void {
  const first = faces[0];
  const [a, b] = edges.ends(first);
  const turn = (from: number, to: number): number =>
    orient3dAt(points, 3 * a, 3 * b, 3 * edges.corners[from], 3 * edges.corners[to]);
  const half = (face: number): number => (face === first ? 0 : turn(first, face) > 0 ? 1 : 2);
  faces.sort((f, g) => half(f) - half(g) || turn(g, f));
}

export class Shells {
  readonly outside: Chamber = { sides: [], volume: Infinity };
  /** Each comes after the body that encloses it. */
  readonly bodies: Body[];
  /** The chamber that each side faces. */
  readonly chamberOf: Chamber[];
  /** The body of each triangle. */
  readonly bodyOf: Body[];
  /** The points and one more, since the exact predicates read from one array. */
  private readonly withProbe: Float64Array;

  constructor(
    private readonly draft: Draft,
    edges: Edges,
    private readonly tree: BoxTree,
  ) {
    const count = draft.triangles.length;
    this.withProbe = new Float64Array(draft.points.length + 3);
    this.withProbe.set(draft.points);
    this.chamberOf = new Array<Chamber>(2 * count).fill(this.outside);
    this.bodyOf = new Array<Body>(count);

    const shells = new DisjointSets(2 * count);
    const bodies = new DisjointSets(count);
    edges.forEach((faces) => {
      if (faces.length > 2) sortAboutEdge(draft.points, edges, faces);
      const leadingSide = (face: number): number => 2 * triangleOf(face) + (edges.areParallel(face, faces[0]) ? 0 : 1);
      faces.forEach((face, i) => {
        shells.join(leadingSide(face), leadingSide(faces[(i + 1) % faces.length]) ^ 1);
        bodies.join(triangleOf(faces[0]), triangleOf(face));
      });
    });
    const allShells = grouped(this.chamberOf.keys(), (side) => shells.find(side));
    const sized = grouped(allShells, (sides) => bodies.find(sides[0] >> 1)).map((own) => this.addBody(own));
    this.bodies = sized.sort((a, b) => a.volume - b.volume).map(({ body }) => body);
    if (this.bodies.length > 1) this.nest();
  }

  /** One shell of a body faces outwards, and so has a negative volume. Each of the others encloses a chamber. */
  private addBody(shells: number[][]): { body: Body; volume: number } {
    const chambers = shells.map((sides) => ({ sides, volume: volumeWithin(this.draft, sides) }));
    const outer = chambers.reduce((least, shell) => (shell.volume < least.volume ? shell : least));
    chambers.splice(chambers.indexOf(outer), 1);
    const body = { outerSides: outer.sides, surroundings: this.outside, chambers };
    for (const sides of shells) for (const side of sides) this.bodyOf[side >> 1] = body;
    for (const chamber of chambers) for (const side of chamber.sides) this.chamberOf[side] = chamber;
    return { body, volume: outer.volume };
  }

  private nest(): void {
    const { draft } = this;
    const area = (side: number): number => norm(draft.normal(draft.triangles[side >> 1]));
    for (const body of this.bodies) {
      // Bodies may touch at a vertex, but not in the middle of a triangle.
      const widest = body.outerSides.reduce((best, side) => (area(side) > area(best) ? side : best));
      const probe = centroid(draft.triangles[widest >> 1].corners.map((point) => draft.at(point)));
      body.surroundings = this.chamberAt(probe, body);
      for (const side of body.outerSides) this.chamberOf[side] = body.surroundings;
    }
  }

  /** The smallest chamber whose own sides a ray from the point crosses an odd number of times. */
  chamberAt(point: number[], ignored?: Body): Chamber {
    const around = new Set<Chamber>();
    this.withProbe.set(point, this.draft.points.length);
    this.tree.search([...point, Infinity, point[1], point[2]], (t) => {
      const body = this.bodyOf[t];
      if (body === ignored || !this.rayHits(t)) return;
      for (const chamber of [this.chamberOf[2 * t], this.chamberOf[2 * t + 1]]) {
        if (chamber !== body.surroundings && !around.delete(chamber)) around.add(chamber);
      }
    });
    return [...around].reduce((least, chamber) => (chamber.volume < least.volume ? chamber : least), this.outside);
  }

  /** The ray runs along +x from the probe, shifted by an infinitesimal in y and a smaller one in z to miss all edges. */
  private rayHits(t: number): boolean {
    const x = this.withProbe;
    const probe = x.length - 3;
    const [a, b, c] = this.draft.triangles[t].corners.map((point) => 3 * point);
    const turn = (p: number, q: number): number =>
      Math.sign(
        orient2d(x[p + 1], x[p + 2], x[q + 1], x[q + 2], x[probe + 1], x[probe + 2]) ||
          x[p + 2] - x[q + 2] ||
          x[q + 1] - x[p + 1],
      );
    const winding = turn(a, b);
    return turn(b, c) === winding && turn(c, a) === winding && winding * orient3dAt(x, a, b, c, probe) < 0;
  }
}

/** The volume that a closed set of sides faces. It is measured from one of their corners, as the origin may be far. */
export function volumeWithin(draft: Draft, sides: number[]): number {
  const cornerOf = (side: number): Vector => draft.at(draft.triangles[side >> 1].corners[0]);
  const apex = cornerOf(sides[0]);
  let sum = 0;
  for (const side of sides) {
    const cone = dot(draft.normal(draft.triangles[side >> 1]), minus(apex, cornerOf(side)));
    sum += side & 1 ? -cone : cone;
  }
  return sum / 6;
}

export function regionVolumes(draft: Draft): Map<number, number> {
  const sidesOf = new Map<number, number[]>();
  const add = (region: number, side: number): void => {
    if (region !== 0 && !sidesOf.get(region)?.push(side)) sidesOf.set(region, [side]);
  };
  draft.triangles.forEach(({ front, back }, t) => {
    add(front, 2 * t);
    add(back, 2 * t + 1);
  });
  return new Map([...sidesOf].sort(([a], [b]) => a - b).map(([region, sides]) => [region, volumeWithin(draft, sides)]));
}
