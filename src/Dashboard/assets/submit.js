// Submits a scenario, from an example or from files, and shows what is wrong where it is wrong.
import { list, repeat, request } from './api.js';
import { fill, h } from './dom.js';
import { offsetOf } from './json-path.js';
import { card, notice } from './widgets.js';

const ABOUT = {
  offload: 'UAVs and base stations take computing work from moving clients.',
  corridor: 'One UAV follows a line, and collects from every node on the least energy.',
  hover: 'One UAV tours a field, charges devices and computes on their data.',
};

export async function submitPage(root, signal) {
  const files = new Map();
  const scenario = field('Scenario', h('textarea', { rows: 22, spellcheck: 'false', required: true }));
  const picker = field('Files', h('input', { type: 'file', multiple: true, onchange: () => take([...picker.input.files]) }));
  const fleet = field('Fleet', h('select'));
  const realtime = h('input', { type: 'checkbox', checked: true });
  const [examples, attached, outcome] = [h('div.stack'), h('div.row'), h('div.notices', { role: 'alert' })];
  const send = h('button.primary', {}, 'Submit mission');

  // Sending the same form again after an outage must not fly it twice.
  let idempotencyKey;
  const edited = () => { idempotencyKey = crypto.getRandomValues(new Uint32Array(4)).join('-'); };

  async function take(chosen) {
    for (const file of chosen) {
      const text = /\.jsonc?$/i.test(file.name) ? await textOf(file) : '';
      if (/"kind"\s*:\s*"(offload|corridor|hover)"/.test(text)) scenario.input.value = text;
      else files.set(file.name, file);
    }
    picker.input.value = '';
    showFiles();
  }

  function showFiles() {
    edited();
    attached.replaceChildren(...[...files.keys()].map(name =>
      h('button', { type: 'button', 'aria-label': `Remove ${name}`, onclick: () => { files.delete(name); showFiles(); } },
        `${name} ✕`)));
  }

  async function onsubmit(event) {
    event.preventDefault();
    const body = new FormData();
    body.append('scenario', new Blob([scenario.input.value]), 'scenario.json');
    files.forEach(file => body.append('file', file));
    if (realtime.checked) body.append('set', 'clock=realtime');
    [scenario, picker, fleet].forEach(each => each.complain());
    fill(outcome);
    send.disabled = true;
    try {
      const query = fleet.input.value && `?fleet=${fleet.input.value}`;
      accepted(await (await request(`missions${query}`,
        { method: 'POST', body, headers: { 'Idempotency-Key': idempotencyKey } })).json());
    } catch (failure) {
      refused(failure);
    }
    send.disabled = false;
  }

  function accepted({ id, warnings }) {
    const href = `#/missions/${id}`;
    if (warnings.length === 0) location.hash = href;
    else fill(outcome, warnings.map(warning => notice(warning)), h('a.button', { href }, 'Submitted with warnings. Watch it'));
  }

  function refused({ status, message }) {
    const [source, where] = message.split(': ');
    if (source === 'scenario' && where) pointAt(scenario, where, message.slice('scenario: '.length));
    else if (status === 400 && files.has(source.split('/').at(-1))) picker.complain(message);
    else if (fleet.input.value && [404, 409].includes(status)) fleet.complain(message);
    else fill(outcome, notice(message));
  }

  root.append(h('h1', {}, 'Submit a mission'), h('form.split', { onsubmit, oninput: edited },
    h('div.card', {}, scenario.element),
    h('div.stack', {},
      card('Start from an example', null, examples),
      h('div.card.stack', {},
        picker.element, h('p.soft', {}, 'Choose a scenario, and the routes, tables and traces that it names.'), attached,
        fleet.element, h('label.row', {}, realtime, 'Fly in real time, to watch it'), outcome, send))));
  edited();

  await repeat(async () => {
    const fleets = await list('fleets', signal);
    const texts = await (await fetch('assets/examples.json', { signal })).json();
    fill(fleet.input, h('option', { value: '' }, 'That of the key, if it has one'),
      fleets.map(({ id, name }) => h('option', { value: id }, name || id)));
    fill(examples, Object.entries(texts).map(([kind, text]) => h('div.use', {},
      h('button', { type: 'button', onclick: () => { scenario.input.value = text; scenario.complain(); edited(); } }, kind),
      h('span.soft', {}, ABOUT[kind]))));
    scenario.input.value ||= Object.values(texts)[0];
    return true;
  }, signal);
}

// Windows saves text as UTF-16 and Windows-1252 too, and a browser would take either for UTF-8.
async function textOf(file) {
  const bytes = new Uint8Array(await file.arrayBuffer());
  const encoding = bytes[0] === 0xFF || bytes[1] === 0 ? 'utf-16le' : bytes[0] === 0xFE || bytes[0] === 0 ? 'utf-16be' : 'utf-8';
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    return new TextDecoder('windows-1252').decode(bytes);
  }
}

function field(label, input) {
  const error = h('div.notices', { id: `${label}-error`, role: 'alert' });
  Object.assign(input, { id: label }).setAttribute('aria-describedby', error.id);
  return {
    input,
    element: h('div.field', {}, h('label', { for: label }, label), error, input),
    complain(...problem) {
      input.ariaInvalid = problem.length > 0;
      fill(error, problem.length > 0 && notice(problem));
      if (problem.length > 0) input.focus();
    },
  };
}

// Selects the line that an error names, by its number or by the path of a field.
function pointAt({ input, complain }, where, message) {
  const lines = input.value.split('\n');
  const offset = offsetOf(input.value, where);
  const line = Number(/^line (\d+)/.exec(where)?.[1] ?? (offset === null ? 0 : input.value.slice(0, offset).split('\n').length));
  const text = lines[line - 1];
  complain(message, text !== undefined && h('code', {}, `Line ${line}: ${text.trim().slice(0, 160)}`));
  if (text === undefined) return;
  const start = lines.slice(0, line - 1).reduce((length, before) => length + before.length + 1, 0);
  input.setSelectionRange(offset ?? start, start + text.length);
  input.scrollTop = (line - 4) * input.scrollHeight / lines.length;
}
