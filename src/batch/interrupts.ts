/** Ctrl-C and its like, for a process that runs a command. */
import { MeshloomError } from '../errors.js';
import { discardDrafts } from '../io/files.js';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** Long enough for a batch to kill a child that has not ended within a second. */
const GRACE_MILLISECONDS = 1300;
const FAREWELL_MILLISECONDS = 100;

/**
 * Runs work, and aborts `stop` with the name of the first signal that arrives. Later ones are ignored, since `timeout`
 * and `npx` pass one on twice. Work that cannot unwind, such as a read from a silent pipe, is given up.
 */
export async function interruptible<Result>(stop: AbortController, work: () => Promise<Result>): Promise<Result> {
  let giveUp: (error: MeshloomError) => void;
  const givenUp = new Promise<never>((_, reject) => (giveUp = reject));
  const interrupt = (name: NodeJS.Signals): void => {
    if (stop.signal.aborted) return;
    stop.abort(name);
    setTimeout(() => {
      giveUp(new MeshloomError('ABORTED', 'interrupted'));
      setTimeout(dieOf, FAREWELL_MILLISECONDS, name).unref();
    }, GRACE_MILLISECONDS).unref();
  };
  for (const name of SIGNALS) process.on(name, interrupt);
  try {
    return await Promise.race([work(), givenUp]);
  } finally {
    if (!stop.signal.aborted) for (const name of SIGNALS) process.off(name, interrupt);
  }
}

/** `process.exit` would wait for every thread, a blocked one too. A shell shows the same status for both. */
function dieOf(name: NodeJS.Signals): void {
  discardDrafts();
  process.removeAllListeners(name).kill(process.pid, name);
}
