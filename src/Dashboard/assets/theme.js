// Light and dark, and the style sheet's colours for use on a canvas.
import { h } from './dom.js';

const root = document.documentElement;
const systemIsDark = matchMedia('(prefers-color-scheme: dark)');
const colours = new Map();

export function colour(name) {
  if (!colours.has(name)) {
    const probe = document.body.appendChild(h('i'));
    probe.style.color = `var(--${name})`;
    colours.set(name, getComputedStyle(probe).color);
    probe.remove();
  }
  return colours.get(name);
}

export function themeButton() {
  const chosen = remember();
  if (chosen) root.dataset.theme = chosen;
  systemIsDark.addEventListener('change', repaint);
  return h('button.quiet', { onclick: toggle, 'aria-label': 'Switch between light and dark', title: 'Light or dark' }, '◐');
}

function toggle() {
  const isDark = root.dataset.theme ? root.dataset.theme === 'dark' : systemIsDark.matches;
  remember(root.dataset.theme = isDark ? 'light' : 'dark');
  repaint();
}

function repaint() {
  colours.clear();
  document.querySelectorAll('canvas').forEach(canvas => canvas.dispatchEvent(new Event('repaint')));
}

function remember(theme) {
  try {
    if (theme) localStorage.setItem('fleet.theme', theme);
    return localStorage.getItem('fleet.theme');
  } catch {
    return null; // A report opened from a file may have no storage.
  }
}
