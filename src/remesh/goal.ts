/** What a surface is remeshed to. */
export interface Goal {
  /** For each sheet, how far the mesh may be from it. */
  tolerances: Float64Array;
  /** Upper limits on the edge length at places, each given as x, y, z and a triangle of the smooth surface near it. */
  sizesAt: (places: Float64Array, triangles: Int32Array) => ArrayLike<number>;
  /** The most that the size grows over a unit of distance. */
  slope: number;
  /** The size beside a narrow face or a short crease, in widths or lengths of that. */
  featureSize: number;
  /** For a solid: the size on a thin wall in thicknesses, and for each sheet the `Side`s that are inside. */
  walls?: { size: number; sides: Uint8Array };
  /** Told how many triangles the sizes call for, before they are made. It may throw. */
  expect?: (triangles: number) => void;
}
