import type { Distribution } from '../quality/measures.js';

/** GRUMMP's .qual file: comments, then the centre of each bin and the share of values in it. */
export function qualText({ measure, least, greatest, shares }: Distribution): string {
  const short = (value: number): number => Number(value.toPrecision(6));
  return [
    `# Quality measure: ${measure.name}`,
    '#',
    `# Qual eval 1. Min qual = ${short(least)} Max qual = ${short(greatest)}`,
    '#',
    ...shares.map((share, bin) => `${short(((bin + 0.5) * measure.top) / measure.bins)} ${short(share)}`),
    '',
  ].join('\n');
}
