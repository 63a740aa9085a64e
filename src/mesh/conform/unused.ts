import type { Field } from '../mesh.js';
import type { Draft } from './draft.js';
import type { Elements } from './elements.js';
import { renumberNodes } from './seams.js';
import { inSlices, type Work } from './slices.js';

/** Renumbers the vertices that cells use, in the draft and in `faces`, and drops the others. */
export function* dropUnusedVertices(draft: Draft, faces: Elements[]): Work {
  const { dimension, cells } = draft;
  const numbers = new Int32Array(draft.points.length / dimension).fill(-1);
  yield* inSlices(cells.nodes.length, (from, to) => {
    for (let i = from; i < to; i++) numbers[cells.nodes[i]] = 0;
  });
  let count = 0;
  for (let v = 0; v < numbers.length; v++) if (numbers[v] === 0) numbers[v] = count++;
  if (count === numbers.length) return;
  const unused = numbers.length - count - (draft.joined ?? 0);
  if (unused) draft.notes.push(`vertices that no cell uses, and were dropped: ${unused}`);
  yield* renumberNodes([cells, ...faces], numbers);
  draft.numbers = draft.numbers?.map((v) => numbers[v]) ?? numbers;
  const kept = ({ components, values }: Field): Field => {
    const fewer = new Float64Array(components * count);
    for (let v = 0; v < numbers.length; v++) {
      for (let k = 0; k < components && numbers[v] >= 0; k++)
        fewer[components * numbers[v] + k] = values[components * v + k];
    }
    return { components, values: fewer };
  };
  draft.points = kept({ components: dimension, values: draft.points }).values;
  draft.fields = Object.fromEntries(Object.entries(draft.fields).map(([name, field]) => [name, kept(field)]));
}
