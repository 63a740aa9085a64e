/** The public API. Whatever is not named here may change. */
export { MeshloomError } from './errors.js';
export { meshFormats } from './io/mesh-formats.js';
export { checkGeometry, checkMesh } from './pipeline/verbs/check.js';
export { conformMesh } from './pipeline/verbs/conform.js';
export {
  readGeometry,
  readMesh,
  readMetric,
  readShapes,
  readSizes,
  writeFaults,
  writeMesh,
} from './pipeline/verbs/files.js';
export { generate } from './pipeline/verbs/generate.js';
export { hessianMetric } from './pipeline/verbs/hessian-metric.js';
export { adapt, coarsen, convert, improve, insert } from './pipeline/verbs/meshes.js';
export { delaunay, interpolate } from './pipeline/verbs/points.js';
export { EditableMesh } from './query/editable-mesh.js';
export { writeView } from './view/write-view.js';

// Data
export type { ErrorCode, Faults } from './errors.js';
export type {
  Facet,
  Geometry,
  Patch,
  PlanarGeometry,
  RegionSeed,
  SolidGeometry,
  Source,
  TagNames,
} from './geometry/geometry.js';
export type { Metric, Sizes } from './geometry/sizes.js';
export type { DelaunayMesh, PointSet, ScatteredData } from './interpolate/data.js';
export type { FormatSummary } from './io/mesh-formats.js';
export type { CellLayout, Faces, Field, Mesh, PeriodicLink, RawFaces, RawLink, RawMesh } from './mesh/mesh.js';

// Options
export type { ReadMeshOptions } from './io/read-mesh.js';
export type { TemplateOption } from './io/template/load.js';
export type { WriteMeshOptions } from './io/write-mesh.js';
export type {
  AbortOptions,
  AdaptOptions,
  CheckMeshOptions,
  CoarsenOptions,
  ConvertOptions,
  GenerateOptions,
  HessianOptions,
  ImproveOptions,
  InsertOptions,
  InterpolateOptions,
  RunOptions,
  ShapeOffset,
} from './pipeline/options/options.js';
export type { ViewOptions, ViewReport } from './view/options.js';

// Results
export type {
  GeometryCheck,
  InterpolatedFields,
  InterpolatedValues,
  InterpolationReport,
  LayerReport,
  MeshCheck,
  MeshResult,
  MetricReport,
  PhaseReport,
  Progress,
  QualityReport,
  RunReport,
  TagSize,
  Unmet,
} from './pipeline/report.js';

// Queries
export type { MeshEdit } from './query/editable-mesh.js';
export type { EntityHandle, EntityKind, EntityMap, EntitySet } from './query/entities.js';
export type { PointLocation } from './query/finder.js';
