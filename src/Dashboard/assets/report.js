// The entry of report.html, which carries its data inside it.
import { h } from './dom.js';
import { missionView } from './mission-view.js';
import { themeButton } from './theme.js';
import { Timeline } from './timeline.js';

const { scene, frames, result, summary } = JSON.parse(document.getElementById('data').textContent);
const timeline = new Timeline();
timeline.merge(frames);
document.body.append(
  h('header.top.row', {}, h('span.brand.grow', {}, 'Fleet report'), themeButton()),
  h('main.stack', {},
    h('div', {},
      h('h1', {}, result.name ?? 'Unnamed mission'),
      h('p.soft', {}, `${result.kind} · policy ${result.policy} · ${frames.length > 0 ? 'flown' : 'planned'}`)),
    missionView({ kind: result.kind, scene, timeline, result, summary }).element));
