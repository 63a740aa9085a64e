/** Finds the cell of a finished simplex mesh that holds a point, and the point's barycentric weights in it. */
import { matchFaces, NO_SIDE } from '../mesh/conform/adjacency.js';
import { Elements } from '../mesh/conform/elements.js';
import { simplexOf } from '../mesh/conform/shapes.js';
import { atOnce } from '../mesh/conform/slices.js';
import type { Simplices } from '../quality/cell-shape.js';
import { NearestTree } from './nearest-tree.js';
import { Weigher } from './weigher.js';

export interface LinkedCells extends Simplices {
  /** For face `(dimension + 1) * cell + i`, opposite corner i: the same face of the neighbour, or `NO_SIDE`. */
  across: Int32Array;
  /** The mesh is convex and Delaunay, so every walk ends, and one that leaves it proves the point outside. */
  delaunay?: boolean;
}

/** In other meshes a walk may go round in a circle. */
const LONGEST_WALK = 200;
const NOWHERE = -1;

export function linked({ dimension, points, cells }: Simplices): LinkedCells {
  const all = new Elements(dimension, cells, new Int32Array(cells.length / (dimension + 1)));
  const none = new Elements(dimension - 1, new Int32Array(), new Int32Array());
  return { dimension, points, cells, across: atOnce(matchFaces(points.length / dimension, all, none)).across };
}

/** Walks from the cell that it found last, so points are found fastest in a spatial order. */
export class Locator {
  /** The weight of each corner after `weigh`. None is negative, and their sum is 1. */
  readonly weights: Float64Array;
  private readonly mesh: LinkedCells;
  private readonly weigher: Weigher;
  /** Made when a walk first fails. */
  private search?: () => number;
  private last = 0;

  constructor(mesh: Simplices | LinkedCells) {
    this.mesh = 'across' in mesh ? mesh : linked(mesh);
    this.weigher = new Weigher(this.mesh);
    this.weights = this.weigher.weights;
  }

  /** The cell that holds a point or, for one outside the mesh, the nearest cell. -1 if the point is not finite. */
  locate(point: ArrayLike<number>, start = this.last): number {
    for (let k = 0; k < this.mesh.dimension; k++) if (!Number.isFinite(point[k])) return NOWHERE;
    this.weigher.aimAt(point);
    const cell = this.walk(start);
    return (this.last = cell === NOWHERE ? Math.max((this.search ??= this.searcher())(), 0) : cell);
  }

  /** Sets `weights` for a point, or for the cell's nearest point if it lies outside. Returns the distance to that. */
  weigh(cell: number, point: ArrayLike<number>): number {
    this.weigher.aimAt(point);
    this.weigher.weigh(cell);
    return this.weigher.gap;
  }

  private walk(cell: number): number {
    const { weigher } = this;
    const { volumes } = weigher;
    const { dimension, across, delaunay } = this.mesh;
    const corners = dimension + 1;
    for (let steps = 0; delaunay || steps < LONGEST_WALK; steps++) {
      if (!weigher.measure(cell)) return cell;
      let exit = NO_SIDE;
      let least = 0;
      for (let f = 0; f < corners; f++) {
        if (volumes[f] >= least) continue;
        const twin = across[corners * cell + f];
        if (twin !== NO_SIDE) {
          exit = twin;
          least = volumes[f];
        } else if (delaunay) return NOWHERE;
      }
      if (exit === NO_SIDE) break;
      cell = (exit / corners) | 0;
    }
    return NOWHERE;
  }

  private searcher(): () => number {
    const { mesh, weigher } = this;
    const corners = mesh.dimension + 1;
    if (!mesh.delaunay) {
      const tree = new NearestTree(mesh, weigher, mesh.cells, corners);
      return () => tree.find();
    }
    const { faces, owners } = outerFaces(mesh);
    const tree = new NearestTree(mesh, weigher, faces, mesh.dimension);
    return () => owners[tree.find()] ?? 0;
  }
}

/** The faces that have no neighbour, facing outwards, and the cell of each. */
export function outerFaces({ dimension, cells, across }: LinkedCells): { faces: Int32Array; owners: number[] } {
  const { sides } = simplexOf(dimension);
  const faces: number[] = [];
  const owners: number[] = [];
  for (let side = across.indexOf(NO_SIDE); side >= 0; side = across.indexOf(NO_SIDE, side + 1)) {
    const f = side % sides.length;
    for (const corner of sides[f].nodes) faces.push(cells[side - f + corner]);
    owners.push((side - f) / sides.length);
  }
  return { faces: Int32Array.from(faces), owners };
}
