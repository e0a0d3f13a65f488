// Everything at a glance: alerts, missions, fleets with their UAVs, and silos.
import { get, list, repeat } from './api.js';
import { fill, h } from './dom.js';
import { sum } from './series.js';
import { figure } from './units.js';
import { alertNotice, badge, card, meter, pagedTable, stats } from './widgets.js';

const REFRESH_MS = 2000;
const NEWEST = 1000;
const MOST_ALERTS = 5;
const LOW_SHARE = 0.2;
const UNFINISHED = ['running', 'paused', 'queued'];
const STATES = [...UNFINISHED, 'completed', 'cancelled', 'failed'];

export const nameOf = mission => mission.name ?? `Mission ${mission.id.slice(0, 8)}`;

export async function overviewPage(root, signal) {
  const [figures, alerts] = [h('dl.stats'), h('div.notices', { 'aria-label': 'Alerts', role: 'region' })];
  const [missions, fleets, silos] = [missionsCard(), fleetsCard(signal), silosCard(signal)];
  const body = h('div.stack', { hidden: true },
    figures, alerts, h('div.split', {}, h('div.stack', {}, missions.element, silos.element), h('div.stack', {}, fleets.element)));
  const loading = h('p.empty', {}, 'Loading…');
  root.append(h('div.row', {}, h('h1.grow', {}, 'Overview'),
    h('a.button.primary', { href: '#/submit' }, 'New mission')), loading, body);

  await repeat(async () => {
    if (document.hidden && loading.hidden) return;
    const all = await readMissions(signal);
    const [fleetCount, siloCount] = await Promise.all([fleets.refresh(all), silos.refresh(all)]);
    const raised = all.flatMap(mission => (mission.alerts ?? []).map(alert => ({ alert, mission })));
    const count = state => figure(all.filter(mission => mission.state === state).length);
    missions.set(all);
    fill(figures, stats([
      ['Running', count('running')], ['Queued', count('queued')], ['Alerts', figure(raised.length)],
      ['Late slots', figure(sum(all, mission => mission.lateSlots))], ['Fleets', figure(fleetCount)], ['Silos', figure(siloCount)],
    ]));
    fill(alerts,
      raised.slice(0, MOST_ALERTS).map(({ alert, mission }) => alertNotice(alert, ' ', linkTo(mission))),
      raised.length > MOST_ALERTS
        && h('p.soft', {}, `${figure(raised.length - MOST_ALERTS)} more. Filter the missions by “with alerts”.`));
    [loading.hidden, body.hidden] = [true, false];
  }, signal, REFRESH_MS);
}

const linkTo = mission => h('a', { href: `#/missions/${mission.id}` }, nameOf(mission));

// The newest missions and every unfinished one, with the unfinished first.
async function readMissions(signal) {
  const newest = await list('missions', signal, NEWEST);
  const older = newest.length < NEWEST ? [] : await Promise.all(UNFINISHED.map(state => list(`missions?state=${state}`, signal)));
  const byId = new Map([...newest, ...older.flat()].map(mission => [mission.id, mission]));
  return [...byId.values()].sort((a, b) => Boolean(a.endedAt) - Boolean(b.endedAt));
}

function missionsCard() {
  let all = [];
  const progress = ({ state, slot, slots, endedAt }) => (state === 'completed' ? meter(1, 'green')
    : slots ? meter(slot / slots, endedAt ? 'faint' : 'blue') : '–');
  const table = pagedTable([
    ['Mission', linkTo],
    ['Kind', mission => mission.kind, '.wide'],
    ['Fleet', mission => mission.fleet ?? '–', '.wide'],
    ['State', mission => badge(mission.state)],
    ['Progress', progress],
    ['Late slots', mission => figure(mission.lateSlots), '.figure.wide'],
  ], 12);
  const search = h('input', { type: 'search', placeholder: 'Search', 'aria-label': 'Search missions', size: 12, oninput: show });
  const state = h('select', { 'aria-label': 'State', onchange: show },
    h('option', { value: '' }, 'any state'), [...STATES, 'with alerts'].map(name => h('option', {}, name)));

  function show() {
    const fits = mission => (!state.value || state.value === mission.state || (state.value === 'with alerts' && mission.alerts))
      && [mission.name, mission.id, mission.kind, mission.fleet].join(' ').toLowerCase().includes(search.value.toLowerCase());
    table.set(all.filter(fits),
      all.length > 0 ? 'No mission matches.' : ['No missions yet. ', h('a', { href: '#/submit' }, 'Fly an example.')]);
  }

  return { element: card('Missions', [search, state], table.element), set(missions) { all = missions; show(); } };
}

function fleetsCard(signal) {
  let missions = new Map();
  const battery = ({ batteryWh, chargeWh, id, mission }) => {
    const flight = missions.get(mission);
    const share = Math.max(0, flight?.chargeWh?.[flight.uavs.indexOf(id)] ?? chargeWh) / batteryWh;
    return batteryWh ? meter(share, share < LOW_SHARE ? 'red' : 'green') : 'no limit';
  };
  const table = pagedTable([
    ['UAV', uav => uav.id],
    ['Airframe', uav => uav.airframe, '.wide'],
    ['State', uav => (uav.mission ? h('a', { href: `#/missions/${uav.mission}` }, badge(stateOf(uav))) : badge(uav.state))],
    ['Battery', battery],
  ], 12);
  const stateOf = ({ id, mission, state }) =>
    (missions.get(mission)?.alerts?.some(alert => alert.kind === 'uav-lost' && alert.uav === id) ? 'lost' : state);
  const choice = h('select', { 'aria-label': 'Fleet', onchange: () => showUavs().catch(failure => table.set([], failure.message)) });

  async function showUavs() {
    const fleet = choice.value;
    const uavs = fleet ? await list(`fleets/${fleet}/uavs`, signal) : [];
    if (fleet !== choice.value) return;
    table.set(uavs, fleet ? 'This fleet has no UAVs. Add one with “fleet uavs add”.'
      : 'No fleets yet. Make one with “fleet fleets add”.');
  }

  return {
    element: card('Fleet', choice, table.element),
    async refresh(all) {
      const [fleets, chosen] = [await list('fleets', signal), choice.value];
      missions = new Map(all.map(mission => [mission.id, mission]));
      fill(choice, fleets.map(fleet => h('option', { value: fleet.id }, fleet.name || fleet.id)));
      if (fleets.some(fleet => fleet.id === chosen)) choice.value = chosen;
      choice.hidden = fleets.length === 0;
      await showUavs();
      return fleets.length;
    },
  };
}

// Only the admin may list silos. Others see those that run their missions.
function silosCard(signal) {
  let mayList = true;
  const table = pagedTable([
    ['Address', ([silo]) => silo.split('@')[0]],
    ['Running missions', ([, missions]) => figure(missions.length), '.figure'],
    ['Late slots', ([, missions]) => figure(sum(missions, mission => mission.lateSlots)), '.figure'],
  ], 5);
  const forbidden = failure => {
    if (failure.status !== 403) throw failure;
    mayList = false;
  };
  return {
    element: card('Silos', null, table.element),
    async refresh(all) {
      const hosting = Map.groupBy(all.filter(mission => mission.silo), mission => mission.silo);
      const silos = (mayList && await get('silos', signal).catch(forbidden))?.items ?? [...hosting.keys()];
      table.set(silos.map(silo => [silo, hosting.get(silo) ?? []]), 'No silo is running a mission of this fleet.');
      return silos.length;
    },
  };
}
