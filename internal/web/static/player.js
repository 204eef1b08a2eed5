// @ts-check
// Plays the tune or passage of a ".player" element, and lights each note as it sounds.
import { audio, sound } from "./sound.js";

/** @typedef {[onset: number, pitch: number, duration: number]} Note */

/** @type {{button: Element, timer?: number, silence?: () => void} | undefined} */
let playing;

/** @returns {void} */
export function stop() {
  if (!playing) return;
  clearTimeout(playing.timer);
  playing.silence?.();
  playing.button.textContent = "Play";
  playing.button.setAttribute("aria-pressed", "false");
  playing = undefined;
  light(document.body, -1);
}

/**
 * @param {Element} player
 * @param {number} index of the note, or -1 for none
 * @returns {void}
 */
function light(player, index) {
  for (const note of player.querySelectorAll(".sounding")) note.classList.remove("sounding");
  for (const note of player.querySelectorAll(`[data-note="${index}"]`)) note.classList.add("sounding");
}

/**
 * @param {HTMLElement} player
 * @param {Element} button
 * @returns {Promise<void>}
 */
async function play(player, button) {
  audio();
  /** @type {NonNullable<typeof playing>} */
  const turn = (playing = { button });
  button.textContent = "Stop";
  button.setAttribute("aria-pressed", "true");
  /** @type {Note[]} */
  const notes = await fetch(`/api/tunes/${player.dataset.tune}`).then(r => r.json()).then(tune => tune.notes ?? [], () => []);
  const last = Math.min(Number(player.dataset.last ?? Infinity), notes.length - 1);
  let due = performance.now(); // kept apart from the timers, so that their delays do not add up

  /** @param {number} index */
  const step = index => {
    if (playing !== turn) return;
    if (index > last) return stop();
    const [onset, pitch, duration] = notes[index];
    const quarter = 60 / Number(player.dataset.tempo); // read anew, so the tempo can change while playing
    turn.silence = sound(pitch, duration * quarter);
    light(player, index);
    due += 1000 * quarter * (index < last ? notes[index + 1][0] - onset : duration);
    turn.timer = setTimeout(step, due - performance.now(), index + 1);
  };
  step(Number(player.dataset.first ?? 0));
}

/** @returns {void} */
export function setUpPlayers() {
  document.addEventListener("click", event => {
    const button = event.target instanceof Element ? event.target.closest(".play") : null;
    const player = button?.closest(".player");
    if (!button || !(player instanceof HTMLElement)) return;
    const again = playing?.button === button;
    stop();
    if (!again) void play(player, button);
  });
  const slider = document.querySelector(".tempo");
  const player = slider?.closest(".player");
  if (slider instanceof HTMLInputElement && player instanceof HTMLElement) {
    slider.addEventListener("input", () => {
      player.dataset.tempo = slider.value;
      player.querySelector("output")?.replaceChildren(slider.value);
    });
  }
}
