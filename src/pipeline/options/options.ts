/** The options of the library's functions. `settings.ts` checks them. */
import type { Geometry } from '../../geometry/geometry.js';
import type { Metric, Sizes } from '../../geometry/sizes.js';
import type { Progress } from '../report.js';

/** Every asynchronous function takes these. */
export interface AbortOptions {
  /** When it fires, the call rejects with `ABORTED`. */
  signal?: AbortSignal;
}

/** Every function that makes a mesh or interpolates takes these. */
export interface RunOptions extends AbortOptions {
  /** Threads that work at once. Default: the cores available. */
  threads?: number;
  onProgress?: (progress: Progress) => void;
}

/** What the finished triangles or tetrahedra are turned into. */
export interface CellOptions extends RunOptions {
  /** 2 puts a node in the middle of each edge. Default 1. */
  order?: 1 | 2;
  /** 2D: merge triangles in pairs, where that gives good, convex quadrilaterals. */
  quads?: boolean;
  /** 2D: make a 3D mesh of this thickness, one cell deep. */
  extrude?: number;
}

export interface ConvertOptions extends CellOptions {
  /** The geometry that the mesh was made from, for second-order nodes to lie on. */
  geometry?: Geometry;
  /** A boundary that bends by less than this many degrees is smooth there. */
  featureAngle?: number;
}

export interface ImproveOptions extends CellOptions {
  /** Least angle to aim for, in degrees; dihedral in 3D. Default 30 in 2D and for `improve`; otherwise, and in a metric, 20. */
  minAngle?: number;
  /** Improve by exactly these steps, such as `wsmf5r`, rather than until `minAngle` is met. */
  script?: string;
  /** Add no point to the boundary that a valid mesh does not need, and move none. */
  keepBoundary?: boolean;
  /** 2D: the zone around a boundary edge that interior points stay out of. Default `lens`. */
  encroachment?: 'lens' | 'circle';
  /**
   * 3D: facets within this many degrees of a plane count as coplanar. By default 0.1 for a tessellated surface,
   * while polygons keep their shape exactly.
   */
  surfaceAngle?: number;
  /** 3D: let improvement remove edges as well as swap faces. Default true. */
  edgeRemoval?: boolean;
  /** Fail with `LIMIT_REACHED` rather than make more cells. Default: what memory holds. */
  maxCells?: number;
  /** Number vertices and cells by reverse Cuthill-McKee. Default true. */
  renumber?: boolean;
  /** Give the same mesh on every run and at every thread count: in the same order too, unless `renumber` is off. */
  reproducible?: boolean;
  /** The number of a quality measure, to be evaluated along the way for `report.quality`. */
  measure?: number;
}

export interface SizeOptions extends ImproveOptions {
  /** The length scale changes by at most d / grading over a distance d. At least 1, the default; 6 with `layers`. */
  grading?: number;
  /** Upper limit on the length scale: where it rules, edges are this long on average. */
  size?: number;
  /** 2D: lower limit on the length scale. */
  minSize?: number;
  sizes?: Sizes;
  /** Upper limits on the length scale at the boundary, by tag. */
  tagSizes?: Record<number, number>;
  /** Upper limits on the length scale, by region. */
  regionSizes?: Record<number, number>;
  /** A boundary that bends by less than this many degrees is smooth there. */
  featureAngle?: number;
}

export interface GenerateOptions extends SizeOptions {
  /** Cells across a feature of the geometry. Default 1. */
  resolution?: number;
  /** 3D: treat neighbouring coplanar facets with the same tags as one face. Default true. */
  mergeFacets?: boolean;
  /** 3D: take the surface for a sample of a smooth one with creases, and sample that anew. */
  remesh?: boolean;
  /** With `remesh`: how far the new surface may lie from the smooth one, as a share of the model's diagonal. */
  tolerance?: number;
  /** As `tolerance`, but a length. */
  absoluteTolerance?: number;
  /** 2D: the tags of the walls that get layers of stretched cells. */
  layers?: number[];
  /** The thickness of the layer at the wall. Default 2e-5 of the walls' extent. */
  firstHeight?: number;
  /** The thickness of each layer over that of the one before. Default 1.2. */
  growth?: number;
  /** The most layers. Default 300; a column stops sooner once its cells are about square. */
  layerCount?: number;
  /** 2D: pairs of boundary tags whose vertices must match under a translation or a rotation. */
  periodic?: [number, number][];
}

export interface AdaptOptions extends SizeOptions {
  /** Divide the present lengths of the edges by this. Default 1. */
  resolution?: number;
  /** The geometry that the mesh was made from, for new boundary vertices to lie on. */
  geometry?: Geometry;
  /** 2D: adapt to a metric, in place of sizes. */
  metric?: Metric;
}

export interface CoarsenOptions extends Omit<ImproveOptions, 'encroachment'> {
  /** The geometry that the mesh was made from, for the boundary vertices to lie on. */
  geometry?: Geometry;
  /** Coarsen layers of stretched cells across their thickness, so that their aspect ratio falls. */
  directional?: boolean;
  /** A boundary that bends by more than this many degrees has an apex or a fold there, which stays. */
  featureAngle?: number;
}

/** `count` copies of a shape, each moved from the one before by a vector, or by a distance along the normals. */
export interface ShapeOffset {
  shape: number;
  by: number | number[];
  count: number;
}

export interface InsertOptions extends ImproveOptions {
  /** The tag of the first shape's faces; later shapes count on from it. Default: above all the mesh's. */
  tag?: number;
  /** 2D: keep the stretching of the cells around the curves. */
  anisotropic?: boolean;
  /** 2D: sample the curves where the lines of a quasi-structured mesh cross them. */
  quasiStructured?: boolean;
  offsets?: ShapeOffset[];
  /** Pairs of shapes, counted from 0: the second gets the first one's vertices and faces, projected onto it. */
  projections?: [from: number, to: number][];
  /** A shape that bends by less than this many degrees is smooth there. */
  featureAngle?: number;
}

export interface InterpolateOptions extends RunOptions {
  /** What a target outside the data gets: the value at the `nearest` point inside (the default), or `nan`. */
  outside?: 'nearest' | 'nan';
  /** Also return the Delaunay mesh of scattered data. */
  mesh?: boolean;
}

export interface CheckMeshOptions extends AbortOptions {
  /** The number of a quality measure, to be evaluated for `quality`. */
  measure?: number;
}

export interface HessianOptions extends AbortOptions {
  /** The name of a scalar field on the mesh's vertices. */
  hessian: string;
  /** About how many vertices a mesh that fits the metric is to have. */
  vertices: number;
}

export type AnyOptions = GenerateOptions & AdaptOptions & CoarsenOptions & InsertOptions;
export type OptionName = Exclude<keyof AnyOptions, 'signal' | 'onProgress'>;
