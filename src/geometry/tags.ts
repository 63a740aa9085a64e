/** The least positive integers that are not taken, in order. */
export function* unusedTags(taken: Iterable<number | undefined>): Generator<number, never> {
  const used = new Set(taken);
  for (let tag = 1; ; tag++) if (!used.has(tag)) yield tag;
}
