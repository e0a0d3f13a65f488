// A mission's frames in order of slot: a bounded number spread over all of it, and the latest few in full.
import { indexAt } from './series.js';

const SPREAD = 400;
const RECENT = 80;
const MOST_GRANTS = 2000;

// More links than this cannot be told apart, and hundreds of frames of them would fill the memory.
const trim = frame => frame.grants?.splice(MOST_GRANTS);

export class Timeline {
  frames = [];
  #recent = [];

  get last() {
    return this.frames.at(-1);
  }

  /** Takes in the server's history, which fills whatever was missed. */
  merge(history) {
    history.forEach(trim);
    const bySlot = new Map([...history, ...this.frames].map(frame => [frame.slot, frame]));
    this.frames = [...bySlot.values()].sort((a, b) => a.slot - b.slot);
  }

  add(frame) {
    trim(frame);

    // After a recovery the slots begin again further back.
    if (frame.slot <= this.last?.slot) this.frames = this.frames.filter(kept => kept.slot < frame.slot);
    this.#recent = [...this.#recent.filter(kept => kept.slot < frame.slot).slice(1 - RECENT), frame];
    this.frames.push(frame);
    if (this.frames.length > 1.5 * SPREAD) {
      const band = kept => Math.floor(kept.slot / (frame.slot / SPREAD));
      this.frames = this.frames.filter((kept, index, all) => index === 0 || kept === frame || band(kept) !== band(all[index - 1]));
    }
  }

  at(timeS) {
    return this.frames[indexAt(this.frames, timeS, frame => frame.timeS)];
  }

  /** The frames of the few seconds up to a time. */
  trail(timeS, lengthS) {
    const thinned = this.frames.filter(frame => !(frame.slot >= this.#recent[0]?.slot));
    return [...thinned, ...this.#recent].filter(frame => frame.timeS <= timeS && frame.timeS >= timeS - lengthS);
  }
}
