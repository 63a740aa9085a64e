/** A report in words. */
import type { GeometryReport, Report, Unmet } from '../pipeline/report.js';

const BIN_DEGREES = 5;
const HISTOGRAM_WIDTH = 40;
const TAGS_SHOWN = 20;
const PLACES_SHOWN = 3;

/** 1234567 as 1,234,567, without the start-up cost of `Intl`. */
export const grouped = (count: number): string => String(count).replace(/\B(?=(\d{3})+$)/g, ',');
export const bar = (share: number, width: number): string => '#'.repeat(Math.ceil(share * width));

const counted = (count: number, one: string, many = `${one}s`): string =>
  `${grouped(count)} ${count === 1 ? one : many}`;
const rounded = (value: number, digits: number): number => Number(value.toPrecision(digits));
const place = (point: number[]): string => `(${point.map((x) => rounded(x, 6)).join(', ')})`;
const lines = (texts: string[]): string => texts.map((text) => `${text}\n`).join('');

export function summary(report: Report, outputs: string[]): string {
  const { dimension, cells, vertices, boundaryFaces, threads, seconds, angles } = report;
  const sizes = [
    dimension === 2 ? counted(cells, 'triangle') : counted(cells, 'tetrahedron', 'tetrahedra'),
    counted(vertices, 'vertex', 'vertices'),
    counted(boundaryFaces, dimension === 2 ? 'boundary edge' : 'boundary face'),
  ];
  const range = `from ${angles.least.toFixed(1)} to ${angles.greatest.toFixed(1)} degrees`;
  return lines([
    `${sizes.join(', ')} in ${seconds.toFixed(2)} s on ${counted(threads, 'thread')}`,
    `${dimension === 2 ? 'Angles' : 'Dihedral angles'} ${range}. Cells by their least angle:`,
    ...histogram(angles.histogram),
    ...(outputs.length ? [`Wrote ${outputs.join(', ')}`] : []),
  ]);
}

export function geometrySummary(file: string, { dimension, regions, tags, volumes }: GeometryReport): string {
  const listed = (numbers: number[]): string =>
    numbers.slice(0, TAGS_SHOWN).join(', ') + (numbers.length > TAGS_SHOWN ? ', ...' : '');
  const volume = Object.values(volumes ?? {}).reduce((sum, part) => sum + part, 0);
  return lines([
    `${file} is a valid ${dimension}D geometry${volumes ? ` of volume ${rounded(volume, 7)}` : ''}`,
    `${counted(regions.length, 'region')}: ${listed(regions)}`,
    `${counted(tags.length, 'boundary tag')}: ${listed(tags)}`,
  ]);
}

export const noteLines = (notes: string[]): string => lines(notes.map((note) => `note: ${note}`));

function histogram(counts: number[]): string[] {
  const tallest = Math.max(...counts);
  const rows = counts.map((count, bin) => {
    const range = `${BIN_DEGREES * bin}-${BIN_DEGREES * (bin + 1)}`.padStart(7);
    const figure = grouped(count).padStart(grouped(tallest).length);
    return `${range}  ${figure} ${bar(count / tallest, HISTOGRAM_WIDTH)}`.trimEnd();
  });
  return rows.slice(counts.findIndex(Boolean), counts.findLastIndex(Boolean) + 1);
}

export function phaseTimes({ phases }: Report): string {
  return lines(
    phases.map(
      ({ name, seconds, serialSeconds, rounds, conflicts, deferred }) =>
        `${name}: ${seconds.toFixed(3)} s, ${serialSeconds.toFixed(3)} s serial` +
        (rounds
          ? `, ${counted(rounds, 'round')}, ${counted(conflicts, 'conflict')}, ${grouped(deferred)} deferred`
          : ''),
    ),
  );
}

/** Missed targets and notes; empty if there are none. */
export function warnings({ unmet, addedPoints, notes }: Report): string {
  const added = `${counted(addedPoints.length, 'point')} had to be added to the boundary`;
  const places = addedPoints.slice(0, PLACES_SHOWN).map(place).join(', ');
  return (
    lines([
      ...unmet.flatMap(missedTarget),
      ...(addedPoints.length
        ? [`warning: ${added}: ${places}${addedPoints.length > PLACES_SHOWN ? ', ...' : ''}`]
        : []),
    ]) + noteLines(notes)
  );
}

function missedTarget({ target, wanted, cells, worst, reason, forced, leastUnforced }: Unmet): string[] {
  const goal = target === 'angle' ? `the least angle of ${wanted} degrees` : `the size of ${wanted}`;
  const found = (value: number): string =>
    target === 'angle' ? `${rounded(value, 4)} degrees` : `an edge of ${rounded(value, 4)}`;
  return [
    `warning: ${counted(cells, 'cell misses', 'cells miss')} ${goal}: ${reason}`,
    ...(forced
      ? [
          `  The input's own sharp angles force ${grouped(forced)} of them. The least angle elsewhere is ${found(leastUnforced!)}.`,
        ]
      : []),
    ...worst.slice(0, PLACES_SHOWN).map(({ at, value }) => `  ${found(value)} at ${place(at)}`),
  ];
}
