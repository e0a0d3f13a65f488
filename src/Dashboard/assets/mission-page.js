// One mission, followed live through outages, with its controls and downloads.
import { events, get, repeat, request } from './api.js';
import { fill, h } from './dom.js';
import { missionView } from './mission-view.js';
import { nameOf } from './overview.js';
import { Timeline } from './timeline.js';
import { figure } from './units.js';
import { alertNotice, badge, notice } from './widgets.js';

const EXPORTS = { plan: 'QGroundControl', waypoints: 'ArduPilot', geojson: 'GeoJSON', kml: 'KML', csv: 'CSV' };

export async function missionPage(root, id, signal) {
  const path = `missions/${encodeURIComponent(id)}`;
  const timeline = new Timeline();
  const [heading, notices, stage] =
    [h('div.grow'), h('div.notices', { role: 'status' }), h('div', {}, h('p.empty', {}, 'Loading…'))];
  let mission, view, scene, problem, builtFor;
  const controls = controlsOf(path, attempt, changed => showStatus({ ...mission, ...changed }));
  root.append(h('div.row', {}, heading, controls.element), notices, stage);

  async function attempt(action) {
    problem = await action().then(() => null, failure => failure.message);
    showStatus(mission);
  }

  function showStatus(status) {
    if (signal.aborted) return;
    mission = status;
    document.title = `${nameOf(mission)} · Fleet`;
    fill(heading, h('div.row', {}, h('h1', {}, nameOf(mission)), badge(mission.state)), h('p.soft', {}, describe(mission)));
    fill(notices,
      problem && notice(problem),
      mission.failure && notice(h('strong', {}, 'It failed. '), mission.failure.message),
      mission.waitingFor && notice(h('strong', {}, 'Queued. '), `It is waiting for ${mission.waitingFor}.`),
      mission.alerts?.slice(0, 10).map(alert => alertNotice(alert)));
    controls.show(mission, scene);
    view?.show(mission.state === 'running');
  }

  // The scene changes when a queued mission gets its UAVs, and the plan gives way to the result at the end.
  async function load() {
    const [phase, { kind, result }] = [phaseOf(mission), mission];
    timeline.merge(await get(`${path}/history`, signal));
    if (phase === builtFor) return;
    scene = await get(`${path}/scene`, signal);
    view = missionView({ kind, scene, timeline, result, summary: result && await get(`${path}/summary`, signal) });
    builtFor = phase;
    stage.replaceChildren(view.element);
  }

  await repeat(async () => {
    showStatus(await get(path, signal));
    await load();
    showStatus(mission);
    if (mission.endedAt) return true;
    for await (const [type, data] of events(`${path}/events`, signal)) {
      if (type === 'frame') {
        timeline.add(data);
        view.show();
      } else {
        showStatus(data);
        if (phaseOf(data) !== builtFor) break;
      }
    }
    return false;
  }, signal, 300);
}

const phaseOf = mission => (mission.result ? 'completed' : mission.state === 'queued' ? 'queued' : 'begun');

const describe = ({ kind, fleet, uavs, slot, slots, lateSlots }) => [
  kind,
  fleet && `fleet ${fleet}`,
  uavs?.length === 1 && `UAV ${uavs[0]}`,
  `slot ${figure(slot)}${slots ? ` of ${figure(slots)}` : ''}`,
  lateSlots > 0 && `${figure(lateSlots)} late`,
].filter(Boolean).join(' · ');

function controlsOf(path, attempt, onChanged) {
  let state;
  const control = action => attempt(async () => onChanged(await (await request(`${path}/${action}`, { method: 'POST' })).json()));
  const save = (route, name) => attempt(async () => {
    const href = URL.createObjectURL(await (await request(`${path}/${route}`)).blob());
    h('a', { href, download: name }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
  });
  const hold = h('button', { onclick: () => control(state === 'paused' ? 'resume' : 'pause') });
  const question = h('dialog.card', { 'aria-label': 'Cancel this mission?' }, h('div.stack', {},
    h('h2', {}, 'Cancel this mission?'),
    h('p', {}, 'It ends for good, without a result, and frees its UAVs.'),
    h('div.row', {},
      h('button', { onclick: () => question.close() }, 'Keep it'),
      h('button.danger', { onclick: () => { question.close(); control('cancel'); } }, 'Cancel mission'))));
  const cancel = h('button.danger', { onclick: () => question.showModal() }, 'Cancel');
  const format = h('select', { 'aria-label': 'Flight plan format' },
    Object.entries(EXPORTS).map(([value, name]) => h('option', { value }, name)));
  const flightPlan = h('span.row', {},
    format, h('button', { onclick: () => save(`export?format=${format.value}`, `flight.${format.value}`) }, '↓ Flight plan'));
  const results = h('span.row', {},
    h('button', { onclick: () => save('result', 'result.json') }, '↓ Result'),
    h('button', { onclick: () => save('report', 'report.html') }, '↓ Report'));
  const element = h('div.row', { hidden: true }, flightPlan, results, hold, cancel, question);

  return {
    element,
    show(mission, scene) {
      ({ state } = mission);
      fill(hold, state === 'paused' ? 'Resume' : 'Pause');
      hold.hidden = state !== 'running' && state !== 'paused';
      [element.hidden, cancel.hidden, results.hidden] = [false, Boolean(mission.endedAt), !mission.result];
      flightPlan.hidden = !scene?.origin || mission.kind === 'offload' || !(mission.result ?? scene.plan);
    },
  };
}
