import type { QualityReport } from '../../pipeline/report.js';

/** GRUMMP's .qual file: comments, then the centre of each bin and the share of values in it at each evaluation. */
export function qualText({ name, top, evaluations }: QualityReport): string {
  const short = (value: number): number => Number(value.toPrecision(6));
  const bins = evaluations[0].shares.length;
  const row = (bin: number): number[] => [((bin + 0.5) * top) / bins, ...evaluations.map(({ shares }) => shares[bin])];
  return [
    `# Quality measure: ${name}`,
    '#',
    ...evaluations.map(
      ({ label, least, greatest }, i) =>
        `# Qual eval ${i + 1}. Min qual = ${short(least)} Max qual = ${short(greatest)} (${label})`,
    ),
    '#',
    ...Array.from({ length: bins }, (_, bin) => row(bin).map(short).join(' ')),
    '',
  ].join('\n');
}
