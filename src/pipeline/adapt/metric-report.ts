import { placeText } from '../../adapt/refusals.js';
import type { Engine } from '../../mesh/engine.js';
import type { MetricField } from '../../metric/field.js';
import { LONGEST, SHORTEST } from '../../metric/gauge.js';
import { surveyInMetric } from '../../metric/survey.js';
import { placeOfVertex } from '../../sizing/edges.js';
import type { Settings } from '../options/settings.js';
import { BIN_DEGREES } from '../../quality/angles.js';
import type { RunReport, Unmet } from '../report.js';

/** With fewer of its edges in range, or with a longer one, a mesh has missed its metric. */
const LEAST_IN_RANGE = 0.9;
const MOST_LENGTH = 3;
/** A count of vertices that is off the one asked for by more than this factor is worth a note. */
const FAR_OFF = 1.25;

/** Angles and sizes in the plane say nothing of stretched cells, so those in the metric take their place. */
export function inMetric(
  report: RunReport,
  { storage }: Engine,
  field: MetricField,
  { minAngle, keepBoundary, metric }: Settings,
): RunReport {
  const { angles, sharp, misfits, ...lengths } = surveyInMetric(storage, field.tensors, minAngle, BIN_DEGREES);
  const { stretching, lowered } = field.findings;
  const notes = [...report.notes];
  if (lowered.length) {
    const [first] = lowered.map((v) => placeOfVertex(storage, v)).sort((a, b) => a[0] - b[0] || a[1] - b[1]);
    const what = 'vertices at which the grading, or a short edge that must stay, keeps the mesh finer than the metric';
    notes.push(`${what}: ${lowered.length}, the first at ${placeText(first)}`);
  }
  const wanted = typeof metric === 'object' && 'hessian' in metric ? metric.vertices : report.vertices;
  if (Math.max(report.vertices / wanted, wanted / report.vertices) > FAR_OFF) {
    notes.push(
      `the mesh has ${report.vertices} vertices rather than ${wanted}, because of its boundary or the limits on sizes`,
    );
  }
  const why = keepBoundary
    ? 'the boundary was kept as given'
    : 'the metric changes too fast there, or the boundary is in the way';
  const unmet: Unmet[] = [];
  if (sharp.cells) {
    unmet.push({ target: 'angle', wanted: minAngle, ...sharp, reason: `as measured in the metric; ${why}` });
  }
  if (lengths.inRange < LEAST_IN_RANGE || lengths.longest > MOST_LENGTH) {
    const share = `${(100 * lengths.inRange).toFixed(1)}% of the edges are from ${SHORTEST} to ${LONGEST} long in the metric`;
    unmet.push({ target: 'size', wanted: 1, ...misfits, reason: `${share}; ${why}` });
  }
  return { ...report, angles, metric: { ...lengths, stretching }, unmet, notes };
}
