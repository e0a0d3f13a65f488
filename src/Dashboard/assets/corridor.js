// A corridor mission: the route, and the speeds and altitudes that give each node its time.
import { chart } from './chart.js';
import { h } from './dom.js';
import { drawTip, drawUav, map, placeOf } from './map.js';
import { along, between, clamp, extent, indexAt } from './series.js';
import { energy, figure, percent } from './units.js';
import { card, meter } from './widgets.js';

const KEY = [['Waiting', 'soft'], ['Uploading', 'orange'], ['Served', 'green'], ['Missed', 'red']];

/** `plan` is the result or, until there is one, what was planned at take-off. Either may be unknown. */
export function corridorView(scene, plan, isResult) {
  const route = scene.route.map(bend => [bend.positionM, bend.xM, bend.yM]);
  const lengthM = route.at(-1)[0];
  const legs = plan?.legs ?? [];
  const ground = map('Route', [...scene.route, ...scene.nodes].map(placeOf), scene.origin, KEY);
  const diagram = chart('Time and distance', 'Time, s', 'Along the route, m', { tall: true });
  const speed = chart('Speed', 'Along the route, m', 'Speed, m/s');
  const altitude = chart('Altitude', 'Along the route, m', 'Altitude, m');
  const rooms = roomsOf(scene.nodes, plan?.services ?? [], lengthM);
  const servedAtS = new Map(plan?.services.map(service => [service.node, service.endS]));
  const missed = new Set(plan?.missed.map(node => node.node));
  const comparison = h('div.stack.comparison', {}, compare(plan));

  // The plan is solid once it is the result. Until then it is dashed, and the frames show what was flown.
  const lines = (planned, flown) => (isResult ? [{ label: 'Flight', tone: 'blue', points: planned }]
    : [{ label: 'Planned', tone: 'soft', dash: true, points: planned }, { label: 'Flown', tone: 'blue', points: flown }]);
  const course = legs.flatMap(leg => pointsOf(leg).map(point => [point.timeS, point.positionM]));
  const profile = (field, frames) => lines(
    legs.flatMap(leg => pointsOf(leg).map(point => [point.positionM, point[field]])),
    frames.map(frame => [frame.positionM, frame[field]]));

  return {
    parts: [
      h('div.split', {}, ground.element, diagram.element),
      h('div.charts', {}, speed.element, altitude.element, card('Energy against stop and go', null, comparison)),
    ],
    show(timeS, timeline) {
      const { frames } = timeline;
      const frame = timeline.at(timeS);
      const now = isResult && legs.length > 0 ? stateAt(plan, timeS) : frame ?? { positionM: 0, uploading: [] };
      const hasFinished = node => (plan ? servedAtS.get(node.id) <= timeS + 1e-6 : node.endM < now.positionM);
      const toneOf = node => (now.uploading.includes(node.id) ? 'orange'
        : missed.has(node.id) ? 'red' : hasFinished(node) ? 'green' : 'soft');
      ground.set((pen, at) => drawRoute(pen, at, route, scene.nodes, now.positionM, toneOf));
      diagram.set({
        boxes: rooms, lines: lines(course, frames.map(each => [each.timeS, each.positionM])), mark: [timeS, now.positionM],
        ySpan: [0, 1.04 * lengthM],
      });
      speed.set({ lines: profile('speedMps', frames), xSpan: [0, lengthM], cursor: now.positionM });
      altitude.set({ lines: profile('altitudeM', frames), xSpan: [0, lengthM], cursor: now.positionM });
      return [
        ['Flown', `${figure(now.positionM)} m`],
        ['Speed', figure(now.speedMps, 'm/s')],
        ['Nodes served', `${figure(scene.nodes.filter(node => toneOf(node) === 'green').length)} of ${figure(scene.nodes.length)}`],
        frame ? ['Energy', energy(isResult && timeS >= plan.durationS ? plan.energyJ : frame.energyJ)]
          : ['Planned energy', energy(plan?.energyJ)],
        frame?.batteryWh == null ? ['Altitude', figure(now.altitudeM, 'm')] : ['Battery', figure(frame.batteryWh, 'Wh')],
      ];
    },
  };
}

