// @ts-check
// Refreshes the results, and the page's address, as the form changes.
import { stop } from "./player.js";

/** @typedef {{html?: string, error?: string, message?: string, results?: unknown[]}} Answer */

/**
 * @param {HTMLFormElement} form
 * @returns {void}
 */
export function setUpSearch(form) {
  const results = document.querySelector("#results");
  const status = document.querySelector("#status");
  if (!results || !status) return;
  // On a phone, options that are not in use would push the results out of sight.
  const inUse = [...new FormData(form)].some(([name, value]) => name !== "q" && value);
  if (!inUse && matchMedia("(max-width: 34rem)").matches) form.querySelector("details")?.removeAttribute("open");

  let pending = new AbortController();
  let timer = 0;

  const refresh = async () => {
    const parameters = new URLSearchParams();
    for (const [name, value] of new FormData(form)) if (value) parameters.set(name, String(value));
    pending.abort();
    const { signal } = (pending = new AbortController());
    /** @type {Answer} */
    const answer = await fetch(`/api/query?html=1&${parameters}`, { signal })
      .then(response => response.json())
      .catch(() => ({ error: "The server does not answer." }));
    if (signal.aborted) return;
    stop();
    if (answer.html === undefined) results.textContent = answer.error ?? "";
    else results.innerHTML = answer.html; // escaped by the server's templates
    const found = answer.results?.length;
    status.textContent = answer.error ?? answer.message ?? (found ? `${found} ${found === 1 ? "tune" : "tunes"} found` : "");
    document.title = [parameters.get("q")?.slice(0, 40), "folkdb"].filter(Boolean).join(" · ");
    history.replaceState(null, "", parameters.size ? `/?${parameters}` : "/");
  };

  form.addEventListener("input", () => {
    clearTimeout(timer);
    timer = setTimeout(refresh, 120);
  });
}
