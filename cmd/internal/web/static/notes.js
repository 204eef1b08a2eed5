// @ts-check
// Plays a player's notes on the synthesiser, with its chords and in a loop if it asks for those.
import { light, pause, performers } from "./player.js";
import { audio, playNote } from "./synth.js";

/** @typedef {[index: number, onset: number, pitch: number, duration: number]} Note */
/** @typedef {{onset: number, duration: number, pitches: number[]}} Strum */

/**
 * A note, which has an index, or a chord. Times are in quarter notes.
 * @typedef {Strum & {index?: number}} Sound
 */

/** Each note of a chord is this much softer than the tune, so that four do not drown it. */
const chordLoudness = 0.3;

/**
 * @param {HTMLElement} player
 * @returns {Note[]}
 */
export function notesOf(player) {
  return JSON.parse(player.dataset.notes ?? "[]");
}

/**
 * @param {HTMLElement} player
 * @returns {Sound[]} in order of time
 */
function soundsOf(player) {
  /** @type {Sound[]} */
  const chords = JSON.parse(player.dataset.chords ?? "[]");
  const notes = notesOf(player).map(([index, onset, pitch, duration]) => ({ index, onset, duration, pitches: [pitch] }));
  return [...notes, ...chords].toSorted((a, b) => a.onset - b.onset);
}

/**
 * Plays the sounds that start from one time up to another. The controls are read
 * anew for each, so that they can be changed meanwhile.
 * @param {HTMLElement} player
 * @param {Sound[]} sounds
 * @param {number} from
 * @param {number} to
 * @param {number} start in seconds of the page's clock
 * @param {AbortSignal} signal
 * @returns {Promise<number>} the second at which the stretch ends
 */
async function playStretch(player, sounds, from, to, start, signal) {
  const quarter = () => 60 / Number(player.dataset.tempo);
  let due = start; // kept apart from the timers, so that their delays do not add up
  let reached = from;
  /** @param {number} time */
  const waitFor = time => {
    due += quarter() * (time - reached);
    reached = time;
    return pause(due - performance.now() / 1000, signal);
  };
  for (const { index, onset, duration, pitches } of sounds) {
    if (onset < from || onset >= to) continue;
    if (onset > reached) await waitFor(onset);
    if (signal.aborted) return due;
    const isChord = index === undefined;
    if (isChord && !player.querySelector(".accompany:checked")) continue;
    const seconds = quarter() * Math.min(duration, to - onset);
    for (const pitch of pitches) playNote(pitch, seconds, { loudness: isChord ? chordLoudness : 1, signal });
    if (!isChord) light(player, index);
  }
  await waitFor(to);
  return due;
}

/** @type {import("./player.js").Performer} */
async function playNotes(player, signal) {
  const sounds = soundsOf(player);
  const end = Math.max(...sounds.map(sound => sound.onset + sound.duration));
  audio(); // which may take a moment to start
  let due = performance.now() / 1000;
  do {
    const [from, to] = player.dataset.loop ? JSON.parse(player.dataset.loop) : [sounds[0].onset, end];
    due = await playStretch(player, sounds, from, to, due, signal);
  } while (player.dataset.loop && !signal.aborted);
}

/** @returns {void} */
export function setUpNotes() {
  performers.set("notes", playNotes);
}
