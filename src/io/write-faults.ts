import { extname } from 'node:path';
import { type Faults, MeshloomError } from '../errors.js';
import { type Chunks, writeWhole } from './files.js';

const [VTK_LINE, VTK_TRIANGLE] = [3, 5];

function rows(values: Float64Array | Int32Array, width: number, lead = ''): string[] {
  return Array.from({ length: values.length / width }, (_, i) => {
    return `${lead}${values.subarray(width * i, width * (i + 1)).join(' ')}\n`;
  });
}

/** VTK's legacy text format, in which a user can also read the coordinates. */
function faultChunks({ points, triangles, edges }: Faults): Chunks {
  const [triangleCount, edgeCount] = [triangles.length / 3, edges.length / 2];
  const count = triangleCount + edgeCount;
  return [
    '# vtk DataFile Version 3.0\nFaults in a geometry\nASCII\nDATASET UNSTRUCTURED_GRID\n',
    `POINTS ${points.length / 3} double\n`,
    rows(points, 3).join(''),
    `CELLS ${count} ${count + triangles.length + edges.length}\n`,
    rows(triangles, 3, '3 ').join(''),
    rows(edges, 2, '2 ').join(''),
    `CELL_TYPES ${count}\n`,
    `${VTK_TRIANGLE}\n`.repeat(triangleCount),
    `${VTK_LINE}\n`.repeat(edgeCount),
  ];
}

export function checkFaultsSuffix(path: string): void {
  if (extname(path).toLowerCase() === '.vtk') return;
  throw new MeshloomError('UNKNOWN_FORMAT', `${path}: faults are written to a file with the suffix .vtk`);
}

/** Writes the `faults` of a refused geometry to a `.vtk` file, for a viewer to show over the model. */
export async function writeFaults(
  path: string,
  faults: Faults,
  { signal }: { signal?: AbortSignal } = {},
): Promise<void> {
  checkFaultsSuffix(path);
  await writeWhole(path, faultChunks(faults), signal);
}
