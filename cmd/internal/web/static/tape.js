// @ts-check
// A tape's page: its timeline and its list play the sound from a place, and follow it.
import { around, element } from "./dom.js";
import { explainSilence } from "./recording.js";

/**
 * @typedef {object} Track
 * @property {HTMLElement} row
 * @property {number} start the second of the tape
 * @property {number} end
 * @property {string} [link] to its own sound, if it is stored
 */

/** @returns {void} */
export function setUpTape() {
  const tape = element("#tape", HTMLElement);
  const sound = element("audio", HTMLAudioElement, tape);
  const timeline = element(".timeline", SVGElement, tape);
  const playhead = element(".playhead", SVGElement, timeline);
  const seconds = Number(tape.dataset.seconds);
  /** @type {Track[]} */
  const tracks = Array.from(tape.querySelectorAll("li"), row => (
    { row, start: Number(row.dataset.start), end: Number(row.dataset.end), link: row.dataset.sound }
  ));
  let soundStart = 0; // the second of the tape at which the loaded sound starts

  /** @param {number} second */
  const trackAt = second => tracks.find(track => track.start <= second && second < track.end);

  /** @param {number} second */
  const playFrom = second => {
    if (!tape.dataset.sound) { // part of the tape is withheld, so each piece is a sound of its own
      const track = trackAt(second);
      if (!track?.link) return;
      sound.src = track.link;
      soundStart = track.start;
    }
    sound.currentTime = second - soundStart;
    sound.play().catch(() => {}); // a fault comes as an error event too
  };

  const follow = () => {
    const rounding = 0.01; // of a browser's clock, which may stop just short of a track's start
    const second = soundStart + sound.currentTime;
    const current = trackAt(second + rounding);
    playhead.setAttribute("x1", `${(100 * second) / seconds}%`);
    playhead.setAttribute("x2", `${(100 * second) / seconds}%`);
    for (const track of tracks) {
      const isPlaying = track === current && !sound.paused;
      const button = element("button", HTMLElement, track.row);
      button.ariaPressed = String(isPlaying);
      button.textContent = isPlaying ? "Pause" : "Play";
    }
  };

  for (const name of ["timeupdate", "play", "pause"]) sound.addEventListener(name, follow);
  sound.addEventListener("error", () => explainSilence(tape, sound.src));
  if (sound.error) void explainSilence(tape, sound.src);
  timeline.addEventListener("click", click => {
    click.preventDefault();
    const { x, width } = timeline.getBoundingClientRect();
    playFrom((seconds * (click.clientX - x)) / width);
  });
  tape.addEventListener("click", click => {
    const button = around(click, "li button");
    const track = tracks.find(({ row }) => row.contains(button));
    if (button?.ariaPressed === "true") sound.pause();
    else if (track) playFrom(track.start);
  });
}
