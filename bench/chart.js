/** One SVG of bar charts, one under the other. */

const WIDTH = 860;
const MARGIN = 20;
const BARS_FROM = 290;
const LONGEST_BAR = 460;
const ROW = 24;

/** XML cannot hold most control characters, even escaped. */
const escaped = (text) =>
  `${text}`.replace(/[\p{Cc}\p{Cs}\uFFFE\uFFFF]/gu, '\uFFFD').replace(/[&<>]/g, (c) => `&#${c.charCodeAt(0)};`);

const text = (x, y, content, style = '') => `<text x="${x}" y="${y}" ${style}>${escaped(content)}</text>`;

/**
 * Draws a bar for each row of each section. A section's `chart` has the `column` to draw, the `label` of a row, and
 * perhaps which rows are `muted`.
 */
export function barCharts(sections, caption) {
  const shapes = [];
  let y = 0;
  for (const { title, rows, chart } of sections) {
    const [heading, key, format] = chart.column;
    const greatest = Math.max(...rows.map((row) => row[key])) || 1;
    shapes.push(text(MARGIN, (y += 36), title, 'font-size="15" font-weight="bold"'));
    shapes.push(text(BARS_FROM, (y += ROW), heading, 'fill="#555"'));
    for (const row of rows) {
      const length = Math.round((LONGEST_BAR * row[key]) / greatest);
      const fill = chart.muted?.(row) ? '#a5adb8' : '#2a6fbb';
      y += ROW;
      shapes.push(
        text(BARS_FROM - 8, y, chart.label(row), 'text-anchor="end"'),
        `<rect x="${BARS_FROM}" y="${y - 13}" width="${length}" height="17" fill="${fill}"/>`,
        text(BARS_FROM + length + 6, y, format(row[key])),
      );
    }
  }
  shapes.push(text(MARGIN, (y += 36), caption, 'font-size="11" fill="#555"'));
  const size = `width="${WIDTH}" height="${y + MARGIN}"`;
  return `<svg xmlns="http://www.w3.org/2000/svg" ${size} viewBox="0 0 ${WIDTH} ${y + MARGIN}" font-family="sans-serif" font-size="13">
<rect ${size} fill="white"/>
${shapes.join('\n')}
</svg>
`;
}
