/** Which sides of a 3D mesh's cells can be seen. A side is numbered `stride * cell + side`. */
import type { Vector3 } from 'three';
import { matchFaces, NO_SIDE } from '../../mesh/conform/adjacency.js';
import { atOnce } from '../../mesh/conform/slices.js';
import type { Scene } from '../scene.js';

/** Keeps the cells whose centre c has `normal · c <= offset`. */
export interface Cut {
  normal: Vector3;
  offset: number;
}

export type Hidden = Record<'region' | 'tag', Set<number>>;

/** The tag of a side that is on no boundary. */
export const INTERIOR = -1;

/** Where a cell's centre lies along a direction. */
export function heightOf({ points, cells }: Scene, cell: number, { x, y, z }: Vector3): number {
  const { corners } = cells.shape(cell);
  let sum = 0;
  for (let k = 0, at = cells.start(cell); k < corners; k++) {
    const p = 3 * cells.nodes[at + k];
    sum += points[p] * x + points[p + 1] * y + points[p + 2] * z;
  }
  return sum / corners;
}

export class Exposure {
  readonly stride: number;
  /** Of each side. */
  readonly tags: Int32Array;
  private readonly across: Int32Array;
  /** A cell has a side to show while the cut is from its height up to its reach. A hidden cell's height is infinite. */
  private readonly heights: Float64Array;
  private readonly reaches: Float64Array;
  /** What they were worked out for. */
  private state?: string;

  constructor(private readonly scene: Scene) {
    const { points, cells, faces } = scene;
    const { stride, across, owners } = atOnce(matchFaces(points.length / 3, cells, faces));
    this.stride = stride;
    this.across = across;
    this.tags = new Int32Array(stride * cells.count).fill(INTERIOR);
    owners.forEach((side, face) => {
      if (side !== NO_SIDE)
        this.tags[side] = this.tags[across[side] === NO_SIDE ? side : across[side]] = faces.tags[face];
    });
    this.heights = new Float64Array(cells.count);
    this.reaches = new Float64Array(cells.count);
  }

  /**
   * Visits each side of a kept cell that faces no kept cell, unless its tag is hidden. Inner boundaries can be seen only
   * through such a gap. Sliding the cut costs two comparisons for each cell, and no look at its neighbours unless it is
   * exposed.
   */
  forEach(cut: Cut | undefined, hidden: Hidden, visit: (cell: number, side: number) => void): void {
    const state = JSON.stringify([cut?.normal, ...hidden.region]);
    if (state !== this.state) this.prepare(cut?.normal, hidden.region);
    this.state = state;
    const { heights, reaches, across, tags, stride } = this;
    const offset = cut?.offset ?? 0;
    for (let cell = 0; cell < heights.length; cell++) {
      if (heights[cell] > offset || reaches[cell] <= offset) continue;
      const { length } = this.scene.cells.shape(cell).sides;
      for (let k = 0, side = stride * cell; k < length; k++, side++) {
        const twin = across[side];
        const isOpen = twin === NO_SIDE || heights[(twin / stride) | 0] > offset;
        const isInner = hidden.tag.size > 0 && tags[side] !== INTERIOR && twin > side;
        if ((isOpen || isInner) && !hidden.tag.has(tags[side])) visit(cell, k);
      }
    }
  }

  private prepare(normal: Vector3 | undefined, hiddenRegions: Set<number>): void {
    const { scene, heights, reaches, across, tags, stride } = this;
    for (let cell = 0; cell < heights.length; cell++) {
      const isHidden = hiddenRegions.size > 0 && hiddenRegions.has(scene.cells.tags[cell]);
      heights[cell] = isHidden ? Infinity : normal ? heightOf(scene, cell, normal) : 0;
    }
    for (let cell = 0; cell < heights.length; cell++) {
      let reach = -Infinity;
      for (let side = stride * cell; side < stride * (cell + 1); side++) {
        if (tags[side] !== INTERIOR) reach = Infinity;
        else if (across[side] !== NO_SIDE) reach = Math.max(reach, heights[(across[side] / stride) | 0]);
      }
      reaches[cell] = reach;
    }
  }
}
