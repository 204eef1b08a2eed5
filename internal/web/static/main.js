// @ts-check
// Adds playback, the piano and live results to pages that work without them.
import { setUpPiano } from "./piano.js";
import { setUpPlayers } from "./player.js";
import { setUpSearch } from "./search.js";

document.body.classList.add("scripts");
for (const element of document.querySelectorAll(".scripted")) element.removeAttribute("hidden");
setUpPlayers();

const form = document.querySelector("#search");
const box = document.querySelector("#q");
if (form instanceof HTMLFormElement && box instanceof HTMLInputElement) {
  setUpSearch(form);
  setUpPiano(box);
}
