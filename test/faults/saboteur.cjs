/**
 * Preloaded into a process and its workers, this causes one fault. The plan is JSON, in FAULT or given to `arm`:
 * `what` happens `where`. That is a phase of the leader, `crew`, `write N` for the Nth file, or `thread N` at its start.
 */
const { promises } = require('node:fs');
const threads = require('node:worker_threads');

const { getEnvironmentData, isMainThread, MessagePort, setEnvironmentData } = threads;

const board = Buffer.from(getEnvironmentData('fault') ?? new SharedArrayBuffer(256));
setEnvironmentData('fault', board.buffer);
const arm = (plan = {}) => board.write(JSON.stringify(plan).padEnd(board.length));
if (isMainThread) arm(JSON.parse(process.env.FAULT ?? '{}'));

// Signals go to the command, which for a batch is the parent.
const command = Number((process.env.FAULT_PROCESS ??= process.pid));

const FAULTS = {
  throw() {
    throw new Error('sabotage');
  },
  die: () => process.exit(1),
  kill: () => process.kill(process.pid, 'SIGKILL'),
  allocate: () => new ArrayBuffer(2 ** 52),
  'fill the heap'() {
    for (let list; ;) list = { list };
  },
  'fail to start'() {
    throw Object.assign(new Error('EAGAIN'), { code: 'ERR_WORKER_INIT_FAILED' });
  },
  stall() {
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0);
  },
};

/** Returns whether a signal was sent. It is sent twice, as `timeout` does. */
function reach(place) {
  const { what, where } = JSON.parse(board.toString());
  if (where !== place) return false;
  if (what in FAULTS) return FAULTS[what]();
  process.kill(command, what);
  if (isMainThread) setTimeout(() => process.kill(command, what), 1);
  return isMainThread || FAULTS.stall();
}

if (isMainThread) {
  let [files, workers] = [0, 0];
  const { open } = promises;
  promises.open = async (path, flags) => {
    const file = await open(path, flags);
    if (flags === 'wx' && reach(`write ${++files}`)) await new Promise((resolve) => setTimeout(resolve, 200));
    return file;
  };
  threads.Worker = class extends threads.Worker {
    constructor(...args) {
      reach(`thread ${++workers}`);
      reach('thread');
      super(...args);
    }
  };
} else {
  const { postMessage } = MessagePort.prototype;
  MessagePort.prototype.postMessage = function (message, ...rest) {
    postMessage.call(this, message, ...rest);
    if (message?.event?.phase) reach(message.event.phase);
    if (message?.piece !== undefined) reach('crew');
  };
}

exports.arm = arm;
