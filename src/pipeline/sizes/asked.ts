/** What a driver does for `sizes`, `tagSizes` and `regionSizes`. With none of them, it costs nothing. */
import { sharedDoubles } from '../../../threads/shared.js';
import { refuseOption } from '../../errors.js';
import type { Geometry } from '../../geometry/geometry.js';
import type { Engine } from '../../mesh/engine.js';
import type { Mesh } from '../../mesh/mesh.js';
import { cellSlots, type Storage } from '../../mesh/storage.js';
import { Demands, slopeFor } from '../../sizing/demands.js';
import { findLargeCells } from '../../sizing/misses.js';
import type { Limits } from '../../sizing/regions.js';
import { givenSizes } from './given.js';
import type { MeshResult } from '../report.js';
import type { Run } from '../run.js';

/** The most tags that a refusal lists. */
const LISTED = 12;

interface Domain {
  input: Geometry | Mesh;
  /** The first mesh, with every region. */
  storage: Storage;
  /** The tag of each feature. */
  tags: ArrayLike<number>;
  /** The input's own limits on the length scale. */
  regionSizes?: Map<number, number>;
  notes: string[];
  /** If `storage` holds only some of a mesh's vertices, their indices. */
  survivors?: Int32Array;
}

export class AskedSizes {
  /** For refinement and improvement to heed. */
  readonly limits: Limits;
  /** The limit on each feature's walls, or Infinity. */
  readonly wallSizes?: Float64Array;
  readonly demands?: Demands;
  /** For each vertex of a mesh; Infinity where none is given. */
  readonly onVertices?: Float64Array;

  /** Refuses what does not fit the domain. */
  constructor(
    private readonly run: Run,
    { input, storage, tags, regionSizes: own, notes, survivors }: Domain,
  ) {
    const { size, minSize, grading, tagSizes, regionSizes } = run.settings;
    const { sample, cloud, onVertices } = givenSizes(run, input, notes);
    const byTag = known('tagSizes', 'tag', tagSizes, tags);
    const byRegion = known('regionSizes', 'region', regionSizes, storage.regions.subarray(0, cellSlots(storage)));
    const limits = new Map(own);
    byRegion?.forEach((limit, region) => {
      limits.set(region, Math.min(Math.max(limit, minSize), own?.get(region) ?? size));
    });
    this.limits = { size, regionSizes: limits.size ? limits : undefined };
    this.onVertices = onVertices && survivors ? Float64Array.from(survivors, (v) => onVertices[v]) : onVertices;
    if (!(sample || cloud || byTag || byRegion)) return;
    const limitOn = (_: number, feature: number): number => Math.max(byTag!.get(tags[feature]) ?? Infinity, minSize);
    const wallSizes = (this.wallSizes = byTag && sharedDoubles(tags.length));
    wallSizes?.set(wallSizes.map(limitOn));
    this.demands = new Demands({
      sample,
      cloud,
      wallSizes,
      regionSizes: byRegion,
      size,
      minSize,
      slope: slopeFor(grading),
    });
  }

  /** Refuses at once what would need far too many cells. The vertices must have their sizes. */
  admit(engine: Engine): void {
    this.demands?.preview(engine);
  }

  /**
   * Refines a mesh that meets its vertices' sizes further, wherever less is asked for.
   * @param refine Refines to the vertices' sizes, and returns the number of changes.
   */
  meet(engine: Engine, refine: () => number): void {
    this.demands?.meet(engine, this.limits, refine);
  }

  /** Adds to a result's report the cells that miss the sizes asked for. */
  report(engine: Engine, result: MeshResult): MeshResult {
    if (!this.demands && !this.onVertices) return result;
    const { cells, worst } = findLargeCells(engine.storage, this.limits);
    const { report } = result;
    report.unmet = report.unmet.filter(({ target }) => target !== 'size');
    if (!cells) return result;
    report.unmet.push({
      target: 'size',
      wanted: Number(worst[0].wanted.toPrecision(4)),
      cells,
      worst: worst.map(({ at, value }) => ({ at, value })),
      reason: this.run.settings.keepBoundary
        ? 'the boundary was kept as given'
        : 'no valid point could be inserted in them',
    });
    return result;
  }
}

/** The sizes by tag, if any. Refuses a tag that is not among `tags`. */
export function known(
  option: string,
  kind: string,
  sizes: Record<number, number> | undefined,
  tags: ArrayLike<number>,
): Map<number, number> | undefined {
  const entries = Object.entries(sizes ?? {}).map(([tag, size]): [number, number] => [+tag, size]);
  if (!entries.length) return undefined;
  const present = [...new Set(Array.from(tags))].filter((tag) => tag > 0).sort((a, b) => a - b);
  const unknown = entries.find(([tag]) => !present.includes(tag));
  const list = [...present.slice(0, LISTED), ...(present.length > LISTED ? ['...'] : [])].join(', ');
  if (unknown) refuseOption(`${option} has the ${kind} ${unknown[0]}, but the input has only these: ${list}`);
  return new Map(entries);
}
