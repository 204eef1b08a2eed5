// @ts-check
// Opens the microphone, or says in plain words why that cannot be done.

const otherWays = "You can also record yourself with another app and choose that file, or type the tune.";

/** @type {Record<string, string>} by the name of the browser's error */
const explanations = {
  NotAllowedError: "The browser was not allowed to use the microphone. " +
    "Allow it in this site's settings, beside the address, and press Sing again.",
  NotFoundError: "No microphone was found. Plug one in, and press Sing again.",
  NotReadableError: "The microphone could not be started. Another program may be using it.",
};

/** For a browser that neither gives the microphone nor refuses it. */
export const stillAsking = "The microphone has not started. If the browser is asking whether this page may use it, " +
  `say yes; the question may be hidden beside the address. ${otherWays}`;

/** For a microphone that was given, but gives no samples. */
export const noSamples = "The microphone was opened, but no sound comes from it. " +
  `Choose another in the browser's settings, and press Sing again. ${otherWays}`;

/**
 * @param {unknown} error from openMicrophone
 * @returns {string}
 */
export function explain(error) {
  if (!isSecureContext) {
    return "Browsers give the microphone only to pages on https or on localhost, " +
      `and this one is on ${location.origin}. ${otherWays}`;
  }
  const known = error instanceof Error ? explanations[error.name] : undefined;
  return `${known ?? "This browser could not record from the microphone."} ${otherWays}`;
}

/**
 * @typedef {object} Microphone
 * @property {number} rate samples a second
 * @property {(onBlock: (samples: Float32Array) => void) => void} start
 * @property {() => void} close
 */

/**
 * @param {() => void} onLost called if the microphone is unplugged or taken away
 * @returns {Promise<Microphone>}
 */
export async function openMicrophone(onLost) {
  // These filters are made for speech, and take a held note for noise.
  const unfiltered = { echoCancellation: false, noiseSuppression: false, autoGainControl: false };
  const stream = await navigator.mediaDevices.getUserMedia({ audio: unfiltered });
  const context = new AudioContext();
  const listening = new AbortController();
  const close = () => {
    listening.abort();
    for (const track of stream.getTracks()) track.stop();
    void context.close();
  };
  try {
    await context.audioWorklet.addModule("/static/capture.js");
    const capture = new AudioWorkletNode(context, "capture", { channelCount: 1, channelCountMode: "explicit" });
    // The node's output is silent, but some browsers run only what leads to the speakers.
    context.createMediaStreamSource(stream).connect(capture).connect(context.destination);
    void context.resume();
    const { signal } = listening;
    for (const track of stream.getTracks()) track.addEventListener("ended", onLost, { signal });
    /** @type {Microphone["start"]} */
    const start = onBlock => {
      capture.port.addEventListener("message", event => onBlock(event.data), { signal });
      capture.port.start();
    };
    return { rate: context.sampleRate, start, close };
  } catch (error) {
    close();
    throw error;
  }
}
