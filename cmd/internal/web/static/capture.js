// @ts-check
// Runs on the browser's audio thread, and passes the microphone's samples to the page.

/**
 * What an audio worklet has in place of a window.
 * @type {{
 *   AudioWorkletProcessor: new () => {port: MessagePort},
 *   registerProcessor: (name: string, processor: Function) => void,
 * }}
 */
const worklet = /** @type {never} */ (globalThis);

/** Samples come 128 at a time; so many of those make a message, about every 20 ms. */
const blockLength = 8 * 128;

class Capture extends worklet.AudioWorkletProcessor {
  block = new Float32Array(blockLength);
  filled = 0;

  /**
   * @param {Float32Array[][]} inputs by input, then by channel
   * @returns {boolean} whether to go on without input
   */
  process(inputs) {
    for (const sample of inputs[0][0] ?? []) {
      this.block[this.filled] = sample;
      this.filled += 1;
      if (this.filled === blockLength) {
        this.port.postMessage(this.block); // sends a copy
        this.filled = 0;
      }
    }
    return true;
  }
}

worklet.registerProcessor("capture", Capture);
