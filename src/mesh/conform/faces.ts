/** From the faces that a mesh lists to those that it has: its outer boundary, and its inner ones. */
import { type Adjacency, NO_SIDE } from './adjacency.js';
import { type Draft, placeOf, UNTAGGED } from './draft.js';
import { ElementList, type Elements } from './elements.js';
import { inSlices, type Work } from './slices.js';

/** The tag of each side of each cell, or 0. */
export function markSides(draft: Draft, { across, owners }: Adjacency): Int32Array {
  const { listed, notes } = draft;
  const marks = new Int32Array(across.length);
  const strays: number[] = [];
  const clashes: number[] = [];
  owners.forEach((side, face) => {
    const tag = listed.tags[face];
    if (side === NO_SIDE) strays.push(face);
    else if (marks[side] <= 0) marks[side] = marks[across[side] === NO_SIDE ? side : across[side]] = tag;
    else if (tag !== UNTAGGED && tag !== marks[side]) clashes.push(face);
  });
  const report = (what: string, faces: number[]): void => {
    if (faces.length)
      notes.push(`${what}: ${faces.length}, the first at ${placeOf(draft, [...listed.nodesOf(faces[0])])}`);
  };
  report('tagged faces that belong to no cell, and were dropped', strays);
  report('faces that have several tags, and keep the first', clashes);
  return marks;
}

/** The outer faces, and the inner ones that are marked or part two regions. */
export function* collectFaces(draft: Draft, { stride, across }: Adjacency, marks: Int32Array): Work<Elements[]> {
  const { cells, listed, names } = draft;
  const used = new Set(listed.tags);
  let spare = 1;
  while (used.has(spare) || spare in names.boundaries) spare++;
  let untagged = 0;
  const [outer, inner] = [0, 1].map(() => new ElementList(draft.dimension - 1));
  yield* inSlices(cells.count, (from, to) => {
    for (let cell = from; cell < to; cell++) {
      const { sides } = cells.shape(cell);
      for (let k = 0, side = stride * cell; k < sides.length; k++, side++) {
        const tag = Math.max(marks[side], 0);
        if (across[side] === NO_SIDE) {
          outer.add(sides[k].shape, tag || spare, cells.nodes, cells.start(cell), sides[k].nodes);
          if (!tag) untagged++;
        } else if (
          across[side] > side &&
          (marks[side] || cells.tags[cell] !== cells.tags[(across[side] / stride) | 0])
        ) {
          inner.add(sides[k].shape, tag, cells.nodes, cells.start(cell), sides[k].nodes);
        }
      }
    }
  });
  if (untagged)
    draft.notes.push(`outer faces that had no tag, and now have tag ${spare}: ${untagged} of ${outer.count}`);
  return [outer.finish(), inner.finish()];
}
