// The entry of the dashboard: its frame, and which page the address names.
import { connection, Refusal, session } from './api.js';
import { h } from './dom.js';
import { missionPage } from './mission-page.js';
import { overviewPage } from './overview.js';
import { signInPage } from './sign-in.js';
import { submitPage } from './submit.js';
import { themeButton } from './theme.js';
import { notice } from './widgets.js';

const main = h('main.stack', { tabindex: -1 });
const offline = h('p.notice.offline', { role: 'status', hidden: true }, 'The server is not answering. Reconnecting…');
const links = [h('a', { href: '#/' }, 'Overview'), h('a', { href: '#/submit' }, 'Submit')];
const nav = h('nav', {}, links);
const signOut = h('button.quiet', { onclick: () => leave() }, 'Sign out');
let visit = new AbortController();

function leave(cause) {
  session.key = null;
  show(cause);
}

async function show(signInProblem) {
  // A link that signs in has its key in the fragment, which is never sent. It goes out of the address bar at once.
  const linked = /^#key=([\w-]+)$/.exec(location.hash);
  if (linked) {
    session.key = linked[1];
    history.replaceState(null, '', '#/');
  }

  visit.abort();
  const { signal } = visit = new AbortController();
  const [, page, id] = location.hash.split('/');
  const root = h('div.stack');
  main.replaceChildren(root);
  main.focus({ preventScroll: true });
  scrollTo(0, 0);
  document.title = 'Fleet';
  nav.hidden = signOut.hidden = !session.key;
  links.forEach(link => { link.ariaCurrent = link.hash === (location.hash || '#/') ? 'page' : null; });
  try {
    if (!session.key) signInPage(root, signInProblem, show);
    else if (page === 'missions' && id) await missionPage(root, id, signal);
    else if (page === 'submit') await submitPage(root, signal);
    else await overviewPage(root, signal);
  } catch (failure) {
    if (!(failure instanceof Refusal)) reportError(failure);
    root.replaceChildren(h('div.card.narrow.stack', { role: 'alert' },
      h('h1', {}, 'This page cannot be shown'), notice(failure.message),
      h('div.row', {}, h('button', { onclick: () => show() }, 'Try again'), h('a', { href: '#/' }, 'Go to the overview'))));
  }
}

const brand = h('a.brand', { href: '#/' }, h('img', { src: 'assets/icon.svg', alt: '', width: 22, height: 22 }), 'Fleet');
document.body.append(h('header.top.row', {}, brand, nav, h('span.grow'), themeButton(), signOut), offline, main);
connection.addEventListener('online', () => { offline.hidden = true; });
connection.addEventListener('offline', () => { offline.hidden = false; });
connection.addEventListener('refused', () => leave('The server does not know that key. It may have been revoked.'));
addEventListener('hashchange', () => show());
show();
