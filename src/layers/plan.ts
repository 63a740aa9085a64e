/** From the options to the walls and the heights of their layers. */
import { refuseOption } from '../errors.js';
import { type PeriodicDomain, unknownTag } from '../periodic/prepare.js';
import type { Spacing } from './spacing.js';

/** The default first height over the walls' extent. It is about one wall unit at a Reynolds number of a million. */
const FIRST_HEIGHT = 2e-5;
const GROWTH = 1.2;
const LAYER_COUNT = 300;
/** The rounding of the coordinates would spoil a first height under this share of them. */
const THINNEST = 2 ** -46;

export interface Heights {
  firstHeight: number;
  growth: number;
  layerCount: number;
}

export interface Plan extends Heights {
  /** Whether the sizes that were asked for forbid a strip so wide at a vertex. */
  isTooWide: (region: number, x: number, y: number, width: number) => boolean;
  /** Told the number of triangles: an estimate at first, and then those laid so far. It may throw. */
  admit: (cells: number, estimated?: boolean) => void;
}

/** Whether each curve gets layers. */
export function findWalls({ tags, links }: PeriodicDomain, wanted: number[]): boolean[] {
  const unknown = unknownTag(wanted, tags);
  if (unknown) refuseOption(`layers ${unknown}`);
  const side = links.flatMap((link) => link.tags).find((tag) => wanted.includes(tag));
  if (side) refuseOption(`layers has the tag ${side}, but that is a periodic side and no wall`);
  return Array.from(tags, (tag) => wanted.includes(tag));
}

export function heightsFor({ box }: Spacing, given: Partial<Heights>): Heights {
  const least = THINNEST * box.farthest;
  const { firstHeight = Math.max(FIRST_HEIGHT * box.extent, least), growth = GROWTH, layerCount = LAYER_COUNT } = given;
  if (firstHeight < least) {
    refuseOption(
      `firstHeight, ${firstHeight}, is lost in the rounding of coordinates as large as ${box.farthest.toPrecision(3)}`,
    );
  }
  return { firstHeight, growth, layerCount };
}

/** The number of whole layers that fit under a height. */
export function layersUnder(height: number, { firstHeight, growth, layerCount }: Heights): number {
  const even = height / firstHeight;
  return Math.min(layerCount, Math.floor(growth === 1 ? even : Math.log1p((growth - 1) * even) / Math.log(growth)));
}
