/** The section $Periodic of an MSH file, which links entities, as links between tags. */
import { type Transform, transformTaking } from '../../../geometry/transform.js';
import type { RawLink } from '../../../mesh/mesh.js';

export interface EntityLink {
  dimension: number;
  /** The master, then its image. */
  entities: number[];
  transform?: Transform;
  /** The places of the first and the last pair of nodes, each as master and image. */
  samples: number[][][];
}

/**
 * One link for each pair of tags. Whether all their faces match is seen when the mesh is conformed.
 * @param tagOf The tag of an entity of faces, or 0.
 */
export function linksBetweenTags(
  links: EntityLink[],
  dimension: number,
  tagOf: (entity: number) => number,
  warnings: string[],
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
  if (lost) warnings.push(`periodic links that are not between two boundary tags, and were dropped: ${lost}`);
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
