// @ts-check
// Play buttons. One thing sounds at a time. A button's data-play names what it
// plays, and the ".player" around it holds the data.
import { around } from "./dom.js";

/**
 * Plays something until it ends or the signal says to stop.
 * @callback Performer
 * @param {HTMLElement} player
 * @param {AbortSignal} signal
 * @returns {Promise<void>}
 */

/** @type {Map<string, Performer>} */
export const performers = new Map();

let playing = new AbortController();

/** @returns {void} */
export function stopPlaying() {
  playing.abort();
}

/**
 * Waits for so many seconds, or until the signal.
 * @param {number} seconds
 * @param {AbortSignal} signal
 * @returns {Promise<void>}
 */
export function pause(seconds, signal) {
  return new Promise(resolve => {
    const end = () => {
      clearTimeout(timer);
      signal.removeEventListener("abort", end);
      resolve();
    };
    const timer = setTimeout(end, signal.aborted ? 0 : 1000 * seconds);
    signal.addEventListener("abort", end);
  });
}

/**
 * Lights a note wherever the player shows it, and no other.
 * @param {Element} player
 * @param {number} [index] of the note in its tune
 * @returns {void}
 */
export function light(player, index) {
  // The player of a tune in a stack stands apart from its staves.
  const stave = player.getAttribute("data-stave");
  const places = stave ? document.querySelectorAll(`.stave[data-tune="${stave}"]`) : [player];
  for (const place of places) {
    for (const note of place.querySelectorAll(".sounding")) note.classList.remove("sounding");
    for (const note of place.querySelectorAll(`[data-note~="${index}"]`)) note.classList.add("sounding");
  }
}

/**
 * @param {HTMLElement} button
 * @param {HTMLElement} player
 * @param {Performer} performer
 * @returns {Promise<void>}
 */
async function perform(button, player, performer) {
  const controller = new AbortController();
  playing = controller;
  const label = button.textContent;
  button.style.minWidth = `${button.offsetWidth}px`; // so that its neighbours stay put
  button.textContent = "Stop";
  button.ariaPressed = "true";
  controller.signal.addEventListener("abort", () => {
    button.textContent = label;
    button.ariaPressed = "false";
    light(player);
  });
  try {
    await performer(player, controller.signal);
  } finally {
    controller.abort();
  }
}

/** @returns {void} */
export function setUpPlayers() {
  document.addEventListener("click", event => {
    const button = around(event, "[data-play]");
    const player = around(event, ".player");
    const performer = performers.get(button?.dataset.play ?? "");
    if (!button || !player || !performer) return;
    const wasPlaying = button.ariaPressed === "true";
    stopPlaying();
    if (!wasPlaying) void perform(button, player, performer);
  });
  document.addEventListener("input", event => {
    const slider = around(event, ".tempo");
    const player = around(event, ".player");
    if (!(slider instanceof HTMLInputElement) || !player) return;
    player.dataset.tempo = slider.value;
    player.querySelector("output")?.replaceChildren(slider.value);
  });
}
