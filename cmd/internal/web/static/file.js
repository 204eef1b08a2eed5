// @ts-check
// Searches for the tune in a file that is dropped on the page, or chosen.
import { element } from "./dom.js";
import { searchFor, showTrouble } from "./search.js";
import { cancelSinging } from "./sing.js";
import { toWAV } from "./wav.js";

const mebibyte = 1 << 20;
const maxUpload = 32 * mebibyte; // the server's limit
const maxDecoded = 256 * mebibyte; // the browser must hold all of a file to decode it
const decodedRate = 22050; // holds every melody with its overtones, in half the usual memory

/** How WAV, FLAC and MP3 begin. The server decodes those itself, unless their coding is a rare one. */
const serversOwn = /^(RIFF....WAVE|fLaC|ID3|\xff[\xe2\xe3\xf2\xf3\xfa\xfb])/s;

/**
 * @param {File} file
 * @returns {Promise<AudioBuffer | undefined>} nothing for a file that is not sound to this browser
 */
async function decode(file) {
  if (file.size > maxDecoded) return undefined;
  const bytes = await file.arrayBuffer();
  return new OfflineAudioContext(1, 1, decodedRate).decodeAudioData(bytes).catch(() => undefined);
}

/**
 * Sound in a phone's format is sent as WAV, so that the server needs no ffmpeg.
 * Anything else, such as MIDI or a pitch track, is sent as it is.
 * @param {File} file
 * @returns {Promise<import("./search.js").Take>}
 */
async function takeOf(file) {
  const head = new Uint8Array(await file.slice(0, 12).arrayBuffer());
  const canGoAsItIs = serversOwn.test(String.fromCharCode(...head)) && file.size <= maxUpload;
  const sound = await decode(file);
  if (!sound?.length) return { name: file.name, body: file };
  if (!canGoAsItIs) return { name: file.name, sound, body: toWAV(sound) };
  return { name: file.name, sound, body: file };
}

/** @type {File | undefined} the one that was given last */
let wanted;

/**
 * @param {File | undefined} file
 * @returns {Promise<void>}
 */
async function searchFile(file) {
  if (!file) return;
  wanted = file;
  cancelSinging();
  const results = element("#results", HTMLElement);
  results.ariaBusy = "true";
  const take = await takeOf(file).catch(() => undefined);
  if (file !== wanted) return;
  results.ariaBusy = "false";
  if (!take) showTrouble(`${file.name} could not be read. Is it a folder?`);
  else if (take.body.size > maxUpload) showTrouble(`${file.name} passes the limit of 32 MiB. Half a minute of it would be enough.`);
  else await searchFor(take);
}

/**
 * @param {DragEvent} event
 * @returns {boolean}
 */
function bringsFiles(event) {
  return event.dataTransfer?.types.includes("Files") ?? false;
}

/** @returns {void} */
export function setUpFiles() {
  const picker = element("#file", HTMLInputElement);
  element("#choose", HTMLElement).addEventListener("click", () => picker.click());
  picker.addEventListener("change", () => {
    void searchFile(picker.files?.[0]);
    picker.value = ""; // so that the same file can be chosen again
  });

  document.addEventListener("dragover", event => {
    if (!bringsFiles(event)) return;
    event.preventDefault();
    document.body.classList.add("dropping");
  });
  document.addEventListener("dragleave", event => {
    if (!event.relatedTarget) document.body.classList.remove("dropping"); // it has left the window
  });
  document.addEventListener("drop", event => {
    if (!bringsFiles(event)) return;
    event.preventDefault();
    document.body.classList.remove("dropping");
    void searchFile(event.dataTransfer?.files[0]);
  });
}
