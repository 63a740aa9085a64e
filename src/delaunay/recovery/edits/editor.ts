import type { Boundary } from '../model/boundary.js';
import type { Tetrahedra, Triangle, Wall } from '../model/tetrahedra.js';
import type { Vertices } from '../model/vertices.js';

/** A cell of lower quality is flat: its corners are in one plane but for the rounding of the input or of recovery. */
export const FLAT = 1e-6;

/** An exchange of cells that has been worked out but not made. */
export interface Edit {
  old: number[];
  /** Four corners and a region for each new cell. */
  filling: number[][];
  /** The walls that it creates. */
  walls?: Wall[];
  /** The quality of the worst new cell. */
  quality: number;
}

/** What the edits in this folder work on. They need every point to be its doubles. */
export class Editor {
  constructor(
    readonly vertices: Vertices,
    readonly mesh: Tetrahedra,
    readonly boundary: Boundary,
  ) {}

  /** Whether v was added off the boundary, and may go again. */
  isFree(v: number): boolean {
    return v >= this.vertices.firstSteiner && !this.boundary.lineAt.has(v) && !this.boundary.facetAt.has(v);
  }

  qualityOf(cell: number): number {
    const { corners } = this.mesh;
    return this.vertices.quality(corners[cell], corners[cell + 1], corners[cell + 2], corners[cell + 3]);
  }

  worstOf(cells: number[]): number {
    return cells.reduce((worst, cell) => Math.min(worst, this.qualityOf(cell)), Infinity);
  }

  apply({ old, filling, walls }: Edit): number[] {
    return this.mesh.replace(old, filling, walls);
  }

  /** Whether `after` faces the way that `before` does, and has not shrunk to a line. */
  isAlike(before: Triangle, after: Triangle): boolean {
    const [m, n] = [this.vertices.normal(...before), this.vertices.normal(...after)];
    const longest = this.vertices.longestSideSquared(...after);
    const area = Math.hypot(...n);
    return area > 1e-9 * longest && m[0] * n[0] + m[1] * n[1] + m[2] * n[2] > 0.99 * Math.hypot(...m) * area;
  }
}
