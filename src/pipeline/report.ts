import type { DelaunayMesh } from '../interpolate/data.js';
import type { Field, Mesh } from '../mesh/mesh.js';
import type { Distribution } from '../quality/measures.js';

/** The time and the scheduler's counts for one phase. */
export interface PhaseReport {
  name: string;
  seconds: number;
  /** The part of `seconds` spent in rounds that were open to every thread. */
  parallelSeconds: number;
  /** The rest of `seconds`. */
  serialSeconds: number;
  rounds: number;
  /** Operations put aside because another thread held a vertex. */
  conflicts: number;
  /** Items that had to wait for a later round. */
  deferred: number;
}

/** A target that some cells miss. */
export interface Unmet {
  target: 'angle' | 'size';
  /** The least angle in degrees, or the size, that was aimed for. */
  wanted: number;
  cells: number;
  /** The worst cells, worst first: the centre of each, and its least angle or longest edge. */
  worst: { at: number[]; value: number }[];
  /** Why, as a clause for the user. */
  reason: string;
  /** For the angle: those of `cells` that the input's own sharp angles keep from the target. */
  forced?: number;
  /** With `forced`: the least angle among all other cells. */
  leastUnforced?: number;
}

/** The distribution of a quality measure at several stages of a run. */
export interface QualityReport {
  name: string;
  /** The bins divide the range from 0 to `top` evenly. */
  top: number;
  /** In order; the last is of the finished mesh. */
  evaluations: (Distribution & { label: string })[];
}

/** What the layers on the walls came to. */
export interface LayerReport {
  firstHeight: number;
  growth: number;
  /** The fewest and the most layers on a wall vertex. */
  fewest: number;
  most: number;
  /** Counted as triangles. */
  cells: number;
  /** The edges of the walls, once for each meshed side, and those whose first cell is not within 5% of `firstHeight`. */
  wallEdges: number;
  missed: number;
}

/** How well the edges fit a metric. */
export interface MetricReport {
  /** The share of the edges that are from 0.7 to 1.42 long. */
  inRange: number;
  shortest: number;
  longest: number;
  /** The greatest ratio of the two sizes at a vertex. */
  stretching: number;
}

/** What a run made and how long it took. Angles are in degrees, and dihedral in 3D. */
export interface RunReport {
  dimension: 2 | 3;
  cells: number;
  /** The number of cells of each kind, if they were merged, curved or extruded. `angles` is from before that. */
  kinds?: Record<string, number>;
  vertices: number;
  boundaryFaces: number;
  /** As asked for. */
  threads: number;
  /** The threads that took part. A short job stays on one, and threads beyond the cores join only as a job goes on. */
  threadsUsed: number;
  seconds: number;
  phases: PhaseReport[];
  angles: {
    least: number;
    greatest: number;
    /** Entry i counts the cells whose least angle is from 5i up to 5i + 5 degrees. */
    histogram: number[];
  };
  unmet: Unmet[];
  /** Present if a `measure` was asked for. */
  quality?: QualityReport;
  /** Present with `layers`. `angles`, `unmet` and `quality` are then of the triangles outside the layers. */
  layers?: LayerReport;
  /** Present with a `metric`. `angles` are then measured in it too. */
  metric?: MetricReport;
  /** With `keepBoundary`, the points that had to be added to the boundary. */
  addedPoints: number[][];
  /** What was mended, renumbered or left out, in sentences for the user. */
  notes: string[];
}

/** A mesh with the report of the run that made it. */
export interface MeshResult extends Mesh {
  report: RunReport;
}

export interface Progress {
  phase: string;
  /** Cells so far. */
  cells: number;
  /** An estimate from 0 to 1 for the whole call. It never falls. */
  fraction: number;
}

export interface InterpolationReport extends Pick<
  RunReport,
  'dimension' | 'cells' | 'threads' | 'threadsUsed' | 'seconds' | 'phases'
> {
  points: number;
  targets: number;
  /** The dimension that the data fills: 2 for points in a plane, 1 on a line, 0 in one place. */
  span: number;
  /** Data points in the same place as an earlier one, and those of them whose values differ from that one's. */
  duplicates: number;
  conflicts: number;
  /** Targets outside the data, and the one that is farthest from it. */
  outside: number;
  farthest?: { target: number; at: number[]; distance: number };
  notes: string[];
}

interface Interpolated {
  /** 1 for each target that lies outside the convex hull of scattered data, or outside the cells of a mesh. */
  outside: Uint8Array;
  report: InterpolationReport;
}

/** Scattered data at the targets: `components` values for each. */
export interface InterpolatedValues extends Interpolated, Field {
  /** The Delaunay mesh with the data as a field, if it was asked for and the data fills its space. */
  mesh?: DelaunayMesh;
}

/** A mesh's fields at the targets, ready to be the `fields` of a target mesh. */
export interface InterpolatedFields extends Interpolated {
  mesh?: undefined;
  fields: Record<string, Field>;
}

/** What `checkGeometry` finds in a valid geometry. */
export interface GeometryCheck {
  dimension: 2 | 3;
  /** The region tags that a mesh would have, in order. */
  regions: number[];
  /** The tags of its boundary and its tagged interfaces, in order. */
  tags: number[];
  /** 3D: the volume of each region. */
  volumes?: Record<number, number>;
  /** What was mended or renumbered. */
  notes: string[];
}

/** The cells or faces that have one tag. */
export interface TagSize {
  tag: number;
  name?: string;
  count: number;
  /** Their length, area or volume together. */
  size: number;
}

/** What `checkMesh` finds in a valid mesh. */
export interface MeshCheck extends Pick<
  RunReport,
  'dimension' | 'cells' | 'vertices' | 'boundaryFaces' | 'quality' | 'notes'
> {
  /** The number of cells of each kind, such as `triangles`. */
  kinds: Record<string, number>;
  regions: TagSize[];
  boundaries: TagSize[];
  /** Tag 0 stands for the faces between regions that have none. */
  interfaces: TagSize[];
  /** The area or volume of the smallest cell and of the largest. */
  cellSizes: { least: number; greatest: number };
  /** `greatestHistogram` counts cells by their greatest angle. */
  angles: RunReport['angles'] & { greatestHistogram: number[] };
  /** The cells with the least angles, worst first: the centre of each, and that angle. */
  worst: { at: number[]; value: number; region: number }[];
  /** The names of the fields on its vertices. */
  fields: string[];
}
