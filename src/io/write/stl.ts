/** A mesh's outer boundary as STL. In text, each tag is a named solid. */
import { ElementList, type Elements, facesOf } from '../../mesh/conform/elements.js';
import { simplexOf } from '../../mesh/conform/shapes.js';
import type { Mesh } from '../../mesh/mesh.js';
import type { Chunks } from '../files.js';
import { groupNames, tagsOf } from '../group-names.js';
import type { Writer } from '../mesh-formats.js';
import { groupsOf } from './blocks.js';

const [TITLE_BYTES, RECORD_BYTES, RECORDS_AT_A_TIME] = [80, 50, 1 << 12];
const SECOND_HALF = Uint8Array.of(0, 2, 3);

export const stlWriter =
  (binary: boolean): Writer =>
  (mesh, notes) => {
    const faces = facesOf(mesh, mesh.boundary);
    const list = new ElementList(2);
    faces.tags.forEach((tag, face) => {
      list.add(simplexOf(2), tag, faces.nodes, faces.start(face));
      if (faces.shape(face).corners === 4) list.add(simplexOf(2), tag, faces.nodes, faces.start(face), SECOND_HALF);
    });
    notes.push(`the format holds only the outer boundary${binary ? ', in single precision and without tags' : ''}`);
    return (binary ? asBinary : asText)(mesh, list.finish());
  };

/** A triangle's unit normal, then its corners. */
function vectorsOf({ points }: Mesh, triangles: Elements, t: number): number[][] {
  const [a, b, c] = Array.from(triangles.nodesOf(t), (v) => [points[3 * v], points[3 * v + 1], points[3 * v + 2]]);
  const cross = (i: number, j: number): number => (b[i] - a[i]) * (c[j] - a[j]) - (b[j] - a[j]) * (c[i] - a[i]);
  const normal = [cross(1, 2), cross(2, 0), cross(0, 1)];
  const length = Math.hypot(...normal) || 1;
  return [normal.map((x) => x / length), a, b, c];
}

function* asText(mesh: Mesh, triangles: Elements): Chunks {
  const names = groupNames(tagsOf(triangles), mesh.names.boundaries, 'boundary', new Set());
  const facet = (t: number): string => {
    const [normal, a, b, c] = vectorsOf(mesh, triangles, t).map((vector) => vector.join(' '));
    return `facet normal ${normal}\nouter loop\nvertex ${a}\nvertex ${b}\nvertex ${c}\nendloop\nendfacet\n`;
  };
  for (const { tag, members } of groupsOf(triangles, 'tag')) {
    yield `solid ${names.get(tag)}\n`;
    for (let from = 0; from < members.length; from += RECORDS_AT_A_TIME) {
      yield Array.from(members.subarray(from, from + RECORDS_AT_A_TIME), facet).join('');
    }
    yield `endsolid ${names.get(tag)}\n`;
  }
}

function* asBinary(mesh: Mesh, triangles: Elements): Chunks {
  const header = Buffer.alloc(TITLE_BYTES + 4);
  header.writeUInt32LE(triangles.count, TITLE_BYTES);
  yield header;
  for (let from = 0; from < triangles.count; from += RECORDS_AT_A_TIME) {
    const count = Math.min(RECORDS_AT_A_TIME, triangles.count - from);
    const chunk = Buffer.alloc(RECORD_BYTES * count);
    for (let i = 0; i < count; i++) {
      vectorsOf(mesh, triangles, from + i)
        .flat()
        .forEach((x, k) => chunk.writeFloatLE(x, RECORD_BYTES * i + 4 * k));
    }
    yield chunk;
  }
}
