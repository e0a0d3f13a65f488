// The small parts that every page is made of.
import { fill, h } from './dom.js';
import { clamp } from './series.js';
import { figure, percent } from './units.js';

const ALERT_TITLES = {
  'uav-lost': 'UAV lost', 'battery-low': 'Battery low', 'node-missed': 'Node missed', 'behind-clock': 'Behind its clock',
};

export const card = (title, tools, ...content) =>
  h('section.card', {}, h('header.row', {}, h('h2.grow', {}, title), tools), content);

export const badge = state => h(`span.badge.${state}`, {}, state.replace('-', ' '));

export const notice = (...content) => h('p.notice', {}, content);

export const alertNotice = (alert, ...more) =>
  notice(h('strong', {}, `${ALERT_TITLES[alert.kind] ?? alert.kind}. `), alert.message, more);

export const stats = pairs => pairs.map(([label, value]) => h('div.card', {}, h('dt.soft', {}, label), h('dd', {}, value)));

export function swatch(tone) {
  const element = h('i');
  element.style.background = `var(--${tone})`;
  return element;
}

export function meter(share, tone = 'blue', text = percent(share)) {
  const bar = swatch(tone);
  bar.style.width = `${Math.round(100 * clamp(share, 0, 1))}%`;
  return h('span.meter', {}, h('span', {}, bar), h('span', {}, text));
}

/**
 * A table that shows one page of its rows at a time.
 * A column is [heading, cell(item), classes]. The class "wide" leaves it out on a phone.
 */
export function pagedTable(columns, pageSize = 10) {
  let [items, page] = [[], 0];
  const [body, range, empty] = [h('tbody'), h('span.soft'), h('p.empty', { hidden: true })];
  const turn = by => () => { page += by; show(); };
  const [back, next] = [h('button', { onclick: turn(-1) }, 'Previous'), h('button', { onclick: turn(1) }, 'Next')];
  const pager = h('div.row.pager', { hidden: true }, range, back, next);
  const head = h('tr', {}, columns.map(([heading, , classes = '']) => h(`th${classes}`, { scope: 'col' }, heading)));
  const table = h('div.scroll', {}, h('table', {}, h('thead', {}, head), body));

  function show() {
    const lastPage = Math.max(0, Math.ceil(items.length / pageSize) - 1);
    page = clamp(page, 0, lastPage);
    const shown = items.slice(page * pageSize, (page + 1) * pageSize);
    fill(body, shown.map(item => h('tr', {}, columns.map(([, cell, classes = '']) => h(`td${classes}`, {}, cell(item))))));
    fill(range, `${figure(page * pageSize + 1)}–${figure(page * pageSize + shown.length)} of ${figure(items.length)}`);
    [back.disabled, next.disabled, pager.hidden] = [page === 0, page === lastPage, lastPage === 0];
    [table.hidden, empty.hidden] = [items.length === 0, items.length > 0];
  }

  return {
    element: h('div', {}, table, empty, pager),
    set(all, ...whenEmpty) {
      items = all;
      fill(empty, whenEmpty);
      show();
    },
  };
}