// A leg of a real flight changes speed at a steady rate.
function onLeg(leg, timeS) {
  const { startMps = leg.speedMps, endMps = leg.speedMps } = leg;
  const elapsedS = clamp(timeS, leg.startS, leg.endS) - leg.startS;
  const speedMps = startMps + (endMps - startMps) * elapsedS / (leg.endS - leg.startS);
  const positionM = clamp(leg.fromM + elapsedS * (startMps + speedMps) / 2, leg.fromM, leg.toM);
  return { timeS, positionM, speedMps, altitudeM: leg.altitudeM };
}

function pointsOf(leg) {
  const shares = leg.startMps === leg.endMps ? [0, 1] : [0, 0.25, 0.5, 0.75, 1];
  return shares.map(share => onLeg(leg, leg.startS + share * (leg.endS - leg.startS)));
}

function stateAt({ legs, services }, timeS) {
  const leg = legs[indexAt(legs, timeS, each => each.startS)];
  const service = services[indexAt(services, timeS, each => each.startS)];
  return {
    ...onLeg(leg, timeS),
    uploading: service?.startS <= timeS && timeS < service.endS ? [service.node] : [],
  };
}

// A room is as wide as an upload lasts and as tall as its node's range. The flight must cross it from wall to wall.
function roomsOf(nodes, services, lengthM) {
  const byId = new Map(nodes.map(node => [node.id, node]));
  return services.map(({ node, startS, endS }) => ({
    label: 'Rooms',
    tone: 'orange',
    name: services.length <= 30 && node,
    from: [startS, clamp(byId.get(node).startM, 0, lengthM)],
    to: [endS, clamp(byId.get(node).endM, 0, lengthM)],
  }));
}

function compare(plan) {
  if (!plan) return h('p.empty', {}, 'Known once the flight has a plan.');
  const { energyJ, stopAndGoEnergyJ: baselineJ, stopAndGoSavingShare: savingShare, instantSpeedEnergyJ: boundJ } = plan;
  const mostJ = extent([energyJ, baselineJ ?? 0, boundJ ?? 0, 1e-9])[1];
  const bar = (label, joules, tone) => h('div', {}, h('p.soft', {}, label), meter(joules / mostJ, tone, energy(joules)));
  return [
    bar(`This flight, policy ${plan.policy}`, energyJ, 'blue'),
    baselineJ != null && bar('Stop and go', baselineJ, 'faint'),
    boundJ != null && bar('The bound for instant speed changes', boundJ, 'faint'),
    h('p', {}, savingShare == null ? 'There is no stop-and-go flight to compare with.'
      : [h('strong', {}, `${percent(Math.abs(savingShare))} ${savingShare < -0.005 ? 'more' : 'less'}`),
        ' energy than stop and go, for the work.']),
  ];
}

function drawRoute(pen, at, route, nodes, positionM, toneOf) {
  const uav = at(along(route, positionM));
  const isFew = nodes.length <= 300;
  if (isFew) {
    nodes.forEach(node =>
      pen.line(between(route, node.startM, node.endM).map(at), { stroke: toneOf(node), width: 14, alpha: 0.22 }));
  }
  pen.line(route.map(bend => at(bend.slice(1))), { stroke: 'faint', width: 2 });
  pen.line(between(route, 0, positionM).map(at), { stroke: 'blue', width: 3 });
  for (const node of nodes) {
    const [[x, y], tone] = [at(placeOf(node)), toneOf(node)];
    if (tone === 'orange') pen.line([uav, [x, y]], { stroke: tone, width: 2 });
    pen.circle([x, y], isFew ? 5 : 2, { fill: tone === 'soft' ? 'card' : tone, stroke: tone, width: 1.5 });
    if (isFew) pen.label(tone === 'red' ? `✕ ${node.id}` : node.id,
      [x, y + (y > routeY(route, at, node) ? 16 : -16)], { halo: 'ground' });
  }
  drawUav(pen, uav);
  drawTip(pen, at, nodes, node => [node.id, `In range from ${figure(node.startM)} to ${figure(node.endM, 'm')}`]);
}

// A name goes on the side of its node that is away from the route.
const routeY = (route, at, node) => at(along(route, (node.startM + node.endM) / 2))[1] + 1;
