// @ts-check
// Sets up the search page: live results, the piano, singing and files.
import { setUpFiles } from "./file.js";
import { setUpPiano } from "./piano.js";
import { setUpSearch } from "./search.js";
import { setUpSinging } from "./sing.js";
import { setUpTakePlayers } from "./takeplayer.js";

setUpSearch();
setUpPiano();
setUpSinging();
setUpFiles();
setUpTakePlayers();
