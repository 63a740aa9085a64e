export { type ErrorCode, type Faults, MeshloomError } from './errors.js';
export type * from './geometry/geometry.js';
export { type FormatSummary, meshFormats } from './io/mesh-formats.js';
export { readGeometry } from './io/read-geometry.js';
export { readMesh, type ReadOptions } from './io/read-mesh.js';
export { readShapes } from './io/read-shapes.js';
export { readSizes } from './io/read-sizes.js';
export type { TemplateOption } from './io/template/load.js';
export { writeFaults } from './io/write-faults.js';
export { writeMesh, type WriteOptions } from './io/write-mesh.js';
export { conformMesh } from './mesh/conform/conform.js';
export type * from './mesh/mesh.js';
export { checkGeometry, checkMesh } from './pipeline/check.js';
export { generate } from './pipeline/generate.js';
export { adapt, coarsen, convert, improve, insert } from './pipeline/mesh-verbs.js';
export type {
  AdaptOptions,
  CellOptions,
  CoarsenOptions,
  ConvertOptions,
  GenerateOptions,
  ImproveOptions,
  InsertOptions,
  Metric,
  Offset,
  RunOptions,
  SizeOptions,
  Sizes,
} from './pipeline/options.js';
export * from './pipeline/point-verbs.js';
export * from './query/index.js';
export * from './view/index.js';
export * from './metric/index.js';
export type * from './pipeline/report.js';
