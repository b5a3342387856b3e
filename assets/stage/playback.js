// When to ask for the next iteration. The clock is the screen's own, so a hidden tab asks for none.

import { POLISHED } from "./panels/walk.js";

export const SPEEDS = [1 / 60, 0.04, 0.1, 0.2, 1, 2, 5, 10, 25, 60, 1000]; // iterations a second
const SHORTEST_INTERVAL = 0.08;

export function speedText(speed) {
  if (speed < 1) return `walk, ${Math.round(1 / speed)} s`;
  return speed === SPEEDS.at(-1) ? "fastest" : `${speed} a second`;
}

export class Playback {
  constructor(stage, speed) {
    Object.assign(this, { stage, speed, playing: false, waiting: 0, due: 0 });
    /** How far the slow motion of the iteration on screen has come, from 0 to 1. */
    this.walk = 1;
    this.walkingOn = false;
  }

  get slow() {
    return this.speed < 1;
  }

  get walking() {
    return this.slow && this.walk < POLISHED;
  }

  get moving() {
    return this.playing || this.walkingOn;
  }

  get finished() {
    const { frame } = this.stage;
    return Boolean(frame) && frame.t >= frame.end && !this.walking;
  }

  get interval() {
    return Math.max(1 / this.speed, SHORTEST_INTERVAL);
  }

  play() {
    this.playing = true;
    this.due = 0;
    if (this.finished) this.#advance(1, true);
    this.stage.refresh();
  }

  pause() {
    this.playing = this.walkingOn = false;
    this.stage.refresh();
  }

  toggle() {
    if (this.playing) this.pause();
    else this.play();
  }

  step() {
    this.playing = false;
    this.#advance(1, true);
    this.stage.refresh();
  }

  seek(t) {
    this.pause();
    return this.stage.send({ do: "seek", t }, "seek");
  }

  setSpeed(speed) {
    this.speed = speed;
    this.due = 0;
    if (!this.slow) this.#endWalk();
    this.stage.view.walk = this.slow;
    this.stage.refresh();
  }

  /** Called for each new iteration on screen, with whether it simply follows the last. */
  arrived(follows) {
    const walks =
      follows && this.slow && this.waiting && this.stage.frame.lanes[0].state?.ants?.moves;
    this.walk = walks ? 0 : 1;
    this.walkingOn = Boolean(walks);
  }

  /** A slider has moved: its effect should not wait for the next beat. */
  hurry() {
    this.due = 0;
    if (this.playing) this.#endWalk();
  }

  tick(now, elapsed) {
    if (this.moving && this.walk < 1) {
      const wasWalking = this.walking;
      this.walk = Math.min(1, this.walk + elapsed * this.speed);
      if (wasWalking && !this.walking) this.stage.showLanes(0.4);
    }
    if (this.walk >= 1) this.walkingOn = false;
    if (!this.playing || this.waiting || this.walk < 1 || !this.stage.runnable) return;
    if (this.finished) return this.pause();
    if (now < this.due) return;
    this.due = this.slow ? 0 : Math.max(this.due + this.interval, now + this.interval / 2);
    this.#advance(Math.max(1, Math.round(this.speed * this.interval)), false);
  }

  #endWalk() {
    const wasWalking = this.walk < POLISHED;
    this.walk = 1;
    if (wasWalking) this.stage.showLanes(0);
  }

  async #advance(count, onward) {
    this.waiting++;
    const reply = await this.stage.send({ do: "advance", count, onward });
    this.waiting--;
    if (reply.error) this.pause();
  }
}
