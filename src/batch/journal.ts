/** A batch's report: one line of JSON for each job, appended as the job ends. */
import { createHash } from 'node:crypto';
import { appendFileSync, existsSync, readFileSync, statSync, truncateSync, writeFileSync } from 'node:fs';
import { isDeepStrictEqual } from 'node:util';
import { cannotWrite, systemReason } from '../io/files.js';
import type { FileJob } from './file-job.js';
import type { Outcome } from './lane.js';

/** A job, with the size and the time of its input file; both are 0 if there is none. */
export interface PlannedJob extends FileJob {
  bytes: number;
  modified: number;
  /** Stands for the content of its templates. */
  templates?: string;
}

export type Entry = PlannedJob & Outcome & { status: 'done' | 'failed' };

export const digestOf = (content: string | NodeJS.ArrayBufferView): string =>
  `sha256:${createHash('sha256').update(content).digest('hex')}`;

const digests = new WeakMap<object, string>();

/** JSON in which a typed array, such as those of a size file, is only its digest. */
const jsonOf = (record: object): string =>
  JSON.stringify(record, (_, value) => {
    if (!ArrayBuffer.isView(value)) return value;
    if (!digests.has(value)) digests.set(value, digestOf(value as NodeJS.ArrayBufferView));
    return digests.get(value);
  });

/** What decides a job's result, as it reads back from JSON. */
function essenceOf({ verb, outputs, format, templates, options, bytes, modified }: PlannedJob): unknown {
  return JSON.parse(jsonOf({ verb, outputs, format, templates, bytes, modified, ...options, threads: undefined }));
}

export class Journal {
  /** For each input that an earlier run did, what it was done with. */
  private readonly done = new Map<string, unknown>();

  /** @param resume Read the file and add to it, rather than start it anew. */
  constructor(
    private readonly path: string,
    resume: boolean,
  ) {
    this.guarded(() => {
      if (!resume || !existsSync(path)) return writeFileSync(path, '');
      const bytes = readFileSync(path);
      let start = 0;
      // Line by line, since a large batch's report may be longer than a string can be.
      for (let end; (end = bytes.indexOf('\n', start)) >= 0; start = end + 1)
        this.recall(bytes.toString('utf8', start, end));
      // A run that was killed may have left half a line.
      if (start < bytes.length) truncateSync(path, start);
    });
  }

  /** Whether an earlier run did this very job, and its outputs are still there. */
  hasDone(job: PlannedJob): boolean {
    return isDeepStrictEqual(this.done.get(job.input), essenceOf(job)) && job.outputs.every((path) => existsSync(path));
  }

  add(entry: Entry): void {
    this.guarded(() => {
      const size = statSync(this.path, { throwIfNoEntry: false })?.size ?? 0;
      try {
        appendFileSync(this.path, `${jsonOf(entry)}\n`);
      } catch (error) {
        // A disk that fills up leaves half a line.
        if (statSync(this.path).size > size) truncateSync(this.path, size);
        throw error;
      }
    });
  }

  private recall(line: string): void {
    try {
      const entry: Entry = JSON.parse(line);
      this.done.set(entry.input, entry.status === 'done' ? essenceOf(entry) : undefined);
    } catch {
      // A line that cannot be read only means that its job runs again.
    }
  }

  private guarded(action: () => void): void {
    try {
      action();
    } catch (error) {
      throw cannotWrite(this.path, systemReason(error));
    }
  }
}
