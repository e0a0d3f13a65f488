// A hover mission: the tour, and how charging, upload and computing overlap at each stop.
import { chart } from './chart.js';
import { h } from './dom.js';
import { drawTip, drawUav, map, placeOf } from './map.js';
import { along, between, indexAt } from './series.js';
import { energy, figure } from './units.js';
import { card, meter } from './widgets.js';

const PHASES = [
  { label: 'Charging', tone: 'orange', from: 'chargeStartS', to: 'uploadStartS' },
  { label: 'Upload', tone: 'blue', from: 'uploadStartS', to: 'uploadEndS' },
  { label: 'Computing', tone: 'pink', from: 'computeStartS', to: 'computeEndS' },
];
const USES =
  [['Flying', 'flightJ', 'faint'], ['Hovering', 'hoverJ', 'green'], ['Charging', 'radiatedJ', 'orange'], ['Computing', 'cpuJ', 'pink']];
const NO_PLAN = 'Known once the flight has a plan.';

/** `plan` is the result or, until there is one, what was planned at take-off. Either may be unknown. */
export function hoverView(scene, plan) {
  const stops = plan?.stops ?? [];
  const tour = stops.length > 0 ? tourOf(scene.start ?? stops[0], plan) : null;
  const services = new Map(stops.flatMap(stop => stop.services.map(service => [service.device, { ...service, stop }])));
  const places = [...scene.devices, ...scene.points, ...stops, ...scene.start ? [scene.start] : []].map(placeOf);
  const ground = map('Tour', places, scene.origin, [...PHASES.map(phase => [phase.label, phase.tone]), ['Done', 'green']]);
  const choice = h('select', { 'aria-label': 'Stop', onchange: () => showStop() },
    h('option', { value: '' }, 'Follow the UAV'), stops.map((stop, index) => h('option', { value: index }, stop.point)));
  const gantt = chart('At a stop', 'Time, s', 'Device', { tall: true, tools: choice });
  const lanes = chart('Whole mission', 'Time, s', 'Activity');
  const laneBoxes = [...services.values()]
    .flatMap(service => PHASES.map((phase, row) => ({ ...bar(service, phase, row), label: null })));
  let nowS = 0;

  function showStop() {
    const stop = stops[choice.value || indexAt(stops, nowS, each => each.arriveS)];
    gantt.set({
      rows: stop?.services.map(service => service.device),
      boxes: stop?.services.flatMap((service, row) => PHASES.map(phase => bar(service, phase, row))),
      cursor: nowS,
      empty: NO_PLAN,
    });
  }

  return {
    parts: [h('div.split', {}, ground.element, gantt.element),
      h('div.split', {}, lanes.element, card('Energy by use', null, uses(plan)))],
    show(timeS, timeline) {
      const frame = timeline.at(nowS = timeS);
      const toneOf = ({ id }) => (services.has(id) ? toneAt(services.get(id), timeS)
        : frame?.uploading.includes(id) ? 'blue' : frame?.charging.includes(id) ? 'orange' : 'faint');
      const uav = tour ? along(tour, timeS) : placeOf(frame ?? scene.start ?? scene.devices[0] ?? { xM: 0, yM: 0 });
      ground.set((pen, at) => {
        if (tour) drawTour(pen, at, tour, services, scene.devices, timeS);
        drawSites(pen, at, tour ? stops : scene.points, scene.devices, at(uav), toneOf);
      });
      showStop();
      lanes.set({ rows: PHASES.map(phase => phase.label), boxes: laneBoxes,
        xSpan: [0, plan?.durationS], cursor: timeS, empty: NO_PLAN });
      const share = (items, isDone) => (plan ? `${figure(items.filter(isDone).length)} of ${figure(items.length)}` : '–');
      return [
        ['Stops reached', share(stops, stop => stop.arriveS <= timeS)],
        ['Devices done', share(scene.devices, device => toneOf(device) === 'green')],
        frame ? ['Uploaded', figure(frame.uploadedKB, 'KB')] : ['Hovering', figure(plan?.hoverS, 's')],
        ['Tour', figure(plan?.distanceM, 'm')],
        frame ? ['Energy', energy(frame.energyJ)] : ['Planned energy', energy(plan?.energyJ)],
      ];
    },
  };
}

const tourOf = (home, { stops, durationS }) => [
  [0, ...placeOf(home)],
  ...stops.flatMap(stop => [stop.arriveS, stop.leaveS].map(timeS => [timeS, ...placeOf(stop)])),
  [durationS, ...placeOf(home)],
];

const bar = (service, { label, tone, from, to }, row) =>
  ({ label, tone, solid: true, from: [service[from], row + 0.18], to: [service[to], row + 0.82] });

function toneAt(service, timeS) {
  if (timeS + 1e-6 >= service.computeEndS) return 'green';
  return PHASES.findLast(phase => service[phase.from] <= timeS)?.tone ?? 'faint';
}

const uses = plan => (plan
  ? h('div.stack', {}, USES.map(([label, field, tone]) =>
    h('div.use', {}, h('span.soft', {}, label), meter(plan[field] / (plan.energyJ || 1), tone, energy(plan[field])))))
  : h('p.empty', {}, NO_PLAN));

function drawTour(pen, at, tour, services, devices, timeS) {
  for (const device of devices.filter(({ id }) => services.has(id))) {
    pen.line([at(placeOf(device)), at(placeOf(services.get(device.id).stop))], { stroke: 'faint', alpha: 0.35 });
  }
  pen.line(tour.map(point => at(point.slice(1))), { stroke: 'soft', width: 1.3, dash: [4, 5] });
  pen.line(between(tour, 0, timeS).map(at), { stroke: 'blue', width: 2.5 });
}

function drawSites(pen, at, points, devices, uav, toneOf) {
  for (const device of devices) {
    const [place, tone] = [at(placeOf(device)), toneOf(device)];
    const isLinked = tone === 'orange' || tone === 'blue';
    if (isLinked) pen.line([uav, place], { stroke: tone, width: 2 });
    pen.circle(place, isLinked ? 5 : devices.length > 500 ? 1.8 : 3.5,
      { fill: tone === 'faint' ? 'card' : tone, stroke: tone, width: 1.3 });
  }
  for (const point of points) {
    const [x, y] = at(placeOf(point));
    pen.box([x - 3.5, y - 3.5], [x + 3.5, y + 3.5], { fill: 'ink' });
    pen.label(point.point ?? point.id, [x, y - 18], { tone: 'ink', halo: 'ground' });
  }
  drawUav(pen, uav);
  drawTip(pen, at, devices, device => [device.id]);
}
