/** Markdown tables. A column is a heading, the key of its value in a row, and a format; text needs none. */

export const fixed = (digits) => (value) =>
  value.toLocaleString('en-US', { minimumFractionDigits: digits, maximumFractionDigits: digits });
export const whole = fixed(0);
export const hundredths = fixed(2);
/** Two significant digits, so that a few bad cells do not round to none. */
export const percent = (share) => `${(100 * share).toLocaleString('en-US', { maximumSignificantDigits: 2 })}%`;

export const CELLS = ['Cells', 'cells', whole];
export const SECONDS = ['Seconds', 'seconds', hundredths];
export const RATE = ['Cells a second', 'rate', whole];

const plain = (text) => `${text}`.replace(/[\\`*_[\]<>|&~$]/g, '\\$&').replace(/\p{Cc}/gu, ' ');

export function markdown({ title, columns, rows, notes = [] }) {
  const padded = columns.map(([heading, key, format]) => {
    const texts = [heading, ...rows.map((row) => (row[key] === undefined ? '' : (format ?? plain)(row[key])))];
    const width = Math.max(3, ...texts.map((text) => text.length));
    const [head, ...body] = texts.map((text) => (format ? text.padStart(width) : text.padEnd(width)));
    return [head, (format ? ':' : '').padStart(width, '-'), ...body];
  });
  const lines = rows.length ? padded[0].map((_, i) => `| ${padded.map((column) => column[i]).join(' | ')} |`) : [];
  return `${[`### ${plain(title)}`, lines.join('\n'), ...notes.map(plain)].filter(Boolean).join('\n\n')}\n`;
}
