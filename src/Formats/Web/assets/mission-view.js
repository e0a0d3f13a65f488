// A mission of any kind at a moment that the user can move. The dashboard and the report both show this.
import { corridorView } from './corridor.js';
import { fill, h } from './dom.js';
import { hoverView } from './hover.js';
import { offloadView } from './offload.js';
import { player } from './player.js';
import { card, pagedTable, stats } from './widgets.js';

const VIEWS = { offload: offloadView, corridor: corridorView, hover: hoverView };

/** `result` and `summary` are known once the mission has completed. Call `show` whenever the timeline has changed. */
export function missionView({ kind, scene, timeline, result, summary }) {
  const view = VIEWS[kind](scene, result ?? scene.plan, Boolean(result));
  const figures = h('dl.stats');
  const control = player(() => show());
  let isFlying = false;

  function show(flying = isFlying) {
    const timeS = control.update(result?.durationS ?? timeline.last?.timeS ?? 0, isFlying = flying);
    fill(figures, stats(view.show(timeS, timeline)));
  }

  show();
  return { element: h('div.stack', {}, figures, view.parts, control.element, summary && summaryCards(summary)), show };
}

function summaryCards({ facts, tables }) {
  const list = h('dl.facts', {}, facts.map(fact => [h('dt', {}, fact.label), h('dd', {}, fact.value)]));
  const cards = tables.filter(({ rows }) => rows.length > 0).map(({ headers, rows }) => {
    const table = pagedTable(headers.map((header, column) => [header, row => row[column], column > 0 ? '.figure' : '']), 8);
    table.set(rows);
    return h('section.card', {}, table.element);
  });
  return h('div.results', {}, card('Result', null, list), cards);
}
