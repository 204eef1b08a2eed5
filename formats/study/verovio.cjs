// Has Verovio play or draw files. The command line has "mid" or "svg", and then
// the files; each gives FILE.mid or FILE.svg.
// @ts-check
const fs = require("node:fs");
const { pathToFileURL } = require("node:url");
const { VerovioToolkit } = require("verovio/esm");

/**
 * @param {string} ending
 * @param {string[]} paths
 * @returns {Promise<void>}
 */
async function render(ending, paths) {
  // Only this build of Verovio reads kern.
  const withHumdrum = await import(pathToFileURL(require.resolve("verovio/wasm-hum")).href);
  const toolkit = new VerovioToolkit(await withHumdrum.default());
  toolkit.setOptions(ending === "svg" ? { adjustPageHeight: true, footer: "none" } : { breaks: "none", midiNoCue: true });
  for (const path of paths) {
    if (toolkit.loadData(fs.readFileSync(path, "utf8"))) {
      const made = ending === "svg" ? toolkit.renderToSVG(1) : Buffer.from(toolkit.renderToMIDI(), "base64");
      fs.writeFileSync(`${path}.${ending}`, made);
    }
  }
}

render(process.argv[2], process.argv.slice(3));
