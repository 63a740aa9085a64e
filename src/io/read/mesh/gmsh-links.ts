/** The section $Periodic of an MSH file, which links entities, as links between tags. */
import { type Transform, transformTaking } from '../../../geometry/transform.js';
import type { RawLink } from '../../../mesh/mesh.js';
import { type Reading, repeat } from '../reading.js';
import { LEAST_INTEGER, readCount, SCALARS, TextValues, type Values } from '../values.js';
import type { MshFile } from './gmsh-file.js';

const { int32, float64 } = SCALARS;

export interface EntityLink {
  dimension: number;
  /** The master, then its image. */
  entities: number[];
  transform?: Transform;
  /** The places of the first and the last pair of nodes, each as master and image. */
  samples: number[][][];
}

/** Adds to `links`. In version 2 the section is text in a binary file too. */
export function readLinks(file: MshFile, links: EntityLink[]): Reading {
  const read = (values: Values): Reading => readRecords(file, values, links);
  return file.version === 2 ? read(new TextValues(file.tokens)) : file.body(read);
}

function* readRecords(file: MshFile, values: Values, links: EntityLink[]): Reading {
  const { tokens, size } = file;
  for (let left = readCount(values, size, 'periodic links', 2); left > 0; left--) {
    const dimension = values.integer(int32, 'a dimension', 0, 3);
    const entities = [0, 1].map(() => Math.abs(values.integer(int32, 'an entity', LEAST_INTEGER))).reverse();
    const length = file.version === 2 ? 16 * +tokens.accept('affine') : readCount(values, size, 'matrix entries', 1);
    const matrix = Array.from({ length }, () => values.number(float64, 'an entry of a matrix'));
    const count = readCount(values, size, 'pairs of nodes', 2);
    const samples: number[][][] = [];
    yield* repeat(count, (i) => {
      // Gmsh also lists nodes that it did not save.
      const nodes = [0, 1].map(() => file.numbering.indexOf(values.integer(size, 'the number of a node')));
      if (length === 16 || nodes.some((v) => v < 0) || (samples.length && i + 1 < count)) return;
      samples.push(nodes.reverse().map((v) => [...file.mesh.points.subarray(3 * v, 3 * v + 3)]));
    });
    links.push({ dimension, entities, samples, transform: length === 16 ? matrix : undefined });
  }
}

/**
 * One link for each pair of tags. Whether all their faces match is seen when the mesh is conformed.
 * @param tagOf The tag of an entity of faces, or 0.
 */
export function linksBetweenTags(
  links: EntityLink[],
  dimension: number,
  tagOf: (entity: number) => number,
  notes: string[],
): RawLink[] {
  const found: RawLink[] = [];
  // The links between points, and between the edges of a solid, follow from those of the faces.
  const ofFaces = links.filter((link) => link.dimension === dimension - 1);
  let lost = ofFaces.length ? 0 : links.length;
  for (const { entities, samples, transform = motionOf(samples, dimension) } of ofFaces) {
    const [first, second] = entities.map(tagOf);
    if (!first || !second || first === second || !transform?.every(Number.isFinite)) lost++;
    else if (!found.some(({ tags }) => tags.includes(first) && tags.includes(second))) {
      found.push({ tags: [first, second], transform });
    }
  }
  if (lost) notes.push(`periodic links that are not between two boundary tags, and were dropped: ${lost}`);
  return found;
}

/** For a link without a matrix. In space, only a translation is looked for. */
function motionOf(samples: number[][][], dimension: number): Transform | undefined {
  if (!samples.length) return undefined;
  const [[from, to], last] = [samples[0], samples.at(-1)!];
  const [u, v] = [from, to].map((start, k) => Math.atan2(last[k][1] - start[1], last[k][0] - start[0]));
  const angle = dimension === 2 && Math.abs(v - u) > 1e-9 ? v - u : 0;
  return transformTaking(from, to, Math.cos(angle), Math.sin(angle));
}
