/** Tags must be positive integers; Triangle's and TetGen's markers and region attributes need not be. */
const isTag = (value: number): boolean => value > 0 && value === (value | 0);

const MOST_LISTED = 20;

/** Keeps the labels that are tags, and gives the others the least unused tags in order of appearance. */
export function labelsToTags(labels: Iterable<number>, what: string, notes: string[]): Map<number, number> {
  const distinct = new Set(labels);
  const tags = new Map<number, number>();
  const changes: string[] = [];
  let spare = 0;
  for (const label of distinct) {
    if (!isTag(label)) {
      do spare++;
      while (distinct.has(spare));
      changes.push(`${label} is now ${spare}`);
    }
    tags.set(label, isTag(label) ? label : spare);
  }
  if (changes.length) {
    const more = changes.length > MOST_LISTED ? `, and ${changes.length - MOST_LISTED} more in file order` : '';
    notes.push(`${what} must be positive integers: ${changes.slice(0, MOST_LISTED).join(', ')}${more}`);
  }
  return tags;
}
