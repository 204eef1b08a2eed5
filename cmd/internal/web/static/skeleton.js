// @ts-check
// The slider that strips a tune, level by level, to its skeleton.
import { element } from "./dom.js";
import { notesOf } from "./notes.js";
import { stopPlaying } from "./player.js";

/** @typedef {import("./notes.js").Note} Note */

/**
 * Gives the notes that are kept. One that loses its neighbour is held in its place.
 * @param {Note[]} notes
 * @param {(index: number) => boolean} isKept
 * @returns {Note[]}
 */
function reduced(notes, isKept) {
  /** @type {Note[]} */
  const kept = [];
  for (const [index, onset, pitch, duration] of notes) {
    const last = kept.at(-1);
    if (isKept(index)) {
      kept.push([index, onset, pitch, duration]);
    } else if (last) {
      const [, heldFrom] = last;
      last[3] = onset + duration - heldFrom;
    }
  }
  return kept;
}

/** @returns {void} */
export function setUpSkeleton() {
  const player = element("#structure .player", HTMLElement);
  const slider = element("[name=level]", HTMLInputElement, player);
  const button = element("[data-play]", HTMLElement, player);
  const notes = notesOf(player);
  /** @type {number[]} of each note */
  const levels = JSON.parse(player.dataset.levels ?? "[]");

  const strip = () => {
    const level = slider.valueAsNumber;
    const kept = reduced(notes, index => levels[index] <= level);
    player.dataset.notes = JSON.stringify(kept);
    element("#kept", HTMLElement).textContent = String(kept.length);
    for (const part of player.querySelectorAll("[data-level]")) {
      part.toggleAttribute("data-stripped", Number(part.getAttribute("data-level")) > level);
    }
  };
  strip();
  slider.addEventListener("input", () => {
    strip();
    if (button.ariaPressed !== "true") return;
    stopPlaying();
    button.click(); // plays the new level
  });
}
