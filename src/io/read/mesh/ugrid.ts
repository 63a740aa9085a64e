/** AFLR3's UGRID: text, or binary in either byte order, as a C stream or in Fortran's records. */
import { ordering, Vtk } from '../../../mesh/conform/shapes.js';
import type { RawMesh } from '../../../mesh/mesh.js';
import { UGRID_TYPES } from '../../element-types.js';
import { malformed } from '../../wording.js';
import { asText, type Input, type Reading, repeat, withoutGz } from '../reading.js';
import { Tokens } from '../tokens.js';
import { BinaryValues, LEAST_INTEGER, readCount, type Scalar, SCALARS, TextValues, type Values } from '../values.js';
import { Collector } from './collector.js';

const { int32, int64, float32, float64 } = SCALARS;
const TYPES = [...UGRID_TYPES.byCode.values()];
/** The infixes of binary files: l for little-endian, b for a stream or r for records, a real's size, l for long. */
const VARIANTS = ['b8l', 'r8', 'b8', 'r4', 'b4'].flatMap((variant) => [variant, `l${variant}`]);

interface Body {
  values: Values;
  integer: Scalar;
  real: Scalar;
  counts: number[];
}

export function* readUgrid({ path, bytes }: Input): Reading<RawMesh> {
  const mesh = new Collector(path, 1);
  // Some of the seven counts are small, so in binary they hold many zero bytes.
  const isText = !asText(bytes.subarray(0, 4096))
    .subarray(0, 7 * int32.size)
    .includes(0);
  const { values, integer, real, counts } = isText ? openText(path, bytes) : openBinary(path, bytes);
  yield* mesh.readPoints(values, real, counts[0]);
  const faceCount = counts[1] + counts[2];
  const faceTags: number[] = [];
  const readTag = (): number => values.integer(integer, 'a boundary tag', LEAST_INTEGER);
  for (const [i, type] of TYPES.entries()) {
    if (type.shape.kind === Vtk.Tetra) yield* repeat(faceCount, () => faceTags.push(readTag()));
    values.need(counts[i + 1], type.shape.name, type.shape.size, integer);
    yield* repeat(counts[i + 1], () => {
      mesh.readNodes(values, integer, type);
      mesh.add(type.shape, 0);
    });
  }
  // A planar grid goes on with a count of layer cells, which is 0, or straight with its boundary edges.
  const planar = counts.slice(3).every((count) => count === 0);
  const edge = ordering(Vtk.Line);
  let edgeCount = 0;
  while (planar && !edgeCount && values.bytesLeft > int32.size) edgeCount = readCount(values, integer, 'edges', 3);
  yield* repeat(edgeCount, () => {
    mesh.readNodes(values, integer, edge);
    mesh.add(edge.shape, readTag());
  });
  return mesh.toMesh((cells, faces) => (planar ? cells : faces).tags.set(faceTags));
}

function openText(path: string, bytes: Buffer): Body {
  const values = new TextValues(new Tokens(path, bytes));
  const counts = Array.from({ length: 7 }, () => values.integer(int32, 'one of the seven counts'));
  return { values, integer: int32, real: float64, counts };
}

/** The variant that the name gives, or else the one that accounts for most of the file. */
function openBinary(path: string, bytes: Buffer): Body {
  const named = /\.(\w+)\.ugrid$/.exec(withoutGz(path).toLowerCase())?.[1] ?? '';
  const bodies = (VARIANTS.includes(named) ? [named] : VARIANTS).map((variant) => {
    const records = variant.includes('r');
    const values = new BinaryValues(path, bytes, records ? 4 : 0, variant.startsWith('l'));
    const integer = variant.endsWith('l') ? int64 : int32;
    const real = variant.includes('8') ? float64 : float32;
    const counts = Array.from({ length: 7 }, () => values.anyNumber(integer));
    if (records) values.at += 8;
    const integers = TYPES.reduce((sum, { shape }, i) => sum + shape.size * counts[i + 1], counts[1] + counts[2]);
    const spare = values.bytesLeft - 3 * real.size * counts[0] - integer.size * integers;
    const plausible = counts[0] > 2 && counts.every((count) => count >= 0);
    return { values, integer, real, counts, spare: plausible ? spare : -1 };
  });
  const [best] = bodies.filter(({ spare }) => spare >= 0).sort((a, b) => a.spare - b.spare);
  if (best) return best;
  const reading = bodies.length > 1 ? 'in either byte order' : `read as ${named}`;
  throw malformed(path, `the file is too short for the counts in its header, ${reading}`);
}
