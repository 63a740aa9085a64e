import { execFileSync } from 'node:child_process';
import { mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import * as meshloom from 'meshloom';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { projectFile, scratch } from '../support/files.js';

const words = (text) => text.trim().split(/\s+/).sort();

test('these values and types are public, and no others', () => {
  assert.equal(
    Object.keys(meshloom).sort(),
    words(`adapt checkGeometry checkMesh coarsen conformMesh convert delaunay EditableMesh generate hessianMetric improve
      insert interpolate meshFormats MeshloomError readGeometry readMesh readMetric readShapes readSizes writeFaults
      writeMesh writeView`),
  );
  const declarations = readFileSync(projectFile('dist/src/index.d.ts'), 'utf8');
  assert.not.match(declarations, /export (type )?\*/);
  assert.equal(
    [...declarations.matchAll(/export type \{(.*?)\}/gs)].flatMap(([, names]) => names.match(/\w+/g)).sort(),
    words(`AbortOptions AdaptOptions CellLayout CheckMeshOptions CoarsenOptions ConvertOptions DelaunayMesh EntityHandle
      EntityKind EntityMap EntitySet ErrorCode Faces Facet Faults Field FormatSummary GenerateOptions Geometry
      GeometryCheck HessianOptions ImproveOptions InsertOptions InterpolatedFields InterpolatedValues InterpolateOptions
      InterpolationReport LayerReport Mesh MeshCheck MeshEdit MeshResult Metric MetricReport Patch PeriodicLink
      PhaseReport PlanarGeometry PointLocation PointSet Progress QualityReport RawFaces RawLink RawMesh ReadMeshOptions
      RegionSeed RunOptions RunReport ScatteredData ShapeOffset Sizes SolidGeometry Source TagNames TagSize
      TemplateOption Unmet ViewOptions ViewReport WriteMeshOptions`),
  );
});

const PROGRAM = `
import { adapt, convert, EditableMesh, generate, improve, interpolate, MeshloomError, readGeometry, writeMesh } from 'meshloom';
import type { ErrorCode, GenerateOptions, Mesh, RunReport } from 'meshloom';

const options: GenerateOptions = { size: 0.1, sizes: (x, y) => x + y, onProgress: ({ fraction }) => fraction.toFixed() };
export const mesh: Mesh = await generate(await readGeometry('a.stl'), options);
export const report: RunReport = (await convert(mesh, { order: 2 })).report;
export const notes: string[] = await writeMesh('a.vtu', await adapt(mesh, { metric: { hessian: 'p', vertices: 9 } }));
export const values: Float64Array = (await interpolate({ dimension: 2, points: [0, 0], values: [1] }, mesh)).values;
mesh.fields = (await interpolate(mesh, [0, 0])).fields;
export const edges: (readonly number[])[] = new EditableMesh(mesh).adjacent('cell', 0, 'edge');
export const codeOf = (error: unknown): ErrorCode | undefined => (error instanceof MeshloomError ? error.code : undefined);

// @ts-expect-error An option of another function
await improve(mesh, { size: 1 });
// @ts-expect-error A mesh is no geometry
await generate(mesh);
// @ts-expect-error An edge is no number
new EditableMesh(mesh).has('edge', 1);
// @ts-expect-error Internal
mesh.source?.fileVertices;
`;

test('a strict program compiles against the declarations, and wrong calls do not', () => {
  const cwd = scratch({ 'program.mts': PROGRAM });
  mkdirSync(join(cwd, 'node_modules'));
  symlinkSync(projectFile('.'), join(cwd, 'node_modules/meshloom'));
  const flags = words('--strict --noEmit --declaration --skipLibCheck');
  const target = ['--module', 'nodenext', '--target', 'es2022', '--lib', 'es2022'];
  const types = ['--typeRoots', projectFile('node_modules/@types'), '--types', 'node'];
  const tsc = projectFile('node_modules/typescript/bin/tsc');
  try {
    execFileSync(process.execPath, [tsc, ...flags, ...target, ...types, 'program.mts'], { cwd, encoding: 'utf8' });
  } catch ({ stdout }) {
    assert.unreachable(stdout);
  }
});

test.run();
