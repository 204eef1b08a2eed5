// @ts-check
// Chooses the bars that a tune's player loops. Whole bars keep the beat going round.
import { element } from "./dom.js";
import { notesOf } from "./notes.js";
import { stopPlaying } from "./player.js";

/**
 * @param {Element} note as it is drawn
 * @returns {number[]} its indexes in the tune; one inside a repeat has several
 */
function indexesOf(note) {
  return (note.getAttribute("data-note") ?? "").split(" ").map(Number);
}

/**
 * Notes are too small for a finger, so a click goes to the nearest.
 * @param {Element[]} drawn
 * @param {MouseEvent} click
 * @returns {Element}
 */
function nearest(drawn, click) {
  const distances = drawn.map(note => {
    const { x, y, width, height } = note.getBoundingClientRect();
    return height === 0 ? Infinity : Math.hypot(x + width / 2 - click.clientX, y + height / 2 - click.clientY);
  });
  return drawn[distances.indexOf(Math.min(...distances))];
}

/** @returns {void} */
export function setUpLoop() {
  const player = element("#melody", HTMLElement);
  const sheet = element(".sheet", HTMLElement, player);
  const button = element('[data-play="notes"]', HTMLElement, player);
  const looping = element(".loop", HTMLInputElement, player);
  const from = element("#loop .from", HTMLInputElement);
  const to = element("#loop .to", HTMLInputElement);
  const drawn = Array.from(sheet.querySelectorAll("[data-note]"));
  /** @type {number[]} the start of each bar, and then the end of the last */
  const lines = JSON.parse(player.dataset.bars ?? "[]");
  const barOfNote = notesOf(player).map(([, onset]) => lines.findLastIndex(line => line <= onset));

  /** @param {number[]} bars of which the loop takes all from the first to the last */
  const choose = bars => {
    const first = Math.min(...bars);
    const last = Math.max(...bars);
    from.valueAsNumber = first;
    to.valueAsNumber = last;
    element("#loop", HTMLElement).hidden = !looping.checked;
    player.dataset.loop = looping.checked ? JSON.stringify([lines[first], lines[last + 1]]) : "";
    for (const note of drawn) {
      const isInside = indexesOf(note).some(index => first <= barOfNote[index] && barOfNote[index] <= last);
      note.classList.toggle("outside", looping.checked && !isInside);
    }
  };
  const playAnew = () => {
    if (button.ariaPressed !== "true") return;
    stopPlaying();
    button.click();
  };

  const lastBar = lines.length - 2;
  from.max = String(lastBar);
  to.max = String(lastBar);
  const matched = new URLSearchParams(location.search);
  choose([barOfNote[Number(matched.get("from") ?? NaN)] ?? 0, barOfNote[Number(matched.get("to") ?? NaN)] ?? lastBar]);

  looping.addEventListener("change", () => {
    choose([from.valueAsNumber, to.valueAsNumber]);
    if (looping.checked) playAnew();
  });
  from.addEventListener("input", () => choose([from.valueAsNumber, Math.max(from.valueAsNumber, to.valueAsNumber)]));
  to.addEventListener("input", () => choose([Math.min(from.valueAsNumber, to.valueAsNumber), to.valueAsNumber]));
  element("#loop", HTMLElement).addEventListener("change", playAnew);

  /** @type {number | undefined} the bar that was clicked, until a second click gives the other end */
  let begun;
  sheet.addEventListener("click", click => {
    if (!looping.checked) return;
    const bars = indexesOf(nearest(drawn, click)).map(index => barOfNote[index]);
    if (begun === undefined) {
      begun = bars[0];
      choose([begun]);
    } else {
      const start = begun;
      choose([start, bars.find(bar => bar >= start) ?? Math.max(...bars)]);
      begun = undefined;
    }
    playAnew();
  });
}
