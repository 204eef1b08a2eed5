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
 * Sounds a note now, a little detached so that repeated notes are heard as two.
 * @param {number} pitch a MIDI number
 * @param {number} seconds
 * @returns {() => void} a function that cuts it short
 */
export function sound(pitch, seconds) {
  const output = audio();
  const now = output.currentTime;
  const tone = new OscillatorNode(output, { type: "triangle", frequency: 440 * 2 ** ((pitch - 69) / 12) });
  const volume = new GainNode(output, { gain: 0 });
  volume.gain.setTargetAtTime(0.35, now, 0.006);
  volume.gain.setTargetAtTime(0.2, now + 0.04, 0.2);
  volume.gain.setTargetAtTime(0, now + Math.max(0.05, seconds - 0.06), 0.015);
  tone.connect(volume).connect(output.destination);
  tone.start(now);
  tone.stop(now + seconds + 0.1);
  return () => {
    volume.gain.cancelScheduledValues(output.currentTime);
    volume.gain.setTargetAtTime(0, output.currentTime, 0.015);
  };
}
