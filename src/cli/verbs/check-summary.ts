/** What `check` finds, in words. */
import type { GeometryCheck, MeshCheck, TagSize } from '../../pipeline/report.js';
import { angleLines, counted, grouped, histogram, lines, place, qualityLines, rounded } from '../summary.js';

const TAGS_SHOWN = 20;
const WORST_SHOWN = 5;
const SIZE_WORDS = ['', 'length', 'area', 'volume'];

export function geometrySummary(file: string, { dimension, regions, tags, volumes }: GeometryCheck): string {
  const listed = (numbers: number[]): string =>
    numbers.slice(0, TAGS_SHOWN).join(', ') + (numbers.length > TAGS_SHOWN ? ', ...' : '');
  const volume = Object.values(volumes ?? {}).reduce((sum, part) => sum + part, 0);
  return lines([
    `${file} is a valid ${dimension}D geometry${volumes ? ` of volume ${rounded(volume, 7)}` : ''}`,
    `${counted(regions.length, 'region')}: ${listed(regions)}`,
    `${counted(tags.length, 'boundary tag')}: ${listed(tags)}`,
  ]);
}

export function meshSummary(file: string, report: MeshCheck): string {
  const { dimension, kinds, vertices, regions, cellSizes, angles, worst, fields } = report;
  const cells = Object.entries(kinds).map(([name, count]) => `${grouped(count)} ${name}`);
  const total = regions.reduce((sum, { size }) => sum + size, 0);
  const face = dimension === 2 ? 'edge' : 'face';
  return lines([
    `${file} is a valid ${dimension}D mesh of ${SIZE_WORDS[dimension]} ${rounded(total, 7)}`,
    `${cells.join(', ')}, ${counted(vertices, 'vertex', 'vertices')}`,
    ...tagLines('region', regions, 'cell', dimension),
    ...tagLines('boundary tag', report.boundaries, face, dimension - 1),
    ...tagLines('interface tag', report.interfaces, face, dimension - 1),
    ...(fields.length ? [`Fields: ${fields.map((name) => JSON.stringify(name)).join(', ')}`] : []),
    `Cell ${SIZE_WORDS[dimension]}s from ${rounded(cellSizes.least, 4)} to ${rounded(cellSizes.greatest, 4)}`,
    ...angleLines(report),
    'Cells by their greatest angle:',
    ...histogram(angles.greatestHistogram),
    ...qualityLines(report.quality),
    'The worst cells:',
    ...worst
      .slice(0, WORST_SHOWN)
      .map(({ at, value, region }) => `  ${rounded(value, 4)} degrees at ${place(at)}, in region ${region}`),
  ]);
}

function tagLines(title: string, totals: TagSize[], item: string, dimension: number): string[] {
  if (!totals.length) return [];
  const rows = totals.slice(0, TAGS_SHOWN).map(({ tag, name, count, size }) => {
    const label = `${tag || 'none'}${name === undefined ? '' : ` ${JSON.stringify(name)}`}`;
    return `  ${label}: ${counted(count, item)}, ${SIZE_WORDS[dimension]} ${rounded(size, 7)}`;
  });
  return [
    `${counted(totals.length, title)}:`,
    ...rows,
    ...(totals.length > TAGS_SHOWN ? ['  ... (--json lists all)'] : []),
  ];
}
