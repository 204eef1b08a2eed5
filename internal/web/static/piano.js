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
  const undo = () => write(box.value.replace(/\s*\S+\s*$/, ""));

  /** @param {HTMLElement} key */
  const press = key => {
    sound(Number(key.dataset.pitch), 0.4);
    write(`${box.value.trimEnd()} ${key.dataset.sign}`.trimStart());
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
  document.querySelector("#longer")?.addEventListener("click", () => write(box.value.trimEnd().replace(/[\d#b_]$/, "$&_")));
  document.querySelector("#undo")?.addEventListener("click", undo);
  document.querySelector("#clear")?.addEventListener("click", () => write(""));
}
