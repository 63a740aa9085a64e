/** The creases of a surface, as chains of edges from corner to corner. */
import { NONE } from '../geometry/planar/linked-triangles.js';
import { Groups } from '../geometry/solid/groups.js';
import { cross, dot, minus, norm, pointAt, scaled, unit, type Vector } from '../geometry/solid/vectors.js';
import { LEVEL } from './panels.js';
import type { Sample } from './sample.js';

/** A link is straight if it is this many times longer, and less curved, than the next. */
const LONGER = 3;

const angleBetween = (a: Vector, b: Vector): number => Math.atan2(norm(cross(a, b)), dot(a, b));

/** A link is an edge of a crease. The links of a crease are numbered in a row, and run one way. */
export class Creases {
  /** The links of crease c are `starts[c]` up to `starts[c + 1]`. */
  readonly starts = [0];
  readonly creaseOf: number[] = [];
  /** The edge of each link, and the points at which it starts and ends. */
  readonly edges: number[] = [];
  readonly from: number[] = [];
  readonly to: number[] = [];
  /** The link of each edge, or `NONE`. */
  readonly linkOf: Int32Array;

  /** Adds to `isCorner` the points at which creases end, meet, or turn by `featureAngle` radians. */
  constructor(
    private readonly sample: Sample,
    isCrease: Uint8Array,
    readonly isCorner: Uint8Array,
    featureAngle: number,
  ) {
    const { points, faceOf } = sample;
    const edges = faceOf.map((_, edge) => edge).filter((edge) => isCrease[edge]);
    const ends = new Int32Array(2 * edges.length).map((_, i) =>
      i & 1 ? sample.to(faceOf[edges[i >> 1]]) : sample.from(faceOf[edges[i >> 1]]),
    );
    const endsAt = new Groups(ends, isCorner.length);
    const stepFrom = (end: number): Vector => minus(pointAt(points, ends[end ^ 1]), pointAt(points, ends[end]));
    for (const point of ends) {
      const here = endsAt.of(point);
      if (here.length !== 2 || angleBetween(stepFrom(here[0] ^ 1), stepFrom(here[1])) >= featureAngle) {
        isCorner[point] = 1;
      }
    }

    this.linkOf = new Int32Array(faceOf.length).fill(NONE);
    const follow = (end: number): void => {
      if (this.linkOf[edges[end >> 1]] !== NONE) return;
      while (this.linkOf[edges[end >> 1]] === NONE) {
        this.linkOf[edges[end >> 1]] = this.edges.push(edges[end >> 1]) - 1;
        this.creaseOf.push(this.count);
        this.from.push(ends[end]);
        this.to.push(ends[end ^ 1]);
        if (isCorner[ends[end ^ 1]]) break;
        const [one, other] = endsAt.of(ends[end ^ 1]);
        end = one + other - (end ^ 1);
      }
      this.starts.push(this.edges.length);
    };
    ends.forEach((point, end) => isCorner[point] && follow(end));
    ends.forEach((_, end) => follow(end));
  }

  get count(): number {
    return this.starts.length - 1;
  }

  /** The link after (`way` 1) or before (-1) one, or `NONE` at a corner. A loop without corners goes round. */
  beside(link: number, way: number): number {
    if (this.isCorner[way > 0 ? this.to[link] : this.from[link]]) return NONE;
    const crease = this.creaseOf[link];
    if (this.creaseOf[link + way] === crease) return link + way;
    return way > 0 ? this.starts[crease] : this.starts[crease + 1] - 1;
  }

  /** The unit tangent at the end (`way` 1) or the start (-1) of a link, in its direction. A corner has none. */
  tangent(link: number, way: number): Vector | undefined {
    const other = this.beside(link, way);
    const own = this.step(link);
    if (this.isStraight(link)) return unit(own);
    if (other === NONE) return;
    const next = this.step(other);
    if (this.isStraight(other)) return unit(next);
    // That of the circle through the three points.
    return unit(minus(scaled(own, 1 / dot(own, own)), scaled(next, -1 / dot(next, next))));
  }

  private step(link: number): Vector {
    return minus(pointAt(this.sample.points, this.to[link]), pointAt(this.sample.points, this.from[link]));
  }

  private isStraight(link: number): boolean {
    const own = this.step(link);
    return [-1, 1].some((way) => {
      const other = this.beside(link, way);
      if (other === NONE) return false;
      const next = this.step(other);
      const turn = angleBetween(own, next);
      const beyond = this.beside(other, way);
      if (beyond === NONE && this.beside(link, -way) === NONE) return true;
      const nextTurn = beyond === NONE ? Math.PI : angleBetween(next, this.step(beyond));
      // A very short link of a circle is also nearly in line with its neighbour, but the circle goes on beyond it.
      if (turn < LEVEL && (nextTurn < LEVEL || norm(next) > 0.02 * norm(own))) return true;
      if (norm(own) <= LONGER * norm(next)) return false;
      const reach = norm(next) + (beyond === NONE ? 0 : norm(this.step(beyond)));
      return nextTurn / reach > (LONGER * turn) / (norm(own) + norm(next));
    });
  }
}
