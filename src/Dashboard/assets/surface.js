// A canvas that follows its box and the theme, and a pen that draws on it in pixels with the style sheet's colours.
import { h } from './dom.js';
import { colour } from './theme.js';
import { swatch } from './widgets.js';

export const legend = entries => entries.map(([label, tone]) => h('span', {}, swatch(tone), label));

/** Calls paint(pen) at most once for each screen refresh. The pen knows where the pointer is, if it is over the canvas. */
export function surface(label, paint) {
  const canvas = h('canvas', { role: 'img', 'aria-label': label });
  const element = h('div.surface', {}, canvas);
  let [isDue, pointer] = [false, null];

  function redraw() {
    if (isDue) return;
    isDue = true;
    requestAnimationFrame(() => {
      isDue = false;
      const [width, height] = [element.clientWidth, element.clientHeight];
      if (!width) return;
      [canvas.width, canvas.height] = [width * devicePixelRatio, height * devicePixelRatio];
      paint(new Pen(canvas.getContext('2d'), width, height, pointer));
    });
  }

  new ResizeObserver(redraw).observe(element);
  canvas.addEventListener('repaint', redraw);
  canvas.addEventListener('pointermove', event => { pointer = [event.offsetX, event.offsetY]; redraw(); });
  canvas.addEventListener('pointerleave', () => { pointer = null; redraw(); });
  return { element, canvas, redraw };
}

class Pen {
  #labels = [];

  constructor(context, width, height, pointer) {
    Object.assign(this, { context, width, height, pointer });
    context.scale(devicePixelRatio, devicePixelRatio);
    Object.assign(context,
      { font: '11.5px Inter, system-ui, sans-serif', lineJoin: 'round', lineCap: 'round', textBaseline: 'middle' });
  }

  line(points, style) {
    this.context.beginPath();
    points.forEach(([x, y]) => this.context.lineTo(x, y));
    this.#ink(style);
  }

  circle([x, y], radius, style) {
    this.context.beginPath();
    this.context.arc(x, y, radius, 0, 2 * Math.PI);
    this.#ink(style);
  }

  /** A box between two corners, at least a pixel each way. */
  box([x0, y0], [x1, y1], style) {
    this.context.beginPath();
    this.context.rect(Math.min(x0, x1), Math.min(y0, y1), Math.max(1, Math.abs(x1 - x0)), Math.max(1, Math.abs(y1 - y0)));
    this.#ink(style);
  }

  text(text, [x, y], { tone = 'soft', align = 'center', halo } = {}) {
    Object.assign(this.context, { globalAlpha: 1, textAlign: align, fillStyle: colour(tone), lineWidth: 3 });
    if (halo) {
      this.context.strokeStyle = colour(halo);
      this.context.strokeText(text, x, y);
    }
    this.context.fillText(text, x, y);
  }

  /** A name, shortened, and left out where it would cover an earlier one or lie outside. */
  label(name, [x, y], style) {
    if (x < 0 || x > this.width || y < 0 || y > this.height || this.#labels.length > 200) return;
    const text = name.length > 18 ? `${name.slice(0, 17)}…` : name;
    const width = this.measure(text) + 4;
    const middle = x + ({ left: width / 2, right: -width / 2 }[style?.align] ?? 0);
    const covers = other => Math.abs(other.y - y) < 12 && Math.abs(other.middle - middle) < (other.width + width) / 2;
    if (this.#labels.some(covers)) return;
    this.#labels.push({ middle, y, width });
    this.text(text, [x, y], style);
  }

  /** A few lines of text beside the pointer. */
  tip(lines) {
    const [width, height] = [Math.max(...lines.map(line => this.measure(line))) + 14, 16 * lines.length + 8];
    const [x, y] = this.pointer;
    const [left, top] = [x + 12 + width > this.width ? Math.max(0, x - 12 - width) : x + 12, Math.max(1, y - height - 4)];
    this.box([left, top], [left + width, top + height], { fill: 'card', stroke: 'faint' });
    lines.forEach((line, index) => this.text(line, [left + 7, top + 12 + 16 * index], { tone: 'ink', align: 'left' }));
  }

  measure(text) {
    return this.context.measureText(text).width;
  }

  #ink({ fill, stroke, width = 1, dash = [], alpha = 1, fillAlpha = alpha }) {
    const { context } = this;
    if (fill) Object.assign(context, { globalAlpha: fillAlpha, fillStyle: colour(fill) }).fill();
    if (!stroke) return;
    context.setLineDash(dash);
    Object.assign(context, { globalAlpha: alpha, strokeStyle: colour(stroke), lineWidth: width }).stroke();
    context.setLineDash([]);
  }
}
