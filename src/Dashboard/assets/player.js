// The moment that a mission's views show: the latest, one that was scrubbed to, or a replay.
import { fill, h } from './dom.js';
import { clock } from './units.js';

const SPEEDS = [1, 4, 16, 64];
const STEPS = 1000;

/** Calls onMove whenever the user or a replay changes the moment. */
export function player(onMove) {
  let [endS, chosenS, replay] = [0, null, null];
  const slider =
    h('input', { type: 'range', min: 0, max: STEPS, 'aria-label': 'Time', oninput: () => go(slider.value / STEPS * endS) });
  const play = h('button.primary', { onclick: () => (replay ? go(chosenS) : start()) });
  const speed = h('select', { 'aria-label': 'Replay speed' },
    SPEEDS.map(value => h('option', { value, selected: value === 4 }, `${value}×`)));
  const live = h('button', { onclick: () => go(null) }, 'Go live');
  const [shown, time] = [h('span.badge.running', {}, 'live'), h('output', { 'aria-live': 'off' })];
  const element = h('div.card.row.player', {}, play, speed, slider, time, shown, live);
  const timeS = () => Math.min(chosenS ?? endS, endS);

  function go(toS) {
    cancelAnimationFrame(replay);
    [replay, chosenS] = [null, toS === null || toS >= endS ? null : toS];
    onMove();
  }

  function start() {
    let before = performance.now();
    chosenS ??= 0;
    replay = requestAnimationFrame(function step(now) {
      chosenS += Math.max(0, now - before) / 1000 * speed.value;
      before = now;
      if (chosenS >= endS || !element.isConnected) return go(null);
      replay = requestAnimationFrame(step);
      return onMove();
    });
  }

  return {
    element,

    /** Sets how far the mission has come, and gives the moment to show. */
    update(untilS, isLive) {
      endS = untilS;
      slider.value = endS > 0 ? STEPS * timeS() / endS : STEPS;
      slider.setAttribute('aria-valuetext', `${timeS().toFixed(1)} s`);
      slider.disabled = play.disabled = endS === 0;
      fill(play, replay ? 'Stop' : 'Replay');
      fill(time, `${clock(timeS())} / ${clock(endS)}`);
      [shown.hidden, live.hidden] = [!isLive || chosenS !== null, !isLive || chosenS === null];
      return timeS();
    },
  };
}
