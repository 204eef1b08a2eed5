// @ts-check
// Adds sound to pages that work without it, and loads what only some pages need.
import { setUpPlayers } from "./player.js";
import { setUpRecordings } from "./recording.js";

setUpPlayers();
setUpRecordings();
if (document.querySelector("#search")) await import("./searchpage.js");
if (document.querySelector("#skeleton")) await import("./skeleton.js").then(module => module.setUpSkeleton());
document.body.classList.add("scripts");
