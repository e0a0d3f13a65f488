// The ground from above, north up, with a scale bar. It pans and zooms by pointer and by keyboard.
import { h } from './dom.js';
import { clamp, extent, roundStep } from './series.js';
import { legend, surface } from './surface.js';
import { drawTiles } from './tiles.js';
import { figure } from './units.js';
import { card } from './widgets.js';

const MARGIN = 28;
const PAN_KEYS = { ArrowLeft: [40, 0], ArrowRight: [-40, 0], ArrowUp: [0, 40], ArrowDown: [0, -40] };
const ZOOM_KEYS = { '+': 1.5, '=': 1.5, '-': 1 / 1.5 };

export const placeOf = thing => [thing.xM, thing.yM];

/** A map that fits some places, in metres. `set` takes draw(pen, at, pixelsPerM), where `at` turns metres into pixels. */
export function map(title, places, origin, key) {
  const [[west, east], [south, north]] = [0, 1].map(axis => extent((places.length ? places : [[0, 0]]).map(place => place[axis])));
  let [draw, zoom, shift] = [() => {}, 1, [0, 0]];
  const { element, canvas, redraw } = surface(`${title}. Arrow keys pan, plus and minus zoom, and 0 fits.`, pen => {
    const fit = Math.min((pen.width - 2 * MARGIN) / Math.max(10, east - west),
      (pen.height - 2 * MARGIN) / Math.max(10, north - south));
    const pixelsPerM = zoom * Math.max(fit, 1e-9);
    const at = ([xM, yM]) => [
      pen.width / 2 + shift[0] + (xM - (west + east) / 2) * pixelsPerM,
      pen.height / 2 + shift[1] - (yM - (south + north) / 2) * pixelsPerM,
    ];
    const stepM = roundStep(50 / pixelsPerM);
    drawGrid(pen, at([0, 0]), stepM * pixelsPerM);
    drawTiles(pen, origin, at, pixelsPerM, redraw);
    draw(pen, at, pixelsPerM);
    drawScale(pen, stepM, pixelsPerM);
  });

  const pan = by => { shift = shift.map((value, axis) => value + by[axis]); redraw(); };
  const reset = () => { [zoom, shift] = [1, [0, 0]]; redraw(); };
  const magnify = factor => {
    const next = clamp(zoom * factor, 0.25, 4096);
    [zoom, shift] = [next, shift.map(value => value * next / zoom)];
    redraw();
  };
  canvas.tabIndex = 0;
  canvas.addEventListener('pointermove', event => event.buttons === 1 && pan([event.movementX, event.movementY]));
  canvas.addEventListener('wheel', event => {
    if (!event.ctrlKey && document.activeElement !== canvas) return; // Otherwise the wheel scrolls the page.
    event.preventDefault();
    magnify(event.deltaY < 0 ? 1.2 : 1 / 1.2);
  }, { passive: false });
  canvas.addEventListener('keydown', event => {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    if (PAN_KEYS[event.key]) pan(PAN_KEYS[event.key]);
    else if (ZOOM_KEYS[event.key]) magnify(ZOOM_KEYS[event.key]);
    else if (event.key === '0') reset();
    else return;
    event.preventDefault();
  });
  element.append(h('div.row.zoom', {},
    h('button', { onclick: () => magnify(1.5), 'aria-label': 'Zoom in' }, '+'),
    h('button', { onclick: () => magnify(1 / 1.5), 'aria-label': 'Zoom out' }, '−'),
    h('button', { onclick: reset }, 'Fit')));

  const frame = card(title, h('div.row.legend', {}, legend(key)), element);
  frame.classList.add('drawing', 'map');
  return { element: frame, set(next) { draw = next; redraw(); } };
}

export function drawUav(pen, [x, y], tone = 'blue') {
  for (const [dx, dy] of [[-6, -6], [6, -6], [-6, 6], [6, 6]]) {
    pen.line([[x, y], [x + dx, y + dy]], { stroke: tone, width: 2.5 });
    pen.circle([x + dx, y + dy], 4, { fill: 'card', stroke: tone, width: 1.8 });
  }
  pen.circle([x, y], 3.2, { fill: tone });
}

/** Names the thing under the pointer. */
export function drawTip(pen, at, things, describe) {
  const isNear = ([x, y]) => Math.hypot(x - pen.pointer[0], y - pen.pointer[1]) < 9;
  const thing = pen.pointer && things.find(candidate => isNear(at(placeOf(candidate))));
  if (thing) pen.tip(describe(thing));
}

function drawGrid(pen, [originX, originY], step) {
  pen.box([0, 0], [pen.width, pen.height], { fill: 'ground' });
  const style = { stroke: 'line', alpha: 0.55 };
  for (let x = originX % step; x < pen.width; x += step) pen.line([[x, 0], [x, pen.height]], style);
  for (let y = originY % step; y < pen.height; y += step) pen.line([[0, y], [pen.width, y]], style);
}

function drawScale(pen, lengthM, pixelsPerM) {
  const [left, right, y] = [10.5, 10.5 + lengthM * pixelsPerM, pen.height - 8.5];
  pen.line([[left, y - 4], [left, y], [right, y], [right, y - 4]], { stroke: 'soft' });
  pen.text(lengthM >= 1000 ? figure(lengthM / 1000, 'km') : figure(lengthM, 'm'),
    [right + 6, y - 2], { align: 'left', halo: 'ground' });
}
