/** Where the boundary vertices of a refined tetrahedral mesh belong on the smooth surface that its first walls stood for. */
import type { LoadedMesh } from '../delaunay/load-tetrahedra.js';
import { boxAround, BoxTree } from '../geometry/solid/box-tree.js';
import { pointAt } from '../geometry/solid/vectors.js';
import { Kind, kindOf, NONE, Point } from '../mesh/layout.js';
import type { Storage } from '../mesh/storage.js';
import type { Ties } from '../recast/ties.js';
import { Foot, Nearest, projectOnTriangle } from '../surface/foot.js';
import type { SmoothSurface } from '../surface/smooth-surface.js';

export type SurfaceTies = Ties & { smooth: SmoothSurface };

/** A vertex on a segment is on a side of its first wall if the weight of the corner opposite is under this. */
const ON_SIDE = 0.02;

/** The triangle of the smooth surface, or the link of a crease, from which to look for a vertex's place. */
export interface Hint {
  triangle: number;
  link: number;
}

export class Mould {
  private readonly tree: BoxTree;
  /** The link of a crease at each point of the first mesh, or `NONE`. */
  private readonly linkAt: Int32Array;
  private readonly foot = new Foot();
  private readonly trial = new Float64Array(Nearest.Words);
  private readonly firstReach: number;

  /** @param facets Those of the mesh that `ties` was made for. */
  constructor(
    private readonly ties: SurfaceTies,
    private readonly facets: LoadedMesh['facets'],
  ) {
    const { walls, links } = ties;
    this.tree = new BoxTree(walls.points, walls.triangles, 3);
    this.firstReach = walls.lengths.reduce((a, b) => Math.min(a, b)) / 1024;
    this.linkAt = new Int32Array(walls.points.length / 3).fill(NONE);
    walls.faceOf.forEach((side, edge) => {
      if (links[edge] !== NONE) this.linkAt[walls.from(side)] = this.linkAt[walls.to(side)] = links[edge];
    });
  }

  /** @param facet One that the vertex lies on. */
  hintFor({ points, labels }: Storage, v: number, facet: number): Hint {
    const { walls, hints, links } = this.ties;
    const { wall, weights } = this.wallUnder(points.subarray(v << Point.Shift, (v << Point.Shift) + 3), facet);
    const hint = { triangle: hints[wall], link: kindOf(labels[v]) === Kind.Corner ? this.linkAt[v - 1] : NONE };
    for (let k = 0, least = ON_SIDE; k < 3 && kindOf(labels[v]) === Kind.Segment; k++) {
      const link = links[walls.edgeOf[3 * wall + k]];
      if (link !== NONE && weights[k] < least) [hint.link, least] = [link, weights[k]];
    }
    return hint;
  }

  /** The nearest point of the hint's crease, or else of its sheet. It is overwritten by the next. */
  project(place: Float64Array, { triangle, link }: Hint): Float64Array {
    const { smooth } = this.ties;
    return (link === NONE ? smooth.project(place, triangle, this.foot) : smooth.projectOnCrease(place, link, this.foot))
      .point;
  }

  private wallUnder(place: Float64Array, facet: number): { wall: number; weights: number[] } {
    const { points, triangles } = this.ties.walls;
    const { trial } = this;
    let [wall, least, weights] = [NONE, Infinity, [0, 0, 0]];
    const consider = (t: number): void => {
      if (this.facets.facetOf[t] !== facet) return;
      projectOnTriangle(points, triangles, t, place, trial);
      if (wall === NONE || trial[Nearest.Squared] < least)
        [wall, least, weights] = [t, trial[Nearest.Squared], pointAt(trial, 0)];
    };
    // A facet may be only nearly flat, so a vertex that has slid on it is only near its first walls.
    for (let reach = this.firstReach; wall === NONE || least > (reach / 4) ** 2; reach *= 4) {
      this.tree.search(boxAround([[...place]], reach), consider);
    }
    return { wall, weights };
  }
}
