/** A worker's side of the pool: it is told to lead a team or to join its crew. */
import type { MessagePort } from 'node:worker_threads';
import { fileTask } from './buckets.js';
import { sortTask } from './partition.js';
import { type AnyTask, serve, Team } from './team.js';

export type Assignment =
  | { role: 'leader'; control: Int32Array; ports: MessagePort[]; notices: MessagePort; request: unknown }
  | { role: 'crew'; control: Int32Array; port: MessagePort; index: number };

/** What the leader tells the calling thread. */
export type Notice = 'hire' | { event: unknown };

/** Makes a worker module's default export from what its leader does and the tasks that its crew knows. */
export function workerEntry<Request, Event>(
  lead: (request: Request, team: Team, emit: (event: Event) => void) => unknown,
  tasks: AnyTask[],
): (assignment: Assignment) => Promise<unknown> {
  return async (assignment) => {
    if (assignment.role === 'crew') {
      serve(assignment.control, assignment.port, assignment.index, [fileTask, sortTask, ...tasks]);
      return assignment.port.close();
    }
    const { control, ports, notices, request } = assignment;
    const tell = (notice: Notice): void => notices.postMessage(notice);
    let hired = false;
    const team = new Team(control, ports, () => {
      if (!hired) tell('hire');
      hired = true;
    });
    try {
      return await lead(request as Request, team, (event) => tell({ event }));
    } finally {
      // The crew's ports are closed from their other ends, which may still be on their way to a worker.
      notices.close();
    }
  };
}
