/**
 * A floor under the feature size. A finely faceted cylinder or a hairline gap can ask for billions of well-shaped
 * cells. Nobody wants those by default, so features under the floor get long, flat cells instead.
 */
import { Point } from '../mesh/layout.js';
import { type Storage, vertexSlots } from '../mesh/storage.js';
import { forWalls } from '../mesh/walks.js';
import { distanceSquared, triangleArea } from '../mesh/shapes.js';

/** The most boundary triangles that good shape may add; each comes to about eight cells. */
const MOST_WALLS = 4e5;
/** Past that, a part of the need would buy little, so the floor leaves this many. */
const WALLS_WHEN_FLOORED = 6e4;
/** In extents of the model. The floor is a power of two of them, so rounding in the sums seldom matters. */
const LOWEST_FLOOR = 2 ** -50;

/**
 * Raises the vertices' sizes to a floor if the boundary would otherwise need too many triangles.
 * @returns The floor, or 0.
 */
export function floorSizes(storage: Storage, extent: number): number {
  const walls = measureWalls(storage);
  const added = (floor: number): number => {
    let count = 0;
    for (let at = 0; at < walls.length; at += 3) {
      const size = Math.max(walls[at + 2], floor);
      count += Math.max(walls[at] / ((Math.sqrt(3) / 4) * size * size), walls[at + 1] / size, 1) - 1;
    }
    return count;
  };
  if (added(0) <= MOST_WALLS) return 0;
  let floor = extent;
  while (floor > LOWEST_FLOOR * extent && added(floor / 2) <= WALLS_WHEN_FLOORED) floor /= 2;
  for (let v = 1; v < vertexSlots(storage); v++) {
    const at = (v << Point.Shift) + Point.Size;
    storage.points[at] = Math.max(storage.points[at], floor);
  }
  return floor;
}

/** The area, the longest edge and the mean size of each wall. */
function measureWalls(storage: Storage): number[] {
  const { points } = storage;
  const sizeOf = (v: number): number => points[(v << Point.Shift) + Point.Size];
  const walls: number[] = [];
  forWalls(storage, (a, b, c) => {
    const longest = Math.max(
      distanceSquared(points, a, b),
      distanceSquared(points, b, c),
      distanceSquared(points, c, a),
    );
    walls.push(triangleArea(points, a, b, c), Math.sqrt(longest), (sizeOf(a) + sizeOf(b) + sizeOf(c)) / 3);
  });
  return walls;
}
