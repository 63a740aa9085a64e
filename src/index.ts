export { type ErrorCode, type Faults, MeshloomError } from './errors.js';
export type * from './geometry/geometry.js';
export { readGeometry } from './io/read-geometry.js';
export { writeMesh } from './io/write-mesh.js';
export type * from './mesh/mesh.js';
export { generate } from './pipeline/generate.js';
export type { GenerateOptions, RunOptions } from './pipeline/options.js';
export type * from './pipeline/report.js';
