/** FreeFEM's own .msh: three counts, then vertices, cells and boundary faces, each with a label. */
import { ordering, simplexOf } from '../../../mesh/conform/shapes.js';
import type { RawMesh } from '../../../mesh/mesh.js';
import { type Input, type Reading, repeat } from '../reading.js';
import { unreadNote } from '../records.js';
import { Tokens } from '../tokens.js';
import { LEAST_INTEGER, SCALARS, TextValues } from '../values.js';
import { Collector } from './collector.js';

export function* readFreeFem({ path, bytes }: Input): Reading<RawMesh> {
  const tokens = new Tokens(path, bytes);
  const values = new TextValues(tokens);
  const mesh = new Collector(path, 1);
  const [vertices, ...counts] = ['vertices', 'cells', 'faces'].map((what) => tokens.count(what, 0, 3));
  mesh.width = tokens.wordsOnLine === 3 ? 2 : 3;
  yield* mesh.readPoints(values, SCALARS.float64, vertices, () => values.skip());
  for (const [i, count] of counts.entries()) {
    const type = ordering(simplexOf(mesh.width - i).kind);
    yield* repeat(count, () => {
      mesh.readNodes(values, SCALARS.int32, type);
      mesh.add(type.shape, tokens.integer('a label', LEAST_INTEGER));
    });
  }
  if (!tokens.done) mesh.notes.push(unreadNote(tokens));
  return mesh.toMesh();
}
