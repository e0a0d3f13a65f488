// An offload mission: who serves whom, and how the work goes down.
import { chart } from './chart.js';
import { h } from './dom.js';
import { drawTip, drawUav, map, placeOf } from './map.js';
import { extent, sum } from './series.js';
import { energy, figure } from './units.js';
import { badge, card, pagedTable } from './widgets.js';

const TRAIL_S = 8;
const RATE_POINTS = 90;
const WORK = [['UAV', 'blue', 'uavMB'], ['Base station', 'orange', 'baseStationMB'], ['Local', 'green', 'localMB']];

export function offloadView(scene) {
  const { area } = scene;
  const corners = [placeOf(area), [area.xM + area.widthM, area.yM + area.heightM]];
  const ground = map('Map', [...corners, ...scene.uavs.map(placeOf)], scene.origin, [...WORK, ['Done', 'faint']]);
  const throughput = chart('Throughput', 'Time, s', 'Work, MB/s');
  const backlog = chart('Backlog', 'Time, s', 'Work left, MB');
  const spent = chart('Energy', 'Time, s', 'All UAVs, kJ');
  const slotTime = chart('Slot time', 'Time, s', 'Wall clock, ms');
  const uavs = pagedTable([
    ['UAV', uav => uav.id],
    ['State', uav => badge(uav.state)],
    ['Energy', uav => energy(uav.energyJ), '.figure'],
    ['Battery', uav => figure(uav.batteryWh, 'Wh'), '.figure'],
  ], 5);

  return {
    parts: [
      h('div.split', {}, ground.element, h('div.stack', {}, throughput.element, backlog.element)),
      h('div.charts', {}, card('UAVs', null, uavs.element), spent.element, slotTime.element),
    ],
    show(timeS, timeline) {
      const frame = timeline.at(timeS);
      const line = (label, tone, valueOf, frames = timeline.frames) =>
        ({ label, tone, area: true, points: frames.map(each => [each.timeS, valueOf(each)]) });

      // The first slot includes starting up, and would dwarf the rest.
      const timed = timeline.frames.filter(each => each.slot > 0 && each.slotMs);
      ground.set((pen, at, pixelsPerM) => {
        pen.box(at(corners[0]), at(corners[1]), { stroke: 'faint', dash: [3, 4] });
        drawField({ pen, at, pixelsPerM }, scene, frame, timeline.trail(timeS, TRAIL_S));
      });
      throughput.set({ cursor: timeS,
        lines: WORK.map(([label, tone, field]) => ({ label, tone, points: rates(timeline.frames, field) })) });
      backlog.set({ cursor: timeS, lines: [line('Backlog', 'pink', each => each.backlogMB)] });
      spent.set({ cursor: timeS, lines: [line('Energy', 'blue', each => spentJ(each) / 1e3)] });
      slotTime.set({ cursor: timeS, lines: [line('Slot time', 'soft', each => each.slotMs, timed)] });
      uavs.set(frame?.uavs ?? [], frame ? 'This mission has no UAVs.' : 'Not yet in the air.');
      return [
        ['Work done', figure(frame && sum(WORK, ([, , field]) => frame[field]), 'MB')],
        ['By UAVs', figure(frame?.uavMB, 'MB')],
        ['Backlog', figure(frame?.backlogMB, 'MB')],
        ['Clients', figure(frame && (frame.clients?.length ?? sum(frame.density.counts, count => count)))],
        ['Energy', energy(frame && spentJ(frame))],
      ];
    },
  };
}

const spentJ = frame => sum(frame.uavs, uav => uav.energyJ);

// Rates over even stretches of time, however unevenly the frames came.
function rates(frames, field) {
  const band = frame => Math.floor(frame.slot / 2 ** Math.ceil(Math.log2(1 + frames.at(-1).slot / RATE_POINTS)));
  const kept = frames.filter((frame, index) => index === 0 || band(frame) !== band(frames[index - 1]));
  return kept.slice(1).map((frame, index) => [frame.timeS, (frame[field] - kept[index][field]) / (frame.timeS - kept[index].timeS)]);
}

function drawField(view, scene, frame, trail) {
  const { pen, at, pixelsPerM } = view;
  const uavs = (frame?.uavs ?? scene.uavs).map((uav, index) => ({ ...uav, rangeM: scene.uavs[index]?.rangeM, tone: 'blue' }));
  const stations = scene.baseStations.map(station => ({ ...station, tone: 'orange' }));
  const servers = new Map([...uavs, ...stations].map(server => [server.id, server]));
  if (frame?.density) drawDensity(view, frame.density);
  for (const server of [...servers.values()].filter(({ rangeM, state = 'serving' }) => rangeM && state === 'serving')) {
    pen.circle(at(placeOf(server)), server.rangeM * pixelsPerM,
      { fill: server.tone, fillAlpha: 0.08, stroke: server.tone, alpha: 0.45 });
  }
  uavs.forEach((_, index) => pen.line(trail.map(past => at(placeOf(past.uavs[index]))), { stroke: 'blue', width: 2.5, alpha: 0.3 }));
  const size = frame?.clients?.length > 500 ? 1.8 : 2.8;
  frame?.clients?.forEach(client =>
    pen.circle(at(placeOf(client)), size, client.busy ? { fill: 'green', alpha: 0.8 } : { stroke: 'faint' }));
  const links = frame?.grants ?? [];
  for (const grant of links) {
    const server = servers.get(grant.server);
    const isFew = links.length < 100;
    pen.line([at(placeOf(server)), at(placeOf(grant))], { stroke: server.tone, width: isFew ? 2 : 1, alpha: isFew ? 0.9 : 0.2 });
    pen.circle(at(placeOf(grant)), isFew ? 5 : size, { fill: server.tone, stroke: isFew && 'card', width: 1.5 });
  }
  for (const [x, y] of stations.map(placeOf).map(at)) {
    pen.line([[x, y - 10], [x + 8, y + 6], [x - 8, y + 6], [x, y - 10]], { fill: 'orange', stroke: 'card', width: 1.5 });
  }
  uavs.forEach(uav => drawUav(pen, at(placeOf(uav)), uav.state === 'lost' ? 'red' : uav.altitudeM === 0 ? 'faint' : 'blue'));
  for (const server of servers.values()) {
    const [x, y] = at(placeOf(server));
    pen.label(server.state === 'lost' ? `${server.id}, lost` : server.id, [x, y + 19], { tone: 'ink', halo: 'ground' });
  }
  drawTip(pen, at, frame?.clients ?? [], client => {
    const server = frame.grants.find(grant => grant.client === client.id)?.server;
    return [client.id, server ? `Served by ${server}` : client.busy ? 'Computing locally' : 'Done'];
  });
}

function drawDensity({ pen, at }, { xM, yM, widthM, heightM, columns, counts }) {
  const most = extent(counts)[1];
  const corner = (column, row) => at([xM + column * widthM / columns, yM + row * heightM * columns / counts.length]).map(Math.round);
  counts.forEach((count, cell) => {
    const [column, row] = [cell % columns, Math.floor(cell / columns)];
    if (count > 0) pen.box(corner(column, row), corner(column + 1, row + 1), { fill: 'green', alpha: 0.6 * count / most });
  });
  pen.text(`Strongest cell: ${figure(most)} clients`, [10, 14], { align: 'left', halo: 'ground' });
}
