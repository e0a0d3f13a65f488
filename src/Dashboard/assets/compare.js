// The entry of a comparison's report.html, which carries its data inside it.
import { h } from './dom.js';
import { comparisonPlot, styleOf } from './compare-plot.js';
import { themeButton } from './theme.js';
import { card, notice, pagedTable } from './widgets.js';

const { title, digest, experiments, tables } = JSON.parse(document.getElementById('data').textContent);
document.body.append(
  h('header.top.row', {}, h('span.brand.grow', {}, 'Fleet comparison'), themeButton()),
  h('main.stack', {},
    experiments.length > 1 && card(title, null, h('ol', {}, experiments.map(({ name }, index) =>
      h('li', {}, h('a', { href: `#experiment-${index + 1}` }, name))))),
    experiments.map(section),
    h('p.soft', {}, `Digest ${digest}`)));

function section(experiment, index) {
  const { name, policies, metrics, notes } = experiment;
  const { caption, headers, rows, nameColumns } = tables[index];
  const table = pagedTable(
      headers.map((header, column) => [header, row => row[column], column < nameColumns ? '' : '.figure']), 40);
  table.set(rows);

  const plots = h('div.results');
  const shown = new Set(policies);
  const choice = h('select', { 'aria-label': 'Metric', onchange: draw }, metrics.map(({ label }) => h('option', {}, label)));
  const switches = policies.map((policy, place) => {
    const { tone, glyph } = styleOf(place);
    const mark = h('span', { 'aria-hidden': 'true' }, ` ${glyph} `);
    mark.style.color = `var(--${tone})`;
    const onchange = event => { shown[event.target.checked ? 'add' : 'delete'](policy); draw(); };
    return h('label', {}, h('input', { type: 'checkbox', checked: true, onchange }), mark, policy);
  });

  function draw() {
    const metric = metrics[choice.selectedIndex];
    const [what] = metric.label.split(', ');
    plots.replaceChildren(
      comparisonPlot(experiment, shown, `${what}${metric.better ? `: ${metric.better} is better` : ''}`, metric.label,
        row => [row.metrics[metric.name]?.mean, row.metrics[metric.name]?.ci95, row.metrics[metric.name]?.count]),
      policies.length < 2 ? '' : comparisonPlot(experiment, shown, `Against ${policies[0]}, on the same seeds`, `${what}, ratio`,
        row => [row.metrics[metric.name]?.ratio, row.metrics[metric.name]?.ratioCi95, row.metrics[metric.name]?.pairs], 1));
  }

  if (metrics.length > 0) draw();
  return h('section.stack.experiment', { id: `experiment-${index + 1}` },
    h('div', {}, h('h1', {}, name), h('p.soft', {}, caption)),
    h('div.notices', {}, notes.map(note => notice(note))),
    metrics.length > 0 && [h('div.row.switches', {}, choice, switches), plots],
    h('section.card', {}, table.element));
}
