// @ts-check
// Adds sound to pages that work without it, and loads what only some pages need.
import { setUpNotes } from "./notes.js";
import { setUpPlayers } from "./player.js";
import { setUpRecordings } from "./recording.js";

setUpPlayers();
setUpNotes();
setUpRecordings();
document.querySelector(".print")?.addEventListener("click", () => print());
if (document.querySelector("#loop")) await import("./loop.js").then(module => module.setUpLoop());
document.querySelector(".finder select")?.addEventListener("change", () => document.querySelector("form")?.requestSubmit());
if (document.querySelector("#tape")) await import("./tape.js").then(module => module.setUpTape());
if (document.querySelector("#search")) await import("./searchpage.js");
if (document.querySelector("#skeleton")) await import("./skeleton.js").then(module => module.setUpSkeleton());
document.body.classList.add("scripts");
