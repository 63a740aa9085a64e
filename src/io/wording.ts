/** How a refusal or a note shows what a file holds, which may be of any length and in any characters. */
import { MeshloomError } from '../errors.js';

const [LONGEST_EXCERPT, MOST_LISTED] = [40, 8];

/** @param place The file, with its line or byte if one is at fault. */
export const malformed = (place: string, cause: string): MeshloomError =>
  new MeshloomError('MALFORMED_FILE', `${place}: ${cause}`);

/** The start of a text. Characters that would not show, or that a terminal would obey, are spelt out. */
export function excerpt(text: string, longest = LONGEST_EXCERPT): string {
  const start = text.length > longest ? `${text.slice(0, longest)}...` : text;
  return start.replace(/[\p{Cc}\p{Cf}\p{Cs}]/gu, (hidden) => {
    return `\\u${hidden.codePointAt(0)!.toString(16).padStart(4, '0')}`;
  });
}

export const quoted = (text: string): string => `"${excerpt(text.replace(/["\\]/g, '\\$&'))}"`;

/** The first few items, and the number of the others. */
export function firstFew(items: (string | number)[]): string {
  const more = items.length > MOST_LISTED ? ` and ${items.length - MOST_LISTED} more` : '';
  return items.slice(0, MOST_LISTED).join(', ') + more;
}
