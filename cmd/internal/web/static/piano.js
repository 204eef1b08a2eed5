// @ts-check
// A piano that types into the search box, by mouse, touch or computer keys.
import { around, element } from "./dom.js";
import { playNote } from "./synth.js";

const noteSeconds = 0.4;
const keyDownMilliseconds = 150;

// In EsAC's Jianpu notes need no spaces between them, so Undo takes back less than a word.
const endsInJianpu = /(^|\s)[-+0-7#b_.^|]+\s*$/;
const lastJianpuNote = /[-+]*[0-7^][#b_.\s|]*$/;
const lastWord = /\S+\s*$/;

/**
 * @param {string} text
 * @returns {string}
 */
function withoutLastNote(text) {
  const isJianpu = endsInJianpu.test(text) && lastJianpuNote.test(text);
  return text.replace(isJianpu ? lastJianpuNote : lastWord, "").trimEnd();
}

/**
 * The keys type EsAC's Jianpu, so a melody in another notation is rewritten as it
 * was read, and a query without notes gives way.
 * @param {HTMLTextAreaElement} box
 * @returns {string}
 */
function inJianpu(box) {
  const notation = element("[name=notation]", HTMLSelectElement);
  if (notation.value !== "esac") notation.value = "";
  const reading = document.querySelector(".reading");
  const isCurrent = reading instanceof HTMLElement && reading.dataset.query === box.value;
  if (!isCurrent || reading.dataset.notation === "esac") return box.value.trimEnd();
  if ("noNotes" in reading.dataset) return "";
  return reading.querySelector(".typed")?.textContent ?? "";
}

/**
 * Makes the piano one stop for the Tab key; the arrows move along it.
 * @param {HTMLElement[]} keys
 * @returns {void}
 */
function setUpArrows(keys) {
  /** @param {HTMLElement | undefined} stop */
  const makeStop = stop => {
    for (const key of keys) key.tabIndex = key === stop ? 0 : -1;
  };
  makeStop(keys.find(key => key.dataset.sign === "1"));
  for (const [index, key] of keys.entries()) {
    key.addEventListener("focus", () => makeStop(key));
    key.addEventListener("keydown", event => {
      if (event.key === "ArrowRight") keys[index + 1]?.focus();
      if (event.key === "ArrowLeft") keys[index - 1]?.focus();
    });
  }
}

/** @returns {void} */
export function setUpPiano() {
  const box = element("#q", HTMLTextAreaElement);
  const piano = element("#piano", HTMLDetailsElement);
  /** @type {HTMLElement[]} */
  const keys = Array.from(piano.querySelectorAll(".keys button"));

  /** @param {string} text */
  const write = text => {
    box.value = text;
    box.scrollTop = box.scrollHeight;
    box.dispatchEvent(new Event("input", { bubbles: true }));
  };
  const undo = () => write(withoutLastNote(box.value));
  const lengthen = () => write(inJianpu(box).replace(/([\d#b_^])(\.*)$/, "$1_$2"));

  /** @param {HTMLElement} key */
  const press = key => {
    piano.open = true;
    playNote(Number(key.dataset.pitch), noteSeconds);
    write(`${inJianpu(box)} ${key.dataset.sign}`.trimStart());
    key.classList.add("down");
    setTimeout(() => key.classList.remove("down"), keyDownMilliseconds);
  };

  setUpArrows(keys);
  for (const key of keys) key.addEventListener("click", () => press(key));
  document.addEventListener("keydown", event => {
    const isTyping = around(event, "input, textarea, select");
    if (isTyping || event.repeat || event.ctrlKey || event.metaKey || event.altKey) return;
    const pressed = keys.find(key => key.dataset.key === event.key.toLowerCase());
    if (pressed) press(pressed);
    else if (event.key === "Backspace" && piano.open) undo();
    else return;
    event.preventDefault();
  });
  element("#longer", HTMLElement).addEventListener("click", lengthen);
  element("#undo", HTMLElement).addEventListener("click", undo);
  element("#clear", HTMLElement).addEventListener("click", () => write(""));
}
