/** Meshes built without the mesher, for testing what takes a finished mesh. */

export const itemsOf = (flat, width) =>
  Array.from({ length: flat.length / width }, (_, i) => Array.from(flat.slice(width * i, width * (i + 1))));

export const keyOf = (vertices) => vertices.toSorted((a, b) => a - b).join();

const determinant = (rows) =>
  rows.length
    ? rows.reduce((sum, [x], i) => sum + (-1) ** i * x * determinant(rows.toSpliced(i, 1).map((r) => r.slice(1))), 0)
    : 1;

/** The signed area or volume of a simplex. */
export const sizeOf = ([origin, ...others]) =>
  determinant(others.map((point) => point.map((x, k) => x - origin[k]))) / (others.length === 2 ? 2 : 6);

const permutations = (list) =>
  list.length ? list.flatMap((x, i) => permutations(list.toSpliced(i, 1)).map((rest) => [x, ...rest])) : [[]];
const flipped = ([a, b, ...rest]) => [b, a, ...rest];

/**
 * A box of n unit steps a side, cut into simplices. Region 1 is x < 1 and region 2 the rest. Outer faces have their
 * region's number as tag, or the greatest tag there is in region 2; every other face between the regions has tag 9.
 */
export function grid(dimension, n) {
  const strides = Array.from({ length: dimension }, (_, k) => (n + 1) ** k);
  const points = Array.from({ length: (n + 1) ** dimension }, (_, v) =>
    strides.map((s) => Math.floor(v / s) % (n + 1)),
  );
  const cells = [];
  const regions = [];
  points.forEach((point, corner) => {
    if (point.includes(n)) return;
    for (const steps of permutations(strides)) {
      const cell = steps.reduce((path, step) => [...path, path.at(-1) + step], [corner]);
      cells.push(sizeOf(cell.map((v) => points[v])) > 0 ? cell : flipped(cell));
      regions.push(point[0] < 1 ? 1 : 2);
    }
  });
  const faces = new Map();
  cells.forEach((cell, i) =>
    cell.forEach((_, k) => {
      const face = k % 2 ? flipped(cell.toSpliced(k, 1)) : cell.toSpliced(k, 1);
      faces.set(keyOf(face), { face, sides: [...(faces.get(keyOf(face))?.sides ?? []), regions[i]] });
    }),
  );
  const tagged = (holds, tagOf) => {
    const list = [...faces.values()].filter(({ sides }) => holds(sides));
    return { faces: Int32Array.from(list.flatMap(({ face }) => face)), tags: Int32Array.from(list, tagOf) };
  };
  return {
    dimension,
    points: Float64Array.from(points.flat()),
    cells: Int32Array.from(cells.flat()),
    regions: Int32Array.from(regions),
    boundary: tagged(
      (sides) => sides.length === 1,
      ({ sides }) => (sides[0] === 1 ? 1 : 2 ** 31 - 1),
    ),
    interfaces: tagged(
      (sides) => new Set(sides).size === 2,
      (_, i) => (i % 2 ? 0 : 9),
    ),
    names: { regions: {}, boundaries: {} },
  };
}
