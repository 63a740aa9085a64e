/** Keeps the cells of the layers within the sizes that were asked for. */
import { BoxTree } from '../geometry/solid/box-tree.js';
import { Point } from '../mesh/layout.js';
import type { Storage } from '../mesh/storage.js';
import { longestEdges, sizeAt } from '../sizing/edges.js';
import { limitIn, type Limits } from '../sizing/regions.js';
import type { Plan } from './plan.js';

/** A strip may grow to this many sizes. */
const WIDEST = 1.5;
/** The size at a vertex near the strip may be less than the one at the strip itself. */
const WIDEST_NEARBY = 2;

/** @param sized A mesh of the domain that meets sizes that were asked for by place, if any were. */
export function widthLimit(limits: Limits, sized?: Storage): Plan['isTooWide'] {
  const isNearFiner = sized && finerIn(sized);
  return (region, x, y, width) => width > WIDEST * limitIn(limits, region) || !!isNearFiner?.(x, y, width);
}

function finerIn(storage: Storage): (x: number, y: number, width: number) => boolean {
  const { points } = storage;
  const longest = longestEdges(storage);
  const places = new Float64Array(3 * longest.length);
  const vertices = [...longest.keys()].filter((v) => longest[v] > 0);
  for (const v of vertices) places.set(points.subarray(v << Point.Shift, (v << Point.Shift) + 2), 3 * v);
  const tree = new BoxTree(places, vertices, 1);
  return (x, y, width) => {
    let least = Infinity;
    const reach = width / 2;
    tree.search([x - reach, y - reach, 0, x + reach, y + reach, 0], (item) => {
      least = Math.min(least, points[sizeAt(vertices[item])]);
    });
    return width > WIDEST_NEARBY * least;
  };
}
