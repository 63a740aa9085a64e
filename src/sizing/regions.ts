/** The area or volume of the largest cells that refinement and improvement leave, at a length scale of one. */
export const LARGEST_CELL = { 2: 0.9, 3: 0.3 };

/** The length scales that keep each region's cells within its limit on their area or volume, if any region has one. */
export function regionSizesOf(
  maxCellSizes: Map<number, number>,
  dimension: 2 | 3,
  size: number,
): Map<number, number> | undefined {
  const scaleFor = (most: number): number => Math.min(size, (most / LARGEST_CELL[dimension]) ** (1 / dimension));
  return maxCellSizes.size ? new Map([...maxCellSizes].map(([region, most]) => [region, scaleFor(most)])) : undefined;
}

/** The upper limits on the length scale: one for all, and lower ones for some regions. */
export interface Limits {
  size: number;
  regionSizes?: Map<number, number>;
}

export const limitIn = ({ size, regionSizes }: Limits, region: number): number => regionSizes?.get(region) ?? size;
