// @ts-check
// A take while it is being sung or played: its sound, its pitch, and whether it has ended.
import { loudness, PitchTracker } from "./pitch.js";

// All in seconds.
const longestTake = 59.5; // the server listens to a minute
const leastMusic = 2; // before a silence can end the take
const closingSilence = 3; // longer than a breath, or a moment's thought
const lastRing = 0.3; // of that silence is kept, in which the last note dies away
const worryingSilence = 4; // from the start

/** No voice holds a pitch within so many semitones for long, but the hum of a machine does. */
const leastWobble = 0.1;

/**
 * Many players at once have no one pitch. Their sound counts as music while it has
 * this share of the loudness so far: about 9 dB below it.
 */
const leastShare = 0.35;

/** About -50 dB: more than a quiet room gives. */
const audible = 0.003;

export class LiveTake {
  /** @type {Float32Array[]} */
  blocks = [];
  /** @type {number[]} one for each block */
  pitches = [];
  step = 0; // the seconds of a block
  energy = 0; // the sum of the blocks' squared loudness
  music = 0; // the seconds of it, up to its last change
  stillPitch = 0; // the pitch since then, which is 0 in silence
  stillFor = 0; // seconds

  /** @param {number} rate samples a second */
  constructor(rate) {
    this.rate = rate;
    this.tracker = new PitchTracker(rate);
  }

  /**
   * @param {Float32Array} block
   * @returns {void}
   */
  add(block) {
    const pitch = this.tracker.next(block);
    const level = loudness(block);
    this.blocks.push(block);
    this.pitches.push(pitch);
    this.step = block.length / this.rate;
    this.energy += level ** 2;
    this.stillFor += this.step;
    const usualLevel = Math.sqrt(this.energy / this.blocks.length);
    const isLoud = level > Math.max(audible, leastShare * usualLevel);
    const hasMoved = Math.abs(pitch - this.stillPitch) > leastWobble;
    if (hasMoved || (pitch === 0 && isLoud)) {
      this.music += this.stillPitch > 0 ? this.stillFor : this.step;
      this.stillPitch = pitch;
      this.stillFor = 0;
    }
  }

  /** @returns {number} */
  seconds() {
    return this.blocks.length * this.step;
  }

  /** @returns {boolean} */
  isOver() {
    return this.seconds() >= longestTake || (this.music >= leastMusic && this.stillFor >= closingSilence);
  }

  /** @returns {string} */
  advice() {
    if (this.music === 0 && this.stillFor > worryingSilence) return "Nothing heard yet. Is the microphone muted, or far away?";
    return "Sing, hum or play any part. It stops by itself once it is sure.";
  }

  /** @returns {AudioBuffer} the take so far, without the long silence or hum that may have ended it */
  sound() {
    const isStill = this.music > 0 && this.stillFor >= closingSilence;
    const blocks = isStill ? this.blocks.slice(0, -Math.floor((this.stillFor - lastRing) / this.step)) : this.blocks;
    const blockLength = blocks[0].length;
    const sound = new AudioBuffer({ length: blocks.length * blockLength, sampleRate: this.rate });
    for (const [i, block] of blocks.entries()) sound.getChannelData(0).set(block, i * blockLength);
    return sound;
  }
}
