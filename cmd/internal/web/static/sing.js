// @ts-check
// The Sing button: listens, shows the loudness, the pitch and the guesses meanwhile,
// and then searches for the take.
import { element } from "./dom.js";
import { guessUntilSure } from "./guesses.js";
import { LiveTake } from "./livetake.js";
import { explain, noSamples, openMicrophone, stillAsking } from "./microphone.js";
import { loudness } from "./pitch.js";
import { pause, stopPlaying } from "./player.js";
import { searchFor, showTrouble } from "./search.js";
import { Trace } from "./trace.js";
import { toWAV } from "./wav.js";

// In seconds.
const askingPatience = 5; // about what a person takes to answer the browser's question
const startingPatience = 4; // wireless microphones take a second or two

/** The meter runs from this level to the loudest that the microphone can give. */
const quietestDecibels = -60;

/** @type {AbortController | undefined} from the press of Sing until the microphone is let go */
let listening;

/** @type {LiveTake | undefined} once the microphone is open */
let live;

/**
 * @param {boolean} on
 * @returns {void}
 */
function showListening(on) {
  element("#sing", HTMLElement).classList.toggle("on", on);
  element("#sing span", HTMLElement).textContent = on ? "Stop" : "Sing";
  element("#listening", HTMLElement).hidden = !on;
  element("#results", HTMLElement).hidden = on;
  element("#status", HTMLElement).textContent = on ? "Listening" : "";
}

/**
 * Redraws the panel for as long as a take goes on.
 * @param {LiveTake} shown
 * @param {Trace} trace
 * @returns {void}
 */
function animate(shown, trace) {
  if (shown !== live) return;
  requestAnimationFrame(() => animate(shown, trace));
  const latest = shown.blocks.at(-1);
  const decibels = Math.max(quietestDecibels, 20 * Math.log10(latest ? loudness(latest) : 0));
  element("#listening meter", HTMLMeterElement).value = 1 - decibels / quietestDecibels;
  element("#advice", HTMLElement).textContent = latest ? shown.advice() : "Waiting for the microphone…";
  element("#clock", HTMLElement).textContent = `${Math.floor(shown.seconds())} s`;
  if (latest) trace.draw(shown.pitches, shown.step);
}

/**
 * Asks for the microphone, and says so if the browser refuses or takes long.
 * @param {AbortSignal} signal that it is no longer wanted
 * @returns {Promise<import("./microphone.js").Microphone | undefined>}
 */
async function askForMicrophone(signal) {
  const reminder = setTimeout(showTrouble, 1000 * askingPatience, stillAsking);
  signal.addEventListener("abort", () => clearTimeout(reminder));
  try {
    const microphone = await openMicrophone(finish);
    if (signal.aborted) {
      microphone.close();
      return undefined;
    }
    signal.addEventListener("abort", microphone.close);
    showTrouble();
    return microphone;
  } catch (error) {
    if (!signal.aborted) giveUp(explain(error));
    return undefined;
  } finally {
    clearTimeout(reminder);
  }
}

/**
 * @param {LiveTake} take
 * @param {AbortSignal} signal that it has ended
 * @returns {Promise<void>}
 */
async function expectSamples(take, signal) {
  await pause(startingPatience, signal);
  if (!signal.aborted && take.blocks.length === 0) giveUp(noSamples);
}

/** @returns {Promise<void>} */
async function listen() {
  cancelSinging(); // an earlier press may still be waiting for the browser
  stopPlaying();
  showTrouble();
  listening = new AbortController();
  const { signal } = listening;
  const microphone = await askForMicrophone(signal);
  if (!microphone) return;

  const take = new LiveTake(microphone.rate);
  live = take;
  microphone.start(block => {
    take.add(block);
    if (take.isOver()) void finish();
  });
  showListening(true);
  animate(take, new Trace(element("#listening canvas", HTMLCanvasElement)));
  void expectSamples(take, signal);

  const enough = await guessUntilSure(take, signal);
  if (!enough) return;
  cancelSinging();
  await searchFor(enough);
}

/**
 * Lets the microphone go, without a search.
 * @returns {void}
 */
export function cancelSinging() {
  if (!listening) return;
  listening.abort();
  listening = undefined;
  live = undefined;
  showListening(false);
}

/**
 * @param {string} why
 * @returns {void}
 */
function giveUp(why) {
  cancelSinging();
  showTrouble(why);
}

/** @returns {Promise<void>} */
async function finish() {
  const finished = live;
  if (!finished?.blocks.length) {
    giveUp(noSamples);
    return;
  }
  cancelSinging();
  const sound = finished.sound();
  await searchFor({ sound, body: toWAV(sound) });
}

/** @returns {void} */
export function setUpSinging() {
  element("#sing", HTMLElement).addEventListener("click", () => void (live ? finish() : listen()));
  element("#q", HTMLElement).addEventListener("input", cancelSinging);
  document.addEventListener("keydown", event => {
    if (event.key === "Escape") cancelSinging();
  });
  addEventListener("pagehide", cancelSinging);
}
