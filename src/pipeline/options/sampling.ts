/** How a function that the caller gave is evaluated for the leader: on the calling thread, a batch at a time. */
import { sharedDoubles, sharedInts } from '../../../threads/shared.js';
import { MeshloomError } from '../../errors.js';
import { shown } from '../../arguments/forms.js';
import type { AnyOptions } from './options.js';
import type { Sampled } from './settings.js';

export interface Question {
  option: Sampled;
  /** x, y, z of each place. */
  places: Float64Array;
  values: Float64Array;
  answered: Int32Array;
}

/** The caller's event loop turns between batches. */
const BATCH = 1 << 14;
const COMPONENTS: Record<Sampled, number> = { sizes: 1, metric: 3 };

/** The leader's side. It blocks until every batch is answered. */
export function ask(send: (question: Question) => void, option: Sampled, places: Float64Array): Float64Array {
  const [count, components] = [places.length / 3, COMPONENTS[option]];
  const result = new Float64Array(components * count);
  const room = Math.min(count, BATCH);
  const [asked, values, answered] = [sharedDoubles(3 * room), sharedDoubles(components * room), sharedInts(1)];
  for (let first = 0; first < count; first += BATCH) {
    const length = Math.min(count - first, BATCH);
    asked.set(places.subarray(3 * first, 3 * (first + length)));
    Atomics.store(answered, 0, 0);
    send({ option, places: asked.subarray(0, 3 * length), values, answered });
    Atomics.wait(answered, 0, 0);
    result.set(values.subarray(0, components * length), components * first);
  }
  return result;
}

/** The calling thread's side. What is not a number is passed on as NaN, for the leader to refuse. */
export function answer({ option, places, values, answered }: Question, options: AnyOptions): void {
  const evaluate = options[option] as (x: number, y: number, z: number) => number | ArrayLike<number>;
  const components = COMPONENTS[option];
  for (let i = 0; i < places.length / 3; i++) {
    try {
      const value = evaluate(places[3 * i], places[3 * i + 1], places[3 * i + 2]);
      for (let k = 0; k < components; k++) {
        const component = components === 1 ? value : (value as ArrayLike<number>)?.[k];
        values[components * i + k] = typeof component === 'number' ? component : NaN;
      }
    } catch (cause) {
      const place = places.subarray(3 * i, 3 * i + 3).join(', ');
      const failure = new MeshloomError(
        'INVALID_OPTION',
        `the ${option} function failed at (${place}): ${shown(cause)}`,
      );
      throw Object.assign(failure, { cause });
    }
  }
  Atomics.store(answered, 0, 1);
  Atomics.notify(answered, 0);
}
