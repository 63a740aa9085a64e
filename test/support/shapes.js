/** Geometries with curved boundaries, whose true areas and volumes are known. */

/** Circles round the origin, from the outermost in. Ring i is region i + 1, and circle i has tag i + 1. */
export const rings = (radii, { hollow = false } = {}) => ({
  dimension: 2,
  points: [0, 0],
  patches: radii.map((radius, i) => ({
    kind: 'circle',
    center: 0,
    radius,
    tag: i + 1,
    left: hollow && i === radii.length - 1 ? 0 : i + 1,
    right: i,
  })),
});

/** The unit sphere: an icosahedron whose triangles are cut in four, `levels` times. */
export function sphere(levels) {
  const unit = (point) => point.map((x) => x / Math.hypot(...point));
  const golden = (1 + Math.sqrt(5)) / 2;
  const corners = [-1, 1]
    .flatMap((a) =>
      [-golden, golden].flatMap((b) => [
        [0, a, b],
        [a, b, 0],
        [b, 0, a],
      ]),
    )
    .map(unit);
  const meet = (p, q) => p !== q && p.reduce((sum, x, k) => sum + x * q[k], 0) > 0.4;
  let faces = corners.flatMap((a, i) =>
    corners
      .slice(0, i)
      .flatMap((b, j) =>
        corners.slice(0, j).flatMap((c) => (meet(a, b) && meet(b, c) && meet(c, a) ? [[a, b, c]] : [])),
      ),
  );
  for (let level = 0; level < levels; level++) {
    faces = faces.flatMap(([a, b, c]) => {
      const [ab, bc, ca] = [
        [a, b],
        [b, c],
        [c, a],
      ].map(([p, q]) => unit(p.map((x, k) => x + q[k])));
      return [
        [a, ab, ca],
        [b, bc, ab],
        [c, ca, bc],
        [ab, bc, ca],
      ];
    });
  }
  const points = faces.flat(2);
  return { dimension: 3, points, triangles: Array.from({ length: points.length / 3 }, (_, i) => i) };
}

/** A box from the origin. Its faces have the tags 1 to 6: low x, high x, low y, and so on. */
export function taggedBox(lengths, names) {
  const points = Array.from({ length: 8 }, (_, bits) => lengths.map((length, axis) => length * ((bits >> axis) & 1)));
  const loops = ['0462', '1375', '0154', '2673', '0231', '4576'].map((face) => [...face].map(Number));
  return {
    dimension: 3,
    points: points.flat(),
    facets: loops.map((loop, i) => ({ loops: [loop], tag: i + 1 })),
    names: { boundaries: Object.fromEntries(names.map((name, i) => [i + 1, name])) },
  };
}
