// One figure of every policy with its 95% interval: against the varied field, or else a row for each policy.
import { chart } from './chart.js';
import { extent } from './series.js';
import { tick } from './units.js';

const TONES = ['blue', 'orange', 'green', 'pink', 'red', 'ink'];

// A glyph for the legend, and the same shape as a polygon's corners and its turn. With the tones, 30 policies stay apart.
const SHAPES = [['●', 16, 0], ['■', 4, 0.125], ['▲', 3, 0], ['◆', 4, 0], ['▼', 3, 0.5]];

export function styleOf(place) {
  const [glyph, corners, turn] = SHAPES[place % SHAPES.length];
  return { tone: TONES[place % TONES.length], glyph, corners, turn, dash: place >= TONES.length };
}

/** `read(row)` gives [middle, half-width, seeds], where a missing middle leaves a gap. The axis always holds `anchor`. */
export function comparisonPlot({ vary, policies, rows, seeds }, shown, title, label, read, anchor = 0) {
  const values = [...new Set(rows.map(row => row.value))];
  const listed = policies.filter(policy => shown.has(policy));
  const isNumeric = rows.every(row => row.x != null) && new Set(rows.map(row => row.x)).size === values.length;
  const marks = rows.filter(row => shown.has(row.policy)).map(row => {
    const [middle, half = 0, count] = read(row);
    const slot = (listed.indexOf(row.policy) + 0.5) / listed.length;
    const across = !vary ? slot * listed.length : isNumeric ? row.x : values.indexOf(row.value) + 0.2 + 0.6 * slot;
    const point = figure => (vary ? [across, figure] : [figure, across]);
    return { row, middle, half, count, across, point, ...styleOf(policies.indexOf(row.policy)) };
  });
  const drawn = marks.filter(mark => mark.middle != null);
  const ends = drawn.flatMap(({ middle, half }) => [middle - half, middle + half]);
  const figureSpan = padded(extent([anchor, ...ends]), anchor === 0);
  const overlay = (pen, at) => paintMarks(pen, at, drawn, seeds);

  const plot = vary ? chart(title, vary, label, { tall: true }) : chart(title, label, 'Policy', { tall: true });
  const common = { overlay, empty: 'No run counts toward this' };
  plot.set(vary
    ? {
      ...common,
      lines: listed.flatMap(policy => linesOf(marks.filter(mark => mark.row.policy === policy), isNumeric)),
      xSpan: isNumeric ? padded(extent(rows.map(row => row.x))) : [0, values.length],
      xTicks: isNumeric ? undefined : values.map((value, index) => [index + 0.5, value]),
      ySpan: figureSpan,
    }
    : {
      ...common,
      rows: listed,
      xSpan: figureSpan,
      boxes: drawn.map(({ middle, across, tone }) => ({ tone, from: [anchor, across - 0.3], to: [middle, across + 0.3] })),
    });
  return plot.element;
}

function padded([low, high], keepsZero) {
  const margin = 0.05 * (high - low > 1e-5 * Math.abs(high) ? high - low : Math.abs(high) / 10 || 1);
  return [keepsZero && low === 0 ? 0 : low - margin, high + margin];
}

// A line joins neighbouring numbers only, so that it never passes over a value at which the policy has no result.
function linesOf(marks, isJoined) {
  const lines = [];
  let points = null;
  for (const { middle, point, tone, dash } of marks.toSorted((a, b) => a.across - b.across)) {
    if (middle == null || !isJoined) points = null;
    if (middle == null) continue;
    if (!points) lines.push({ tone, dash, points: points = [] });
    points.push(point(middle));
  }
  return lines;
}

function paintMarks(pen, at, marks, seeds) {
  for (const { middle, half, count, point, tone, corners, turn } of marks) {
    const [[x, y], from, to] = [middle, middle - half, middle + half].map(figure => at(point(figure)));
    pen.line([from, to], { stroke: tone, width: 1.4 });
    const outline = Array.from({ length: corners + 1 }, (_, corner) => 2 * Math.PI * (turn + corner / corners))
      .map(angle => [x + (corners > 4 ? 3.8 : 5) * Math.sin(angle), y - (corners > 4 ? 3.8 : 5) * Math.cos(angle)]);
    // A hollow mark stands for only some of the seeds.
    pen.line(outline, { fill: count < seeds ? 'card' : tone, stroke: tone, width: 1.3 });
  }
  if (!pen.pointer) return;
  const away = mark => Math.hypot(...at(mark.point(mark.middle)).map((pixel, axis) => pixel - pen.pointer[axis]));
  const { value } = marks.reduce((best, mark) => (away(mark) < away(best) ? mark : best)).row;
  const rounded = (figure, digits) => tick(Number(figure.toPrecision(digits)));
  const lines = marks.filter(mark => mark.row.value === value).map(({ row, middle, half, count }) =>
    `${row.policy}: ${rounded(middle, 5)} ± ${rounded(half, 2)}${count < seeds ? `, ${count} of ${seeds} seeds` : ''}`);
  pen.tip(value == null ? lines : [value, ...lines]);
}
