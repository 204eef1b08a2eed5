// @ts-check
// Refreshes the results, and the page's address, as the form changes. The query
// is the take if there is one, and else what is typed.
import { around, element } from "./dom.js";
import { stopPlaying } from "./player.js";
import { toWAV } from "./wav.js";

/**
 * Something sung, or a file.
 * @typedef {object} Take
 * @property {string} [name] of the file
 * @property {Blob} body what the server is sent
 * @property {AudioBuffer} [sound] for playing; a file of notes or pitches has none
 * @property {Curve} [curve] what the server heard
 */

/** @typedef {{step: number, pitch: number[]}} Curve */
/** @typedef {{id: number, confidence: number}} Result */
/** @typedef {{html?: string, error?: string, message?: string, results?: Result[], curve?: Curve}} Answer */

const typingPauseMilliseconds = 120;
const titleLength = 40;

/** @type {Take | undefined} */
export let take;

/** A pinned reading lasts while the text is edited, but not for a text that opens otherwise. */
let pinnedOpening = "";
const openingLength = 3;

let pending = new AbortController();
let timer = 0;

/**
 * Searches for a take. It stays the query while filters change, until something is typed.
 * @param {Take} newTake
 * @returns {Promise<void>}
 */
export function searchFor(newTake) {
  take = newTake;
  element("#q", HTMLTextAreaElement).value = "";
  return refresh();
}

/**
 * Explains what went wrong in the browser. Without a text it takes the explanation away.
 * @param {string} [text]
 * @returns {void}
 */
export function showTrouble(text = "") {
  const trouble = element("#trouble", HTMLElement);
  trouble.hidden = text === "";
  trouble.textContent = text;
}

/** @returns {URLSearchParams} the form's fields that have a value */
function parameters() {
  const filled = new URLSearchParams();
  for (const [name, value] of new FormData(element("#search", HTMLFormElement))) {
    if (value) filled.append(name, String(value));
  }
  return filled;
}

/**
 * Searches under the form's settings.
 * @param {Take | undefined} asked or else what is typed
 * @param {"full" | "brief"} form in which the results are wanted
 * @param {AbortSignal} signal
 * @returns {Promise<Answer>}
 */
export async function ask(asked, form, signal) {
  const settings = parameters();
  settings.set("html", form);
  if (asked) {
    for (const aboutTyping of ["q", "notation", "method"]) settings.delete(aboutTyping);
    if (asked.name) settings.set("name", asked.name);
  }
  try {
    const response = await fetch(`/api/query?${settings}`, asked ? { signal, method: "POST", body: asked.body } : { signal });
    return await response.json();
  } catch {
    return { error: "The server does not answer." };
  }
}

/**
 * Asks for the page's results. A file that the browser can decode and the server
 * cannot, such as MP3 inside WAV, is sent again as plain WAV.
 * @param {AbortSignal} signal
 * @returns {Promise<Answer>}
 */
async function askInFull(signal) {
  const asked = take;
  const answer = await ask(asked, "full", signal);
  const wasRefused = answer.error !== undefined && answer.html !== undefined;
  if (!wasRefused || !asked?.sound || !(asked.body instanceof File)) return answer;
  asked.body = toWAV(asked.sound);
  return ask(asked, "full", signal);
}

/**
 * @param {Answer} answer
 * @returns {string} what a screen reader is told
 */
function announcement(answer) {
  const count = answer.results?.length;
  const found = count ? `${count} ${count === 1 ? "tune" : "tunes"} found` : "";
  return answer.error ?? answer.message ?? found;
}

/** @returns {Promise<void>} */
async function refresh() {
  clearTimeout(timer);
  pending.abort();
  pending = new AbortController();
  const signal = pending.signal;
  const results = element("#results", HTMLElement);
  results.ariaBusy = "true";
  const answer = await askInFull(signal);
  if (signal.aborted) return;

  stopPlaying();
  if (take) take.curve = answer.curve;
  results.ariaBusy = "false";
  results.innerHTML = answer.html ?? ""; // escaped by the server's templates
  showTrouble(answer.html === undefined ? answer.error : "");
  element("#status", HTMLElement).textContent = announcement(answer);

  const shown = parameters();
  const typed = shown.get("q")?.slice(0, titleLength);
  const site = element("header .name", HTMLElement).textContent;
  document.title = typed ? `${typed} · ${site}` : site;
  history.replaceState(null, "", shown.size ? `/?${shown}` : "/");
}

/**
 * Has the typed text read in one notation only.
 * @param {string} notation
 * @returns {void}
 */
function pin(notation) {
  const menu = element("[name=notation]", HTMLSelectElement);
  const isListed = Array.from(menu.options).some(option => option.value === notation);
  if (!isListed) menu.add(new Option(notation, notation)); // one with a key, such as abc:d
  menu.value = notation;
  pinnedOpening = notation ? element("#q", HTMLTextAreaElement).value.slice(0, openingLength) : "";
}

/**
 * Follows a link that changes one field by changing the field, so that a take is kept.
 * @param {HTMLFormElement} form
 * @param {MouseEvent} event
 * @returns {void}
 */
function followSetting(form, event) {
  const link = around(event, "a[data-field]");
  if (!link || event.ctrlKey || event.metaKey || event.shiftKey) return;
  const field = form.elements.namedItem(link.dataset.field ?? "");
  if (!(field instanceof HTMLInputElement || field instanceof HTMLSelectElement)) return;
  const value = link.dataset.value ?? "";
  if (field instanceof HTMLInputElement && field.type === "checkbox") field.checked = value !== "";
  else if (field.name === "notation") pin(value);
  else field.value = value;
  event.preventDefault();
  element("#results", HTMLElement).focus({ preventScroll: true }); // the link is about to go
  if (field.name !== "limit") scrollTo({ top: 0 }); // more results only go on below
  void refresh();
}

/** @returns {void} */
export function setUpSearch() {
  const form = element("#search", HTMLFormElement);
  const box = element("#q", HTMLTextAreaElement);
  pin(element("[name=notation]", HTMLSelectElement).value);
  box.addEventListener("input", () => {
    take = undefined;
    if (!box.value.startsWith(pinnedOpening)) pin("");
  });
  box.addEventListener("keydown", event => {
    // The box takes several lines for the sake of pasted tunes, but Enter searches.
    if (event.key !== "Enter" || event.shiftKey || event.isComposing) return;
    event.preventDefault();
    form.requestSubmit();
  });
  form.addEventListener("input", event => {
    if (!around(event, "[name]")) return;
    clearTimeout(timer);
    timer = setTimeout(refresh, typingPauseMilliseconds);
  });
  form.addEventListener("submit", event => {
    event.preventDefault();
    if (take) void refresh();
    else location.assign(`/?${parameters()}`);
  });
  element("#results", HTMLElement).addEventListener("click", event => followSetting(form, event));
}
