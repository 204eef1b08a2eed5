// @ts-check
// A small synthesiser on Web Audio.

/** @type {AudioContext | undefined} */
let context;

/**
 * Gives the page's audio context. Browsers allow one only after a click or a key.
 * @returns {AudioContext}
 */
export function audio() {
  context ??= new AudioContext();
  if (context.state === "suspended") void context.resume();
  return context;
}

/**
 * @param {number} pitch a MIDI number
 * @returns {number}
 */
export function hertz(pitch) {
  return 440 * 2 ** ((pitch - 69) / 12);
}

// A note's loudness: it is struck, fades to a held level, and is let go a little
// early, so that a repeated note is heard as two. The times are in seconds.
const struck = { level: 0.35, rise: 0.006, lasts: 0.04 };
const held = { level: 0.2, fade: 0.2 };
const release = { early: 0.06, fade: 0.015, silentAfter: 0.1 };

/**
 * Sounds a note.
 * @param {number} pitch a MIDI number
 * @param {number} seconds
 * @param {object} [options]
 * @param {number} [options.start] on the audio context's clock; now if left out
 * @param {number} [options.loudness] as a share of the usual
 * @param {AbortSignal} [options.signal] that cuts it short
 * @returns {void}
 */
export function playNote(pitch, seconds, { start = audio().currentTime, loudness = 1, signal } = {}) {
  const output = audio();
  const tone = new OscillatorNode(output, { type: "triangle", frequency: hertz(pitch) });
  const volume = new GainNode(output, { gain: 0 });
  volume.gain.setTargetAtTime(loudness * struck.level, start, struck.rise);
  volume.gain.setTargetAtTime(loudness * held.level, start + struck.lasts, held.fade);
  volume.gain.setTargetAtTime(0, start + Math.max(release.early, seconds - release.early), release.fade);
  tone.connect(volume).connect(output.destination);
  tone.start(start);
  tone.stop(start + seconds + release.silentAfter);
  const cutShort = () => {
    volume.gain.cancelScheduledValues(output.currentTime);
    volume.gain.setTargetAtTime(0, output.currentTime, release.fade);
  };
  signal?.addEventListener("abort", cutShort);
  tone.addEventListener("ended", () => signal?.removeEventListener("abort", cutShort));
}
