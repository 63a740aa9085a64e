/** A vertex, an edge, a triangle or a tetrahedron, as the list of its vertices. */
export type Simplex = readonly number[];

export const ascending = (vertices: Iterable<number>): number[] => [...vertices].sort((a, b) => a - b);

/** The same for every order of the vertices. */
export const keyOf = (simplex: Simplex): string => ascending(simplex).join();
export const simplexOfKey = (key: string): number[] => key.split(',').map(Number);

export const holds = (simplex: Simplex, part: Simplex): boolean => part.every((v) => simplex.includes(v));
export const without = (simplex: Simplex, part: Simplex): number[] => simplex.filter((v) => !part.includes(v));

/** With `to` in the place of `from`, which keeps the orientation if both lie on one side of the rest. */
export const renamed = (simplex: Simplex, from: number, to: number): number[] =>
  simplex.map((v) => (v === from ? to : v));

/** Every choice of `size` of the vertices, in their order. */
export function partsOf(simplex: Simplex, size: number): number[][] {
  if (size === 0) return [[]];
  return simplex.flatMap((v, i) => partsOf(simplex.slice(i + 1), size - 1).map((rest) => [v, ...rest]));
}

/** Each simplex once, with its vertices in rising order. */
export function distinct(simplices: Simplex[]): number[][] {
  return [...new Map(simplices.map(ascending).map((simplex) => [simplex.join(), simplex])).values()];
}
