/** From a mesh as a file or a program gives it to a valid one. */
import type { Source } from '../../geometry/geometry.js';
import type { Field, Mesh, RawMesh } from '../mesh.js';
import { withLinks } from '../periodic.js';
import { type Adjacency, matchFaces, NO_SIDE } from './adjacency.js';
import { cornersOf, type Draft, numberOf, placeOf, refuseCells, refuseTwins, UNTAGGED } from './draft.js';
import { ElementList, type Elements } from './elements.js';
import { removeFlatCells } from './flat-cells.js';
import { intake } from './intake.js';
import { orient } from './orient.js';
import { closeSeams, renumberNodes, reportCracks } from './seams.js';
import { atOnce, inSlices, type Work } from './slices.js';

/**
 * Makes a mesh valid, or refuses it with the place. The cells come out positively oriented, every vertex is used, and
 * every outer face has a positive tag. `source.warnings` says what was mended. The argument is left as it is.
 */
export function conformMesh(raw: RawMesh): Mesh {
  return atOnce(conforming(raw));
}

/** `conformMesh`, with pauses. */
export function* conforming(raw: RawMesh): Work<Mesh> {
  const draft = yield* intake(raw);
  let adjacency = yield* connect(draft);
  let winding = yield* orient(draft, adjacency);
  if (winding.turned) {
    draft.warnings.push(`cells that were inside out, and were turned round: ${winding.turned} of ${draft.cells.count}`);
    adjacency = yield* connect(draft);
  }
  if (yield* closeSeams(draft, adjacency, winding.parts)) {
    // Parts that overlap now show as folds.
    winding = yield* orient(draft, yield* connect(draft));
    adjacency = yield* connect(draft);
  }
  const { flat } = winding;
  let marks = markSides(draft, adjacency);
  if (flat.length) {
    yield* removeFlatCells(draft, adjacency, marks, flat);
    adjacency = yield* connect(draft);
    marks = markSides(draft, adjacency);
  }
  const [outer, inner] = yield* collectFaces(draft, adjacency, marks);
  yield* reportCracks(draft, outer);
  yield* dropUnusedVertices(draft, [outer, inner]);

  const { dimension, points, cells, names, fields, source, warnings } = draft;
  const mesh = {
    dimension,
    points,
    cells: cells.nodes,
    ...(cells.layout && { layout: cells.layout }),
    regions: cells.tags,
    boundary: outer.toFaces(),
    interfaces: inner.toFaces(),
    names,
    ...(Object.keys(fields).length > 0 && { fields }),
    source: { file: source?.file ?? '', warnings, ...vertexNumbers(draft) },
  };
  return withLinks(mesh, raw.periodic, (tags) => {
    warnings.push(`the sides ${tags} do not match face for face, so their periodic link was dropped`);
  });
}

function vertexNumbers({ numbers, source }: Draft): Pick<Source, 'fileVertices' | 'givenVertices'> {
  const earlier = source?.fileVertices;
  if (!numbers) return earlier ? { fileVertices: earlier } : {};
  return { fileVertices: earlier?.map((v) => (v < 0 ? v : numbers[v])) ?? numbers, givenVertices: numbers };
}

function* connect(draft: Draft): Work<Adjacency> {
  const adjacency = yield* matchFaces(draft.points.length / draft.dimension, draft.cells, draft.listed);
  const { crowded } = adjacency;
  if (!crowded) return adjacency;
  refuseTwins(draft, crowded);
  const shared = crowded.map((cell) => cornersOf(draft, cell)).reduce((a, b) => a.filter((v) => b.includes(v)));
  const [a, b, c] = crowded.map((cell) => numberOf(draft.source, cell));
  const face = `${draft.dimension === 2 ? 'edge' : 'face'} at ${placeOf(draft, shared)}`;
  refuseCells(draft, crowded, `the mesh is tangled: cells ${a}, ${b} and ${c} share the ${face}`);
}

/** The tag of each side of each cell, or 0. */
function markSides(draft: Draft, { across, owners }: Adjacency): Int32Array {
  const { listed, warnings } = draft;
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
      warnings.push(`${what}: ${faces.length}, the first at ${placeOf(draft, [...listed.nodesOf(faces[0])])}`);
  };
  report('tagged faces that belong to no cell, and were dropped', strays);
  report('faces that have several tags, and keep the first', clashes);
  return marks;
}

function* collectFaces(draft: Draft, { stride, across }: Adjacency, marks: Int32Array): Work<Elements[]> {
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
    draft.warnings.push(`outer faces that had no tag, and now have tag ${spare}: ${untagged} of ${outer.count}`);
  return [outer.finish(), inner.finish()];
}

function* dropUnusedVertices(draft: Draft, faces: Elements[]): Work {
  const { dimension, cells } = draft;
  const numbers = new Int32Array(draft.points.length / dimension).fill(-1);
  yield* inSlices(cells.nodes.length, (from, to) => {
    for (let i = from; i < to; i++) numbers[cells.nodes[i]] = 0;
  });
  let count = 0;
  for (let v = 0; v < numbers.length; v++) if (numbers[v] === 0) numbers[v] = count++;
  if (count === numbers.length) return;
  const unused = numbers.length - count - (draft.joined ?? 0);
  if (unused) draft.warnings.push(`vertices that no cell uses, and were dropped: ${unused}`);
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
