// Asks for a key.
import { session } from './api.js';
import { h } from './dom.js';
import { notice } from './widgets.js';

export function signInPage(root, problem, onSignedIn) {
  const key = h('input', { id: 'key', type: 'password', required: true, pattern: '[ -~]+', autocomplete: 'current-password' });
  const onsubmit = event => {
    event.preventDefault();
    session.key = key.value.trim();
    onSignedIn();
  };
  root.append(h('form.card.narrow.stack', { onsubmit },
    h('h1', {}, 'Sign in'),
    h('p.soft', {},
      'Use the admin key that the server printed on its first start, or an operator’s or viewer’s key. Only this tab keeps it.'),
    h('div.field', {}, h('label', { for: 'key' }, 'Key'), key),
    problem && h('div', { role: 'alert' }, notice(problem)),
    h('button.primary', {}, 'Sign in')));
  key.focus();
}
