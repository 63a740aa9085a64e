/** Triangulations of round bodies, as geometries with outward normals. */

const solidOf = (points, triangles) => ({
  dimension: 3,
  points: Float64Array.from(points.flat()),
  triangles: Int32Array.from(triangles.flat()),
});

/** An octahedron whose faces are cut into `cuts` squared triangles, and blown up to a sphere. */
export function sphere(cuts, radius = 1) {
  const numbers = new Map();
  const numberOf = (point) => numbers.get(String(point)) ?? numbers.set(String(point), numbers.size).size - 1;
  const triangles = [];
  for (let octant = 0; octant < 8; octant++) {
    const [x, y, z] = [1, 2, 4].map((bit) => (octant & bit ? -1 : 1));
    const at = (i, j) => numberOf([x * i, y * j, z * (cuts - i - j)]);
    const add = (...corners) => triangles.push(x * y * z > 0 ? corners : corners.reverse());
    for (let i = 0; i < cuts; i++) {
      for (let j = 0; i + j < cuts; j++) {
        add(at(i, j), at(i + 1, j), at(i, j + 1));
        if (i + j + 1 < cuts) add(at(i + 1, j), at(i + 1, j + 1), at(i, j + 1));
      }
    }
  }
  const points = [...numbers.keys()].map((key) => key.split(',').map(Number));
  return solidOf(
    points.map((point) => point.map((value) => (radius * value) / Math.hypot(...point))),
    triangles,
  );
}

/** A profile of radii and heights, turned about the z axis in `sides` strips. Its ends are on the axis, or it is a loop. */
export function revolved(profile, sides) {
  const points = [];
  const rings = profile.map(([radius, z]) => {
    if (radius === 0) return Array(sides).fill(points.push([0, 0, z]) - 1);
    const place = (angle) => [radius * Math.cos(angle), radius * Math.sin(angle), z];
    return Array.from({ length: sides }, (_, i) => points.push(place((2 * Math.PI * i) / sides)) - 1);
  });
  if (profile[0][0] !== 0) rings.push(rings[0]);
  const strips = rings.slice(1).flatMap((upper, k) =>
    upper.flatMap((_, i) => [
      [rings[k][i], rings[k][(i + 1) % sides], upper[(i + 1) % sides]],
      [rings[k][i], upper[(i + 1) % sides], upper[i]],
    ]),
  );
  return solidOf(
    points,
    strips.filter((corners) => new Set(corners).size === 3),
  );
}

// prettier-ignore
export const cylinder = (length, sides) => revolved([[0, 0], [1, 0], [1, length], [0, length]], sides);

/** A cylinder of radius 1 whose upper rim is rounded. */
export function filleted(length, fillet, sides) {
  const arc = [0, 1, 2, 3, 4].map((i) => (i * Math.PI) / 8);
  const rim = arc.map((angle) => [1 - fillet * (1 - Math.cos(angle)), length - fillet * (1 - Math.sin(angle))]);
  return revolved([[0, 0], [1, 0], ...rim, [0, length]], sides);
}

/** Several bodies as one geometry. */
export function together(...solids) {
  let count = 0;
  const triangles = solids.map(({ points, triangles }) => {
    count += points.length / 3;
    return [...triangles].map((point) => point + count - points.length / 3);
  });
  return solidOf(
    solids.map(({ points }) => [...points]),
    triangles,
  );
}
