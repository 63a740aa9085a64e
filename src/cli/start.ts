import { startLeader } from '../pipeline/ask-worker.js';

/** First words of command lines that run no job in this process. */
const NO_JOB = [undefined, 'help', '--help', '-h', '--version', '-v', 'convert', 'batch', 't2d', 't3d'];

/** `main`, with the leader starting on another core while this thread parses the command line and reads the input. */
export async function start(executable: string, args: string[]): Promise<number> {
  if (!NO_JOB.includes(args[0])) startLeader();
  return (await import('./main.js')).main(executable, args);
}
