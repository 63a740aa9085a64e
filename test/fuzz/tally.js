/** The slots of the array in which a worker shows the seed at work, the time that it may take, and its counts so far. */
export const [SEED, SECONDS, READ, MESHED] = [0, 1, 2, 3];

export const newTally = () => new Int32Array(new SharedArrayBuffer(16));
