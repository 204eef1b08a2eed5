// @ts-check
// Searches for a take while it grows, shows the guesses, and tells when one is sure.
import { element } from "./dom.js";
import { pause } from "./player.js";
import { ask } from "./search.js";
import { toWAV } from "./wav.js";

// In seconds.
const firstGuess = 3; // of music; fewer notes tell nothing
const leastGap = 1.5; // from one guess to the next
const poll = 0.1;

/** Each guess sends the whole take, so a long one waits until it has grown by this share. */
const leastGrowth = 0.15;

/**
 * Asking many times gives chance many tries, so two guesses running must both have
 * this confidence in one tune. It is what the page calls almost certain.
 */
const sure = 0.95;

/**
 * @param {import("./search.js").Result[]} earlier
 * @param {import("./search.js").Result[]} later
 * @returns {boolean}
 */
function isSettled(earlier, later) {
  if (!(earlier[0]?.confidence >= sure && later[0]?.confidence >= sure)) return false;
  return later.some(result => result.id === earlier[0].id); // variants may change places
}

/**
 * @param {import("./livetake.js").LiveTake} live
 * @param {AbortSignal} signal that the take has ended
 * @returns {Promise<import("./search.js").Take | undefined>} as much of the take as made it sure, if it became so
 */
export async function guessUntilSure(live, signal) {
  const shown = element("#early", HTMLElement);
  shown.replaceChildren();
  /** @type {import("./search.js").Result[]} */
  let earlier = [];
  let due = 0;
  while (!signal.aborted) {
    if (live.music < firstGuess || live.seconds() < due) {
      await pause(poll, signal);
      continue;
    }
    due = live.seconds() + Math.max(leastGap, leastGrowth * live.seconds());
    const sound = live.sound();
    const take = { sound, body: toWAV(sound) };
    const { html, results } = await ask(take, "brief", signal);
    if (signal.aborted || html === undefined || !results) continue; // the last search will tell of any fault
    shown.innerHTML = html; // escaped by the server's templates
    if (isSettled(earlier, results)) return take;
    earlier = results;
  }
  return undefined;
}
