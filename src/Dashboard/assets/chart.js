// A chart with two labelled axes: lines, boxes behind them, and a cursor.
import { fill, h } from './dom.js';
import { extent, indexAt, roundStep } from './series.js';
import { legend, surface } from './surface.js';
import { figure, tick } from './units.js';
import { card } from './widgets.js';

/**
 * `set` takes { lines, boxes, rows, xTicks, xSpan, ySpan, cursor, mark, overlay, empty }, all optional.
 * A line is { label, tone, points, dash, area }, and a box is { label, tone, from, to, solid, name }.
 * With `rows`, a list of names, the y axis counts them from the top. An x tick is [value, name].
 * `overlay(pen, at)` draws last, in place of the read-out at the pointer.
 */
export function chart(title, xLabel, yLabel, { tall, tools } = {}) {
  let data = {};
  const { element, redraw } = surface(`${title}: ${yLabel} against ${xLabel}`, pen => paint(pen, data, xLabel, yLabel));
  const key = h('div.row.legend');
  const frame = card(title, [key, tools], element);
  frame.classList.add('drawing', tall ? 'tall' : 'short');
  return {
    element: frame,
    set(next) {
      data = next;
      const entries =
        new Map([...next.lines ?? [], ...next.boxes ?? []].filter(part => part.label).map(part => [part.label, part.tone]));
      fill(key, entries.size > 1 && legend([...entries]));
      redraw();
    },
  };
}

function paint(pen, data, xLabel, yLabel) {
  const { lines = [], boxes = [], rows, xTicks, xSpan, ySpan, cursor, mark, overlay, empty = 'Nothing to show yet' } = data;
  const points = [...lines.flatMap(line => line.points), ...boxes.flatMap(box => [box.from, box.to])];
  if (points.length === 0) {
    pen.text(empty, [pen.width / 2, pen.height / 2]);
    return;
  }

  const [x0, x1] = widened(xSpan ?? extent(points.map(point => point[0])));
  const [y0, y1] = rows ? [rows.length, 0] : widened(ySpan ?? [0, 1.08 * extent(points.map(point => point[1]))[1]]);
  const yTicks = rows ? rows.map((name, row) => [row + 0.5, name]) : ticks(y0, y1, pen.height / 34);
  const left = 26 + extent(yTicks.slice(0, 200).map(([, text]) => pen.measure(text.slice(0, 18))))[1];
  const [right, top, bottom] = [pen.width - 12, 7, pen.height - 35];
  const at = ([x, y]) => [left + (x - x0) / (x1 - x0) * (right - left), bottom - (y - y0) / (y1 - y0) * (bottom - top)];

  for (const [value, text] of yTicks) {
    const y = Math.round(at([x0, value])[1]) + 0.5;
    if (!rows) pen.line([[left, y], [right, y]], { stroke: 'line' });
    pen.label(text, [left - 6, y], { align: 'right' });
  }
  for (const [value, text] of xTicks ?? ticks(x0, x1, pen.width / 75)) {
    const x = Math.round(at([value, y0])[0]) + 0.5;
    pen.line([[x, rows ? top : bottom], [x, bottom + 4]], { stroke: 'line' });
    pen[xTicks ? 'label' : 'text'](text, [x, bottom + 13]);
  }
  pen.text(xLabel, [(left + right) / 2, pen.height - 7]);
  pen.context.save();
  pen.context.rotate(-Math.PI / 2);
  pen.text(yLabel, [-(top + bottom) / 2, 7]);
  pen.context.restore();

  // The widest come first, so that none hides a narrow one.
  for (const { from, to, tone, solid } of boxes.toSorted((a, b) => b.to[0] - b.from[0] - (a.to[0] - a.from[0]))) {
    pen.box(at(from), at(to), { fill: tone, fillAlpha: solid ? 1 : 0.16, stroke: tone });
  }
  for (const line of lines.filter(({ points: { length } }) => length > 0)) {
    const base = [line.points.at(-1), line.points[0]].map(([x]) => [x, y0]);
    if (line.area) pen.line([...line.points, ...base].map(at), { fill: line.tone, alpha: 0.12 });
    pen.line(line.points.map(at), { stroke: line.tone, width: line.dash ? 1.3 : 1.8, dash: line.dash ? [4, 4] : [] });
  }
  boxes.filter(box => box.name).forEach(box => {
    const [[xA, yA], [xB, yB]] = [at(box.from), at(box.to)];
    pen.label(box.name, [Math.max(left + 20, (xA + xB) / 2), Math.max(top, Math.min(yA, yB) - 8)], { halo: 'card' });
  });
  if (cursor >= x0 && cursor <= x1) pen.line([at([cursor, y0]), at([cursor, y1])], { stroke: 'ink', alpha: 0.45 });
  if (mark) pen.circle(at(mark), 4.5, { fill: 'blue', stroke: 'card', width: 2 });
  if (overlay) overlay(pen, at);
  else if (pen.pointer?.[0] >= left && pen.pointer[0] <= right) {
    readOut(pen, x0 + (pen.pointer[0] - left) / (right - left) * (x1 - x0), lines, xLabel, yLabel);
  }
}

function readOut(pen, x, lines, xLabel, yLabel) {
  const unitOf = label => label.split(', ')[1];
  const values = lines.filter(line => line.points.length > 0 && x <= line.points.at(-1)[0]).map(({ label, points }) => {
    const index = indexAt(points, x, point => point[0]);
    const [[xA, yA], [xB, yB] = [xA, yA]] = points.slice(index, index + 2);
    return `${label}: ${figure(xB > xA ? yA + (yB - yA) * (x - xA) / (xB - xA) : yA, unitOf(yLabel))}`;
  });
  pen.tip([figure(x, unitOf(xLabel)), ...values]);
}

const widened = ([low, high]) => [low, high - low > 1e-9 ? high : low + 1];

function ticks(low, high, count) {
  const step = roundStep((high - low) / Math.max(2, count));
  const first = Math.ceil(low / step);
  return Array.from({ length: Math.floor(high / step) - first + 1 }, (_, index) => (first + index) * step)
    .map(value => [value, tick(value)]);
}
