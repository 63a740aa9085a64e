/** From a mesh as a file or a program gives it to a valid one. */
import type { Source } from '../../geometry/geometry.js';
import type { Mesh, RawMesh } from '../mesh.js';
import { withLinks } from '../periodic.js';
import { type Adjacency, matchFaces } from './adjacency.js';
import { cornersOf, type Draft, numberOf, placeOf, refuseCells, refuseTwins } from './draft.js';
import { collectFaces, markSides } from './faces.js';
import { removeFlatCells } from './flat-cells.js';
import { intake } from './intake.js';
import { orient } from './orient.js';
import { closeSeams, reportCracks } from './seams.js';
import { atOnce, type Work } from './slices.js';
import { dropUnusedVertices } from './unused.js';

/**
 * Makes a mesh valid, or refuses it with the place. The cells come out positively oriented, every vertex is used, and
 * every outer face has a positive tag. `source.notes` says what was mended. The argument is left as it is.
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
    draft.notes.push(`cells that were inside out, and were turned round: ${winding.turned} of ${draft.cells.count}`);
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

  const { dimension, points, cells, names, fields, source, notes } = draft;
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
    source: { file: source?.file ?? '', notes, ...vertexNumbers(draft) },
  };
  return withLinks(mesh, raw.periodic, (tags) => {
    notes.push(`the sides ${tags} do not match face for face, so their periodic link was dropped`);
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
