// @ts-check
// Turns sound into the WAV file that the server is sent. It keeps the sound's
// own rate: browsers resample a buffer without filtering it, and the server does not.

/** The server listens to a minute. A little more lets it know, and say, that it left some out. */
const mostSeconds = 65;

const headerLength = 44;
const bytesPerSample = 2;

/** Ordinary stereo is rarely negative at all. The server's decoders have the same rule. */
const invertedBelow = -0.5;

/**
 * @param {Float32Array} a
 * @param {Float32Array} b no shorter than a
 * @returns {number} from -1 to 1, or NaN if either is silent
 */
function correlation(a, b) {
  let products = 0;
  let squaresOfA = 0;
  let squaresOfB = 0;
  for (let i = 0; i < a.length; i++) {
    products += a[i] * b[i];
    squaresOfA += a[i] * a[i];
    squaresOfB += b[i] * b[i];
  }
  return products / Math.sqrt(squaresOfA * squaresOfB);
}

/**
 * Averages the channels. One that is wired the wrong way round would cancel the
 * others, so it is turned over first.
 * @param {AudioBuffer} sound
 * @returns {Float32Array} its beginning, in one channel
 */
function mixed(sound) {
  const mix = new Float32Array(Math.min(sound.length, mostSeconds * sound.sampleRate));
  for (let channel = 0; channel < sound.numberOfChannels; channel++) {
    const samples = sound.getChannelData(channel);
    const sign = correlation(mix, samples) < invertedBelow ? -1 : 1;
    for (let i = 0; i < mix.length; i++) mix[i] += (sign * samples[i]) / sound.numberOfChannels;
  }
  return mix;
}

/**
 * @param {number} dataLength in bytes
 * @param {number} rate
 * @returns {ArrayBuffer}
 */
function header(dataLength, rate) {
  const bytes = new Uint8Array(headerLength);
  const view = new DataView(bytes.buffer);
  const text = new TextEncoder();
  const littleEndian = true;
  bytes.set(text.encode("RIFF"), 0);
  view.setUint32(4, headerLength - 8 + dataLength, littleEndian);
  bytes.set(text.encode("WAVEfmt "), 8);
  view.setUint32(16, 16, littleEndian); // the length of this chunk
  view.setUint16(20, 1, littleEndian); // whole-number samples
  view.setUint16(22, 1, littleEndian); // one channel
  view.setUint32(24, rate, littleEndian);
  view.setUint32(28, rate * bytesPerSample, littleEndian);
  view.setUint16(32, bytesPerSample, littleEndian);
  view.setUint16(34, 8 * bytesPerSample, littleEndian);
  bytes.set(text.encode("data"), 36);
  view.setUint32(40, dataLength, littleEndian);
  return bytes.buffer;
}

/**
 * @param {AudioBuffer} sound
 * @returns {Blob}
 */
export function toWAV(sound) {
  const samples = mixed(sound);
  const data = new DataView(new ArrayBuffer(samples.length * bytesPerSample));
  for (const [i, sample] of samples.entries()) {
    const clipped = Math.max(-1, Math.min(1, sample));
    data.setInt16(i * bytesPerSample, Math.round(clipped * 0x7fff), true);
  }
  return new Blob([header(data.byteLength, sound.sampleRate), data.buffer], { type: "audio/wav" });
}
