// @ts-check
// Plays a take, and the passage that it matched at the singer's own pitch and
// pace, so that the two can be heard side by side or together.
import { light, pause, performers } from "./player.js";
import { take } from "./search.js";
import { audio, hertz, playNote } from "./synth.js";

const leadSeconds = 0.1; // from the click to the sound, for all to be scheduled in time
const redrawSeconds = 0.03;
const takePeak = 0.6; // a quiet take is played as loudly as any other
const mostGain = 30;
const hum = { level: 0.25, fade: 0.01 };

/**
 * Starts a part of a performance.
 * @callback Part
 * @param {Stretch} stretch
 * @returns {() => void} a function that stops it
 */

/**
 * @typedef {object} Stretch
 * @property {number} from the second of the take at which it starts
 * @property {number} to
 * @property {number} start the audio context's time for `from`
 * @property {SVGElement | null} overlay the picture that has the passage's notes
 */

/** @type {Part} */
function startTake(stretch) {
  if (!take?.sound) return startCurve(stretch);
  const output = audio();
  const sound = take.sound;
  const samples = sound.getChannelData(0).subarray(stretch.from * sound.sampleRate, stretch.to * sound.sampleRate);
  const peak = samples.reduce((most, sample) => Math.max(most, Math.abs(sample)), 0);
  const gain = sound.numberOfChannels === 1 ? Math.min(takePeak / peak, mostGain) : 1;
  const source = new AudioBufferSourceNode(output, { buffer: sound });
  source.connect(new GainNode(output, { gain })).connect(output.destination);
  source.start(stretch.start, stretch.from, stretch.to - stretch.from);
  return () => source.stop();
}

/**
 * Hums the curve of a take that has no sound, such as a pitch track.
 * @type {Part}
 */
function startCurve({ from, to, start }) {
  const { step, pitch: pitches } = take?.curve ?? { step: 1, pitch: [] };
  const output = audio();
  const tone = new OscillatorNode(output, { type: "sine" });
  const volume = new GainNode(output, { gain: 0 });
  for (const [i, pitch] of pitches.entries()) {
    const second = i * step;
    if (second < from || second > to) continue;
    if (pitch > 0) tone.frequency.setValueAtTime(hertz(pitch), start + second - from);
    volume.gain.setTargetAtTime(pitch > 0 ? hum.level : 0, start + second - from, hum.fade);
  }
  tone.connect(volume).connect(output.destination);
  tone.start(start);
  return () => tone.stop();
}

/**
 * @param {SVGElement | null} overlay
 * @returns {{index: number, pitch: number, from: number, to: number}[]} in the singer's key and time
 */
function notesOf(overlay) {
  return Array.from(overlay?.querySelectorAll("rect") ?? [], bar => ({
    index: Number(bar.dataset.note),
    pitch: Number(bar.dataset.pitch) - Number(overlay?.dataset.transposition),
    from: Number(bar.dataset.start),
    to: Number(bar.dataset.end),
  }));
}

/** @type {Part} */
function startPassage({ from, start, overlay }) {
  const sung = notesOf(overlay).filter(note => note.to > note.from);
  const playing = new AbortController();
  for (const note of sung) playNote(note.pitch, note.to - note.from, { start: start + note.from - from, signal: playing.signal });
  return () => playing.abort();
}

/**
 * Gives what a player shows: its passage, or else all that was heard.
 * @param {HTMLElement} player
 * @returns {Stretch}
 */
function stretchOf(player) {
  /** @type {SVGElement | null} */
  const overlay = player.querySelector(".overlay > svg");
  const heard = take?.curve ? take.curve.step * take.curve.pitch.length : take?.sound?.duration;
  return {
    from: Math.max(0, Number(overlay?.dataset.from ?? 0)),
    to: Number(overlay?.dataset.to ?? heard ?? 0),
    start: audio().currentTime + leadSeconds,
    overlay,
  };
}

/**
 * @param {Part[]} parts
 * @returns {import("./player.js").Performer}
 */
function together(...parts) {
  return async (player, signal) => {
    const stretch = stretchOf(player);
    const stoppers = parts.map(part => part(stretch));
    const notes = notesOf(stretch.overlay);
    const playhead = player.querySelector(".playhead");
    let second = stretch.from;
    while (!signal.aborted && second < stretch.to) {
      const place = `${(100 * (second - stretch.from)) / (stretch.to - stretch.from)}%`;
      playhead?.setAttribute("x1", place);
      playhead?.setAttribute("x2", place);
      light(player, notes.find(note => second < note.to)?.index);
      await pause(redrawSeconds, signal);
      second = stretch.from + Math.max(0, audio().currentTime - stretch.start);
    }
    for (const stop of stoppers) stop();
  };
}

/** @returns {void} */
export function setUpTakePlayers() {
  performers.set("take", together(startTake));
  performers.set("passage", together(startPassage));
  performers.set("both", together(startTake, startPassage));
}
