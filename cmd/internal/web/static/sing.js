// @ts-check
// The Sing button: records a take, shows its loudness and pitch meanwhile, and then searches for it.
import { element } from "./dom.js";
import { explain, openMicrophone } from "./microphone.js";
import { loudness, PitchTracker } from "./pitch.js";
import { stopPlaying } from "./player.js";
import { searchFor, showTrouble } from "./search.js";
import { Trace } from "./trace.js";
import { toWAV } from "./wav.js";

// All in seconds.
const longestTake = 59.5; // the server listens to a minute
const enoughSinging = 6; // of pitched sound, which a take of about ten seconds has
const leastSinging = 2; // before a silence can end the take
const closingSilence = 3; // longer than a breath, or a moment's thought
const lastRing = 0.3; // of that silence is kept, in which the last note dies away
const worryingSilence = 4; // from the start

/** No voice holds a pitch within so many semitones for long, but the hum of a machine does. */
const leastWobble = 0.1;

/** The meter runs from this level to the loudest that the microphone can give. */
const quietestDecibels = -60;

/** A take while it is being sung. */
class Recording {
  /** @type {Float32Array[]} */
  blocks = [];
  /** @type {number[]} one for each block */
  pitches = [];
  step = 0; // the seconds of a block
  sung = 0; // seconds with a pitch, up to its last change
  stillPitch = 0; // the pitch since then, which is 0 in silence
  stillFor = 0; // seconds

  /** @param {import("./microphone.js").Microphone} microphone */
  constructor(microphone) {
    this.microphone = microphone;
    this.tracker = new PitchTracker(microphone.rate);
  }

  /**
   * @param {Float32Array} block
   * @returns {void}
   */
  add(block) {
    const pitch = this.tracker.next(block);
    this.blocks.push(block);
    this.pitches.push(pitch);
    this.step = block.length / this.microphone.rate;
    this.stillFor += this.step;
    if (Math.abs(pitch - this.stillPitch) > leastWobble) {
      if (this.stillPitch > 0) this.sung += this.stillFor;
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
    return this.seconds() >= longestTake || (this.sung >= leastSinging && this.stillFor >= closingSilence);
  }

  /** @returns {string} */
  advice() {
    if (this.sung >= enoughSinging) return "That should do. Stop when you like.";
    if (this.sung === 0 && this.stillFor > worryingSilence) return "No notes heard yet. Is the microphone muted, or far away?";
    return "Sing, hum or play any part, for about ten seconds.";
  }

  /** @returns {AudioBuffer} the take, without the long silence or hum that may have ended it */
  sound() {
    const isStill = this.sung > 0 && this.stillFor >= closingSilence;
    const blocks = isStill ? this.blocks.slice(0, -Math.floor((this.stillFor - lastRing) / this.step)) : this.blocks;
    const blockLength = blocks[0].length;
    const sound = new AudioBuffer({ length: blocks.length * blockLength, sampleRate: this.microphone.rate });
    for (const [i, block] of blocks.entries()) sound.getChannelData(0).set(block, i * blockLength);
    return sound;
  }
}

/** @type {Recording | undefined} */
let recording;
let isOpening = false; // the browser is asking for permission

/**
 * @param {boolean} on
 * @returns {void}
 */
function showListening(on) {
  element("#sing", HTMLElement).classList.toggle("on", on);
  element("#sing span", HTMLElement).textContent = on ? "Stop" : "Sing";
  element("#listening", HTMLElement).hidden = !on;
  element("#results", HTMLElement).hidden = on;
  element("#status", HTMLElement).textContent = on ? "Listening" : "";
}

/**
 * Redraws the panel for as long as a recording goes on.
 * @param {Recording} shown
 * @param {Trace} trace
 * @returns {void}
 */
function animate(shown, trace) {
  if (shown !== recording) return;
  requestAnimationFrame(() => animate(shown, trace));
  const latest = shown.blocks.at(-1);
  if (!latest) return;
  const decibels = Math.max(quietestDecibels, 20 * Math.log10(loudness(latest)));
  element("#listening meter", HTMLMeterElement).value = 1 - decibels / quietestDecibels;
  element("#advice", HTMLElement).textContent = shown.advice();
  element("#clock", HTMLElement).textContent = `${Math.floor(shown.seconds())} s`;
  trace.draw(shown.pitches, shown.step);
}

/** @returns {Promise<void>} */
async function start() {
  stopPlaying();
  showTrouble();
  isOpening = true;
  try {
    recording = new Recording(await openMicrophone(finish));
  } catch (error) {
    showTrouble(explain(error));
    return;
  } finally {
    isOpening = false;
  }
  const started = recording;
  started.microphone.port.onmessage = event => {
    started.add(event.data);
    if (started.isOver()) void finish();
  };
  showListening(true);
  animate(started, new Trace(element("#listening canvas", HTMLCanvasElement)));
}

/**
 * Lets the microphone go, without a search.
 * @returns {void}
 */
export function cancelSinging() {
  if (!recording) return;
  recording.microphone.port.onmessage = null;
  recording.microphone.close();
  recording = undefined;
  showListening(false);
}

/** @returns {Promise<void>} */
async function finish() {
  const finished = recording;
  cancelSinging();
  if (!finished?.blocks.length) return;
  const sound = finished.sound();
  await searchFor({ sound, body: toWAV(sound) });
}

/** @returns {void} */
export function setUpSinging() {
  element("#sing", HTMLElement).addEventListener("click", () => {
    if (recording) void finish();
    else if (!isOpening) void start();
  });
  element("#q", HTMLElement).addEventListener("input", cancelSinging);
  document.addEventListener("keydown", event => {
    if (event.key === "Escape") cancelSinging();
  });
  addEventListener("pagehide", cancelSinging);
}
