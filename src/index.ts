export { type ErrorCode, type Faults, MeshloomError } from './errors.js';
export type * from './geometry/geometry.js';
export type { Metric, Sizes } from './geometry/sizes.js';
export { type FormatSummary, meshFormats } from './io/mesh-formats.js';
export { readGeometry } from './io/read-geometry.js';
export { readMesh, type ReadOptions } from './io/read-mesh.js';
export { readMetric } from './io/read-metric.js';
export { readShapes } from './io/read-shapes.js';
export { readSizes } from './io/read-sizes.js';
export type { TemplateOption } from './io/template/load.js';
export { writeFaults } from './io/write-faults.js';
export { writeMesh, type WriteOptions } from './io/write-mesh.js';
export { conformMesh } from './mesh/conform/conform.js';
export type * from './mesh/mesh.js';
export { checkGeometry, checkMesh } from './pipeline/verbs/check.js';
export { generate } from './pipeline/verbs/generate.js';
export { hessianMetric, type HessianOptions } from './pipeline/verbs/hessian-metric.js';
export { adapt, coarsen, convert, improve, insert } from './pipeline/verbs/meshes.js';
export type {
  AdaptOptions,
  CellOptions,
  CoarsenOptions,
  ConvertOptions,
  GenerateOptions,
  ImproveOptions,
  InsertOptions,
  Offset,
  RunOptions,
  SizeOptions,
} from './pipeline/options/options.js';
export {
  delaunay,
  type DelaunayMesh,
  interpolate,
  type InterpolateOptions,
  type Interpolation,
  type InterpolationReport,
  type PointSet,
  type ScatteredData,
} from './pipeline/verbs/points.js';
export type * from './pipeline/report.js';
export { type Edit, EditableMesh } from './query/editable-mesh.js';
export type { EntityMap, EntitySet, Handle, Kind } from './query/entities.js';
export type { Location } from './query/finder.js';
export type { ViewOptions, ViewReport } from './view/options.js';
export { writeView } from './view/write-view.js';
