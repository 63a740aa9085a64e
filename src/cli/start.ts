import { startLeader } from '../pipeline/ask-worker.js';
import { Status } from './command.js';

/** First words of command lines that run no job in this process. */
const NO_JOB = [undefined, 'help', '--help', '-h', '--version', '-v', 'convert', 'batch', 't2d', 't3d'];

/** `main`, with the leader starting on another core while this thread parses the command line and reads the input. */
export async function start(executable: string, args: string[]): Promise<number> {
  if (!NO_JOB.includes(args[0])) startLeader();
  process.stdout.on('error', lostOutput);
  process.stderr.on('error', () => {});
  return (await import('./main.js')).main(executable, args);
}

/** A reader that leaves early, as `head` does, costs nothing. A report that a full disk has lost is a failure. */
function lostOutput({ code, message }: NodeJS.ErrnoException): void {
  if (code === 'EPIPE' || code === 'ECONNRESET') return;
  process.stderr.write(`meshloom: standard output cannot be written: ${message}\n`);
  process.once('exit', () => (process.exitCode ||= Status.Refused));
}
