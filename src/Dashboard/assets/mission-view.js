// A mission of any kind at a moment that the user can move. The dashboard and the report both show this.
import { corridorView } from './corridor.js';
import { fill, h } from './dom.js';
import { hoverView } from './hover.js';
import { offloadView } from './offload.js';
import { player } from './player.js';
import { card, notice, pagedTable, stats } from './widgets.js';

const VIEWS = { offload: offloadView, corridor: corridorView, hover: hoverView };

/** `result` and `summary` are known once the mission has completed. Call `show` whenever the timeline has changed. */
export function missionView({ kind, scene, timeline, result, summary }) {
  const view = VIEWS[kind](scene, result ?? scene.plan, Boolean(result));
  const lead = leadOf(result ?? scene.plan, summary);
  const figures = h('dl.stats');
  const control = player(draw);
  let [isFlying, isDue] = [false, false];

  function draw() {
    const timeS = control.update(result?.durationS ?? timeline.last?.timeS ?? 0, isFlying);
    fill(figures, stats(view.show(timeS, timeline)));
    isDue = false;
  }

  // Frames may come faster than the screen refreshes, or while the tab is hidden.
  function show(flying = isFlying) {
    if (!isDue) requestAnimationFrame(draw);
    [isFlying, isDue] = [flying, true];
  }

  draw();
  return { element: h('div.stack', {}, lead, figures, control.element, view.parts, summary && summaryCards(summary)), show };
}

const factList = facts => h('dl.facts', {}, facts.map(fact => [h('dt', {}, fact.label), h('dd', {}, fact.value)]));

// The warnings and the whole flight come before all else.
function leadOf(plan, summary) {
  const facts = summary?.facts.slice(0, summary.wholeFlightFactCount) ?? [];
  return [
    h('div.notices', {}, plan?.warnings?.map(warning => notice(h('strong', {}, 'Warning: '), warning))),
    facts.length > 0 && card('Flight and battery', null, factList(facts)),
  ];
}

function summaryCards({ facts, tables, wholeFlightFactCount }) {
  const list = factList(facts.slice(wholeFlightFactCount));
  const cards = tables.filter(({ rows }) => rows.length > 0).map(({ headers, rows }) => {
    const table = pagedTable(headers.map((header, column) => [header, row => row[column], column > 0 ? '.figure' : '']), 8);
    table.set(rows);
    return h('section.card', {}, table.element);
  });
  return h('div.results', {}, card('Result', null, list), cards);
}
