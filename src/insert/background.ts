/** The given mesh, as the source of the length scale and of the domain's extent. */
import { boxAround, BoxTree } from '../geometry/solid/box-tree.js';
import { boundsOf, dot, minus, norm, scaled, unit, type Vector } from '../geometry/solid/vectors.js';
import { rowOf } from '../geometry/rows.js';
import { Locator } from '../interpolate/locator.js';
import { NO_SIDE } from '../mesh/conform/adjacency.js';
import { simplexSize } from '../mesh/conform/orient.js';
import { connect } from '../mesh/load.js';
import type { Mesh } from '../mesh/mesh.js';
import { ahead, distance, distanceTo, faceNormal, leastBy, nearestOn } from './flats.js';
import { type Scale, SLOPE, type Stretch } from './scale.js';

/** In thicknesses of the cell there: what is this near to a wall is meant to lie on it. */
const NEAR = 1e-3;
/** Walls that turn by less than the angle with this cosine stand for a curved boundary. */
const CURVED = Math.cos(Math.PI / 5);
/** A shape whose angle with a wall has a smaller sine does not end on it, but runs along it. */
const GRAZING = 0.3;

export function vectorOf({ dimension, points }: Pick<Mesh, 'dimension' | 'points'>, v: number): Vector {
  return [points[dimension * v], points[dimension * v + 1], dimension === 3 ? points[3 * v + 2] : 0];
}

export class Background {
  readonly dimension: 2 | 3;
  readonly links: ReturnType<typeof connect>;
  /** The lowest and then the highest x, y and z of the mesh. */
  readonly box: number[];
  private readonly locator: Locator;
  private readonly wallTree: BoxTree;
  /** For each vertex: the number of its cells' edges, then the sums of their lengths, or of xx, xy and yy. */
  private readonly sums: Float64Array;

  /** @param stretched 2D: whether scales follow the stretching of the cells. */
  constructor(
    readonly mesh: Mesh,
    private readonly stretched: boolean,
  ) {
    const { dimension, points, cells } = mesh;
    this.dimension = dimension;
    this.links = connect(mesh);
    this.locator = new Locator({ dimension, points, cells, across: this.links.across });
    const inSpace =
      dimension === 3
        ? points
        : new Float64Array(1.5 * points.length).map((_, i) => (i % 3 === 2 ? 0 : points[i - Math.floor(i / 3)]));
    this.wallTree = new BoxTree(inSpace, this.links.walls, dimension);
    this.box = boundsOf(inSpace, this.links.walls).flat();
    this.sums = sumEdges(mesh, stretched);
  }

  readonly at = (v: number): Vector => vectorOf(this.mesh, v);

  cornersOf(cell: number): number[] {
    return rowOf(this.mesh.cells, this.dimension + 1, cell);
  }

  neighboursOf(cell: number): number[] {
    const { across, stride } = this.links;
    return rowOf(across, stride, cell).flatMap((side) => (side === NO_SIDE ? [] : Math.floor(side / stride)));
  }

  wall(wall: number): number[] {
    return rowOf(this.links.walls, this.dimension, wall);
  }

  isOuter(wall: number): boolean {
    return wall < this.mesh.boundary.tags.length;
  }

  /** The walls whose boxes meet that round some places. */
  wallsNear(places: Vector[], margin: number): number[] {
    const found: number[] = [];
    this.wallTree.search(boxAround(places, margin), (wall) => found.push(wall));
    return found;
  }

  /** The cell that holds a place or is nearest to it, and the distance to that. */
  locate(place: Vector): { cell: number; gap: number } {
    const cell = this.locator.locate(place);
    return { cell, gap: this.locator.weigh(cell, place) };
  }

  scaleOf(v: number): Scale {
    const [count, xx, xy, yy] = rowOf(this.sums, 4, v);
    if (!this.stretched) return { size: xx / count };
    const root = Math.sqrt(Math.max(xx * yy - xy * xy, Number.EPSILON * xx * yy));
    return { size: Math.sqrt((2 * root) / count), stretch: [yy / root, -xy / root, xx / root] };
  }

