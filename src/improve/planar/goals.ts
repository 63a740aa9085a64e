import type { CurveTable } from '../../geometry/planar/curves.js';

/** What every pass over a triangle mesh aims for, and what it must respect. */
export interface Goals {
  curves: CurveTable;
  /** In degrees. */
  minAngle: number;
  /** Upper limit on the length scale. */
  size: number;
  /** Lower limits than `size`, for some regions. */
  regionSizes?: Map<number, number>;
  keepBoundary: boolean;
}
