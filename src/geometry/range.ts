/** The least and the greatest coordinate of some points along one axis. */
export function rangeAlong(points: ArrayLike<number>, dimension: number, axis: number): [number, number] {
  let [low, high] = [Infinity, -Infinity];
  for (let i = axis; i < points.length; i += dimension) {
    if (points[i] < low) low = points[i];
    if (points[i] > high) high = points[i];
  }
  return [low, high];
}