  scaleAt(place: Vector): Scale {
    const { cell, gap } = this.locate(place);
    const scales = this.cornersOf(cell).map((v) => this.scaleOf(v));
    const mean = (valueOf: (scale: Scale) => number): number =>
      scales.reduce((sum, scale, k) => sum + this.locator.weights[k] * valueOf(scale), 0);
    const stretch = scales[0].stretch?.map((_, k) => mean((scale) => scale.stretch![k])) as Stretch | undefined;
    return { size: mean(({ size }) => size) + SLOPE * gap, stretch };
  }

  /** How near to a wall or a vertex a place has to be to count as on it. */
  toleranceAt(place: Vector): number {
    const corners = this.cornersOf(this.locate(place).cell);
    const widest = Math.max(...corners.map((_, i) => norm(faceNormal(corners.toSpliced(i, 1).map(this.at)))));
    return (NEAR * simplexSize(this.mesh, corners)) / (this.dimension - 1) / widest;
  }

  /**
   * Where a point of a shape goes, given the walls beside it. A shape that ends on the true, curved boundary may stop
   * short of the flat faces that stand for it. It is then drawn on through an outer wall, or up to an inner one.
   * @param endNormal The shape's unit normal, if the point is on its rim.
   */
  attach(place: Vector, endNormal?: Vector): Vector {
    const tolerance = this.toleranceAt(place);
    const margin = endNormal ? Math.max(this.scaleAt(place).size / 4, tolerance) : tolerance;
    const wall = leastBy(this.wallsNear([place], margin), (near) => distanceTo(this.wall(near).map(this.at), place));
    if (wall === undefined) return place;
    const corners = this.wall(wall).map(this.at);
    const foot = nearestOn(corners, place);
    const isOn = distance(foot, place) <= tolerance;
    const sag = endNormal && !(isOn && this.dimension === 2) ? this.sagOf(wall) : 0;
    if (!endNormal || sag <= tolerance || distance(foot, place) > sag) return isOn ? foot : place;

    const outward = unit(faceNormal(corners));
    const onward = ahead(outward, endNormal, -dot(outward, endNormal));
    if (norm(onward) < GRAZING) return isOn ? foot : place;
    const height = dot(outward, minus(foot, place)) + (this.isOuter(wall) ? sag : 0);
    const drawn = ahead(place, onward, height / dot(onward, onward));
    if (this.isOuter(wall)) return height > 0 ? drawn : place;
    return nearestOn(corners, drawn);
  }

  /** About the farthest that the curved boundary is from one of its walls. */
  private sagOf(wall: number): number {
    const own = this.wall(wall);
    const corners = own.map(this.at);
    const normal = unit(faceNormal(corners));
    let bend = 0;
    for (const other of this.wallsNear(corners, 0)) {
      if (this.isOuter(other) !== this.isOuter(wall) || !this.wall(other).some((v) => own.includes(v))) continue;
      const next = unit(faceNormal(this.wall(other).map(this.at)));
      const alike = this.isOuter(wall) || dot(normal, next) > 0 ? next : scaled(next, -1);
      if (dot(normal, alike) > CURVED) bend = Math.max(bend, distance(normal, alike));
    }
    return (bend * Math.max(...corners.map((corner, k) => distance(corner, corners.at(k - 1)!)))) / 6;
  }
}

function sumEdges({ dimension, points, cells }: Mesh, stretched: boolean): Float64Array {
  const sums = new Float64Array((4 * points.length) / dimension);
  for (let first = 0; first < cells.length; first += dimension + 1) {
    for (let i = 1; i <= dimension; i++) {
      for (let j = 0; j < i; j++) {
        const a = cells[first + i];
        const b = cells[first + j];
        const x = points[dimension * a] - points[dimension * b];
        const y = points[dimension * a + 1] - points[dimension * b + 1];
        const z = dimension === 3 ? points[3 * a + 2] - points[3 * b + 2] : 0;
        const measure = stretched ? x * x : Math.sqrt(x * x + y * y + z * z);
        for (let end = 0, at = 4 * a; end < 2; end++, at = 4 * b) {
          sums[at]++;
          sums[at + 1] += measure;
          sums[at + 2] += x * y;
          sums[at + 3] += y * y;
        }
      }
    }
  }
  return sums;
}
