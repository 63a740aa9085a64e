/** A worker's side of the pool: it is told to lead a team or to join its crew. */
import { type MessagePort, receiveMessageOnPort } from 'node:worker_threads';
import { collectIfGrown } from './memory.js';
import { sortTask } from './partition.js';
import { type AnyTask, serve, Team } from './team.js';

/** The request and the result go by `caller`, since piscina would wait for ever for one that did not fit in memory. */
export type Assignment =
  | { role: 'leader'; control: Int32Array; ports: MessagePort[]; hired: number; caller: MessagePort }
  | { role: 'crew'; control: Int32Array; port: MessagePort; index: number };

/** What the leader tells the calling thread. */
export type Notice = { hire: number } | { event: unknown } | { result: unknown };

type Lead<Request, Event> = (request: Request, team: Team, emit: (event: Event) => void) => unknown;

/** Makes a worker module's default export from what its leader does and the tasks that its crew knows. */
export function workerEntry<Request, Event>(
  lead: Lead<Request, Event>,
  tasks: AnyTask[],
): (assignment: Assignment) => Promise<void> {
  return async (assignment) => {
    collectIfGrown();
    if (assignment.role === 'leader') await leadTeam(assignment, lead);
    else {
      serve(assignment.control, assignment.port, assignment.index, [sortTask, ...tasks]);
      assignment.port.close();
    }
    setImmediate(collectIfGrown);
  };
}

async function leadTeam<Request, Event>(
  { control, ports, hired, caller }: Assignment & { role: 'leader' },
  lead: Lead<Request, Event>,
): Promise<void> {
  const tell = (notice: Notice): void => caller.postMessage(notice);
  const team = new Team(control, ports, hired, (hire) => tell({ hire }));
  // Every port is closed from its other end, which for the crew's may still be on its way to a worker.
  tell({ result: await lead(receiveMessageOnPort(caller)?.message, team, (event) => tell({ event })) });
}
