/** When the last thread ends, if each piece in turn goes to the thread that is free first, as in `Team.map`. */
export function makespan(pieces, threads) {
  const ends = new Array(threads).fill(0);
  for (const seconds of pieces) ends[ends.indexOf(Math.min(...ends))] += seconds;
  return Math.max(...ends);
}
