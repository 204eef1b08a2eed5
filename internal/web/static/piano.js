// @ts-check
// A piano that types into the search box, by mouse, touch or computer keys.
import { sound } from "./sound.js";

/**
 * @param {HTMLInputElement} box
 * @returns {void}
 */
export function setUpPiano(box) {
  /** @type {HTMLElement[]} */
  const keys = Array.from(document.querySelectorAll("#piano .keys button"));

  /** @param {string} text */
  const write = text => {
    box.value = text;
    box.scrollLeft = box.scrollWidth;
    box.dispatchEvent(new Event("input", { bubbles: true }));
  };
  const undo = () => {
    const unspaced = /(^|\s)[-+0-7#b_.^|]+\s*$/.test(box.value) && /[-+]*[0-7^][#b_.\s|]*$/.exec(box.value);
    write((unspaced ? box.value.slice(0, unspaced.index) : box.value.replace(/\S+\s*$/, "")).trimEnd());
  };

  // The keys type EsAC, so a melody in another notation is rewritten as it was
  // read, and a shape gives way.
  const inEsAC = () => {
    const reading = document.querySelector(".reading");
    const notation = box.form?.elements.namedItem("notation");
    if (notation instanceof HTMLSelectElement && notation.value !== "esac") notation.value = "";
    if (!(reading instanceof HTMLElement) || reading.dataset.query !== box.value || reading.dataset.notation === "esac") return box.value.trimEnd();
    return "shape" in reading.dataset ? "" : (reading.querySelector(".typed")?.textContent ?? "");
  };

  /** @param {HTMLElement} key */
  const press = key => {
    sound(Number(key.dataset.pitch), 0.4);
    write(`${inEsAC()} ${key.dataset.sign}`.trimStart());
    key.classList.add("down");
    setTimeout(() => key.classList.remove("down"), 150);
  };

  // The piano is one stop for the Tab key; the arrows move along it.
  /** @param {number} index */
  const makeStop = index => keys.forEach((key, i) => (key.tabIndex = i === index ? 0 : -1));
  makeStop(keys.findIndex(key => key.dataset.sign === "1"));
  keys.forEach((key, index) => {
    key.addEventListener("click", () => press(key));
    key.addEventListener("focus", () => makeStop(index));
    key.addEventListener("keydown", event => {
      const move = Number(event.key === "ArrowRight") - Number(event.key === "ArrowLeft");
      if (move) keys[index + move]?.focus();
    });
  });

  document.addEventListener("keydown", event => {
    const typing = event.target instanceof Element && event.target.matches("input, select");
    if (typing || event.repeat || event.ctrlKey || event.metaKey || event.altKey) return;
    const key = keys.find(key => key.dataset.key === event.key.toLowerCase());
    if (key) press(key);
    else if (event.key === "Backspace") undo();
    else return;
    event.preventDefault();
  });
  document.querySelector("#longer")?.addEventListener("click", () => write(inEsAC().replace(/([\d#b_^])(\.*)$/, "$1_$2")));
  document.querySelector("#undo")?.addEventListener("click", undo);
  document.querySelector("#clear")?.addEventListener("click", () => write(""));
}
