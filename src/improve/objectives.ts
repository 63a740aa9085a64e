/** The measures that a script can ask swaps and smoothing to raise. */
import { Point } from '../mesh/layout.js';
import { cosineOf, degreesOf, Extreme, tetrahedronExtremes } from '../quality/angles.js';
import type { Objective } from './script.js';
import { type Measure, QUALITY_SCALE, qualityOf, qualityOfAngle } from './shape-quality.js';

/** Each measure rises with one angle: the least, or what the greatest lacks of 180 degrees. */
export interface Scale {
  measure: Measure;
  ofDegrees(degrees: number): number;
  degreesOf(quality: number): number;
}

const extremes = new Float64Array(Extreme.Words);

/** @param score From the cosine of the angle to a number from 0 to 1, and `cosineAt` back. */
function scale(greatest: boolean, score: (cosine: number) => number, cosineAt: (score: number) => number): Scale {
  return {
    measure(x, a, b, c, d) {
      const sine = qualityOf(x, a, b, c, d);
      if (sine <= 0) return sine;
      tetrahedronExtremes(x, a << Point.Shift, b << Point.Shift, c << Point.Shift, d << Point.Shift, extremes);
      return (QUALITY_SCALE * score(greatest ? -extremes[Extreme.Bluntest] : extremes[Extreme.Sharpest])) | 0;
    },
    ofDegrees: (degrees) => Math.ceil(QUALITY_SCALE * score(cosineOf(degrees))),
    degreesOf: (quality) => degreesOf(cosineAt(quality / QUALITY_SCALE)),
  };
}

const byAngle = (greatest: boolean): Scale =>
  scale(
    greatest,
    (cosine) => degreesOf(cosine) / 180,
    (score) => cosineOf(180 * score),
  );

const byCosine = (greatest: boolean): Scale =>
  scale(
    greatest,
    (cosine) => (1 - cosine) / 2,
    (score) => 1 - 2 * score,
  );

export const SCALES: Record<Objective, Scale> = {
  'least-angle': byAngle(false),
  'greatest-angle': byAngle(true),
  'least-cosine': byCosine(true),
  'greatest-cosine': byCosine(false),
  sine: {
    measure: qualityOf,
    ofDegrees: qualityOfAngle,
    degreesOf: (quality) => 90 - degreesOf(quality / QUALITY_SCALE),
  },
};
