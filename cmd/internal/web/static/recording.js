// @ts-check
// Plays stored recordings: a result's clip, and the file on a recording's own page.
import { notesOf } from "./notes.js";
import { light, pause, performers, stopPlaying } from "./player.js";

const pollSeconds = 0.05;
/** A recording's notes have a quarter note for half a second of its sound. */
const quartersPerSecond = 2;

/**
 * Lights the note of the transcription that the sound has reached.
 * @param {HTMLElement} player
 * @param {HTMLAudioElement} sound
 * @param {AbortSignal} signal
 * @param {number} until a second of the sound
 * @returns {Promise<void>}
 */
async function follow(player, sound, signal, until) {
  const notes = notesOf(player);
  while (!signal.aborted && !sound.paused && sound.currentTime < until) {
    const now = sound.currentTime * quartersPerSecond;
    const sounding = notes.find(([, onset, , duration]) => onset <= now && now < onset + duration);
    light(player, sounding?.[0]);
    await pause(pollSeconds, signal);
  }
}

/**
 * Says in a player why its recording does not play.
 * @param {HTMLElement} player
 * @param {string} link to the sound
 * @returns {Promise<void>}
 */
export async function explainSilence(player, link) {
  let cause = "this browser does not know the recording's format";
  try {
    const response = await fetch(link, { headers: { Range: "bytes=0-0" } });
    if (!response.ok) cause = (await response.json()).error;
  } catch {
    cause = "the server does not answer";
  }
  const message = document.createElement("p");
  message.className = "message unplayable";
  message.role = "alert";
  message.textContent = `It cannot be played: ${cause}.`;
  player.querySelector(".unplayable")?.remove();
  player.firstElementChild?.after(message);
}

/** @type {import("./player.js").Performer} */
async function playClip(player, signal) {
  const { sound: link = "", from, to } = player.dataset;
  const sound = new Audio(`${link}#t=${from}`);
  signal.addEventListener("abort", () => {
    sound.removeAttribute("src");
    sound.load(); // lets the connection go
  });
  try {
    await sound.play();
  } catch {
    if (!signal.aborted) await explainSilence(player, link);
    return;
  }
  await follow(player, sound, signal, Number(to));
}

/**
 * @param {HTMLAudioElement} sound
 * @param {HTMLElement} player
 * @returns {void}
 */
function setUpOwnPage(sound, player) {
  sound.addEventListener("play", async () => {
    stopPlaying();
    await follow(player, sound, new AbortController().signal, Infinity);
    light(player);
  });
  player.querySelector("[data-play]")?.addEventListener("click", () => sound.pause());
  sound.addEventListener("error", () => explainSilence(player, sound.src));
  if (sound.error) void explainSilence(player, sound.src);
}

/**
 * Scrolls a long transcription, and not the page, to the passage that matched.
 * @param {Element} sheet
 * @returns {void}
 */
function showMatch(sheet) {
  const shown = Array.from(sheet.querySelectorAll(".matches")).find(note => note.getBoundingClientRect().height > 0);
  if (!shown) return;
  const below = shown.getBoundingClientRect().top - sheet.getBoundingClientRect().top;
  sheet.scrollTop = below - sheet.clientHeight / 3;
}

/** @returns {void} */
export function setUpRecordings() {
  document.querySelectorAll(".transcription").forEach(showMatch);
  performers.set("clip", playClip);
  const sound = document.querySelector("audio");
  const player = sound?.closest(".player");
  if (sound && player instanceof HTMLElement) setUpOwnPage(sound, player);
}
