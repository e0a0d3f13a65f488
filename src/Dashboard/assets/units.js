// Figures as people read them.

const formats = [0, 1, 2, 3, 4, 5, 6].map(digits => new Intl.NumberFormat('en', { maximumFractionDigits: digits }));

/** About three significant digits, and never fewer than the whole part. */
export function figure(value, unit = '') {
  if (value == null) return '–';
  const digits = value === 0 ? 0 : Math.min(6, Math.max(0, 2 - Math.floor(Math.log10(Math.abs(value)))));
  return `${formats[digits].format(value)} ${unit}`.trim();
}

export const tick = value => formats[6].format(value + 0);

export const percent = share => `${Math.round(100 * share)}%`;

export const energy = joules => (joules >= 1e4 ? figure(joules / 1e3, 'kJ') : figure(joules, 'J'));

export const clock = seconds => `${Math.floor(seconds / 60)}:${(Math.floor(seconds % 60 * 10) / 10).toFixed(1).padStart(4, '0')}`;
