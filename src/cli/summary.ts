/** A report in words. */
import type { MetricReport, QualityReport, RunReport, Unmet } from '../pipeline/report.js';
import { BIN_DEGREES } from '../quality/angles.js';

const HISTOGRAM_WIDTH = 40;
const PLACES_SHOWN = 3;

/** 1234567 as 1,234,567, without the start-up cost of `Intl`. */
export const grouped = (count: number): string => String(count).replace(/\B(?=(\d{3})+$)/g, ',');
export const bar = (share: number, width: number): string => '#'.repeat(Math.ceil(share * width));

export const counted = (count: number, one: string, many = `${one}s`): string =>
  `${grouped(count)} ${count === 1 ? one : many}`;
export const rounded = (value: number, digits: number): number => Number(value.toPrecision(digits));
export const place = (point: number[]): string => `(${point.map((x) => rounded(x, 6)).join(', ')})`;
export const lines = (texts: string[]): string => texts.map((text) => `${text}\n`).join('');

export function effort({
  seconds,
  threads,
  threadsUsed,
}: Pick<RunReport, 'seconds' | 'threads' | 'threadsUsed'>): string {
  return `in ${seconds.toFixed(2)} s on ${threadsUsed < threads ? `${threadsUsed} of ` : ''}${counted(threads, 'thread')}`;
}

export function summary(report: RunReport, outputs: string[]): string {
  const { dimension, cells, kinds, vertices, boundaryFaces } = report;
  const simplices = dimension === 2 ? counted(cells, 'triangle') : counted(cells, 'tetrahedron', 'tetrahedra');
  const sizes = [
    ...(kinds ? Object.entries(kinds).map(([kind, count]) => `${grouped(count)} ${kind}`) : [simplices]),
    counted(vertices, 'vertex', 'vertices'),
    counted(boundaryFaces, dimension === 2 ? 'boundary edge' : 'boundary face'),
  ];
  return lines([
    `${sizes.join(', ')} ${effort(report)}`,
    ...(report.metric ? [metricLine(report.metric)] : []),
    ...angleLines(report, anglesTitle(report)),
    ...qualityLines(report.quality),
    ...(outputs.length ? [`Wrote ${outputs.join(', ')}`] : []),
  ]);
}

const metricLine = ({ inRange, shortest, longest }: MetricReport): string =>
  `In the metric, ${(100 * inRange).toFixed(1)}% of the edges are from 0.7 to 1.42 long, and all from ${rounded(shortest, 2)} to ${rounded(longest, 3)}`;

function anglesTitle({ metric, layers, kinds }: RunReport): string | undefined {
  if (metric) return 'In the metric, angles';
  if (layers) return "Outside the layers, the triangles' angles";
  return kinds && 'Before the cells changed their kind, angles';
}

export const noteLines = (notes: string[]): string => lines(notes.map((note) => `note: ${note}`));

export function angleLines(
  { dimension, angles }: Pick<RunReport, 'dimension' | 'angles'>,
  title = dimension === 2 ? 'Angles' : 'Dihedral angles',
): string[] {
  const range = `from ${angles.least.toFixed(1)} to ${angles.greatest.toFixed(1)} degrees`;
  return [`${title} ${range}. Cells by their least angle:`, ...histogram(angles.histogram)];
}

/** The last evaluation of a measure, if one was asked for. */
export function qualityLines(quality?: QualityReport): string[] {
  if (!quality) return [];
  const { least, greatest, shares } = quality.evaluations.at(-1)!;
  return [
    `Measure: ${quality.name}, from ${rounded(least, 4)} to ${rounded(greatest, 4)}. Shares of its values:`,
    ...histogram(shares, quality.top / shares.length, (share) => `${(100 * share).toFixed(2)}%`),
  ];
}

/** A row for each bin from the first that is not empty to the last. */
export function histogram(counts: number[], binWidth = BIN_DEGREES, figure = grouped): string[] {
  const tallest = Math.max(...counts);
  const edge = (bin: number): string => (bin * binWidth).toFixed(binWidth < 1 ? 2 : 0);
  const rows = counts.map((count, bin) => {
    const range = `${edge(bin)}-${edge(bin + 1)}`.padStart(binWidth < 1 ? 11 : 7);
    return `${range}  ${figure(count).padStart(figure(tallest).length)} ${bar(count / tallest, HISTOGRAM_WIDTH)}`.trimEnd();
  });
  return rows.slice(counts.findIndex(Boolean), counts.findLastIndex(Boolean) + 1);
}

export function phaseTimes({ phases }: RunReport): string {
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
export function warnings({ unmet, addedPoints, notes }: RunReport): string {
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
