/** The worker's side of `checkGeometry`. */
import type { Geometry } from '../../geometry/geometry.js';
import { prepareSolid } from '../../geometry/solid/prepare.js';
import { preparePeriodic } from '../../periodic/prepare.js';
import type { Settings } from '../options/settings.js';
import type { GeometryCheck } from '../report.js';

const distinct = (tags: Iterable<number>): number[] => [...new Set(tags)].filter(Boolean).sort((a, b) => a - b);

export function describeGeometry(geometry: Geometry, settings: Settings): GeometryCheck {
  const report = (regions: Iterable<number>, tags: Iterable<number>, notes: string[]): GeometryCheck => ({
    dimension: geometry.dimension,
    regions: distinct(regions),
    tags: distinct(tags),
    notes: [...new Set([...(geometry.source?.notes ?? []), ...notes])],
  });
  if (geometry.dimension === 2) {
    const { mesh, tags, notes } = preparePeriodic(geometry);
    return report(mesh.regions, tags, notes);
  }
  const { volumes, tags, notes } = prepareSolid(geometry, settings);
  return { ...report(volumes.keys(), tags, notes), volumes: Object.fromEntries(volumes) };
}
