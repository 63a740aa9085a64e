/** Optimisation scripts: GRUMMP's `-O` strings. */
import { refuseOption } from '../errors.js';

/** What a swap must improve: the empty sphere, the greatest angle, or the least sine of an angle. */
export type Criterion = 'insphere' | 'greatest-angle' | 'sine';

/** What smoothing optimises, in the order of the script's digits 1 to 5. */
const OBJECTIVES = ['least-angle', 'greatest-angle', 'least-cosine', 'greatest-cosine', 'sine'] as const;
export type Objective = (typeof OBJECTIVES)[number];

export type Step =
  | { action: 'swap'; criterion: Criterion }
  | { action: 'smooth'; objective: Objective }
  | { action: 'repair'; insertion: boolean };

const CRITERIA: Partial<Record<string, Criterion>> = { i: 'insphere', m: 'greatest-angle', s: 'sine' };

/** Spaces are ignored, `n` does nothing, and only `r` and `R` differ by case. */
export function parseScript(script: string): Step[] {
  const steps: Step[] = [];
  let at = -1;
  const next = (): string => {
    do at++;
    while (/\s/.test(script[at] ?? ''));
    return script[at] ?? '';
  };
  const refuse = (expected: string): never => refuseAt(script, at, expected);
  for (let letter = next(); letter; letter = next()) {
    if (letter === 'r' || letter === 'R') steps.push({ action: 'repair', insertion: letter === 'R' });
    else if (/w/i.test(letter)) {
      steps.push({ action: 'swap', criterion: CRITERIA[next().toLowerCase()] ?? refuse('i, m or s') });
    } else if (/m/i.test(letter)) {
      if (next().toLowerCase() !== 'f') refuse('f');
      steps.push({ action: 'smooth', objective: OBJECTIVES[Number(next()) - 1] ?? refuse('a digit from 1 to 5') });
    } else if (!/n/i.test(letter)) refuse('wi, wm, ws, mf1 to mf5, r, R or n');
  }
  return steps;
}

/** The characters shown on either side of a fault. */
const CONTEXT = 60;

function refuseAt(script: string, at: number, expected: string): never {
  const code = script.codePointAt(at);
  const named = (code: number): string =>
    code > 32 && code < 127 ? JSON.stringify(script[at]) : `the character U+${code.toString(16).padStart(4, '0')}`;
  const from = Math.max(at - CONTEXT, 0);
  const picture = `  ${script.slice(from, at + CONTEXT).replace(/[^ -~]/g, '?')}\n  ${' '.repeat(at - from)}^`;
  const found = code === undefined ? 'its end' : named(code);
  refuseOption(`script has ${found} at position ${at + 1}, where it needs ${expected}\n${picture}`);
}
