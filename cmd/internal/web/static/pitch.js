// @ts-check
// A small pitch tracker, for the curve that is drawn while one sings. It is the
// difference function of YIN (de Cheveigné and Kawahara, 2002), a frame at a time.
// The search does not use it: the server tracks the sound afresh, and better.

const wantedRate = 12000; // enough for whistling, and a sixteenth of the work at 48 kHz
const lowestHertz = 65;
const highestHertz = 2400;
const windowSeconds = 0.03; // two periods of the lowest pitch
/** A dip of the difference function below this is a period. */
const clearDip = 0.2;
/** Below this loudness, about -66 dB, there is only the microphone's own noise. */
const silence = 0.0005;

/**
 * @param {Float32Array} samples
 * @returns {number} their root mean square
 */
export function loudness(samples) {
  let sum = 0;
  for (const sample of samples) sum += sample * sample;
  return Math.sqrt(sum / samples.length);
}

/**
 * Gives, for each lag, how much the sound differs from itself that much later,
 * as a share of the mean difference at shorter lags.
 * @param {Float32Array} samples
 * @param {number} longestLag
 * @returns {Float32Array}
 */
function differences(samples, longestLag) {
  const shares = new Float32Array(longestLag + 1);
  const window = samples.length - longestLag;
  let total = 0;
  for (let lag = 1; lag <= longestLag; lag++) {
    let sum = 0;
    for (let i = 0; i < window; i++) sum += (samples[i] - samples[i + lag]) ** 2;
    total += sum;
    shares[lag] = (sum * lag) / total;
  }
  return shares;
}

export class PitchTracker {
  /** @param {number} rate of the samples that it will be given */
  constructor(rate) {
    this.thinning = Math.max(1, Math.round(rate / wantedRate));
    this.rate = rate / this.thinning;
    this.longestLag = Math.ceil(this.rate / lowestHertz);
    this.recent = new Float32Array(this.longestLag + Math.round(this.rate * windowSeconds));
    this.partSum = 0; // of the samples that do not yet make a thinned one
    this.partCount = 0;
  }

  /**
   * Takes the next samples, and gives the pitch at their end.
   * @param {Float32Array} samples
   * @returns {number} a MIDI number with its fraction, or 0 if there is no pitch
   */
  next(samples) {
    const fresh = this.thin(samples).slice(-this.recent.length);
    this.recent.copyWithin(0, fresh.length);
    this.recent.set(fresh, this.recent.length - fresh.length);
    const period = loudness(this.recent) < silence ? 0 : this.period();
    return period ? 69 + 12 * Math.log2(this.rate / period / 440) : 0;
  }

  /**
   * Lowers the rate by taking the means of neighbours.
   * @param {Float32Array} samples
   * @returns {number[]}
   */
  thin(samples) {
    const thinned = [];
    for (const sample of samples) {
      this.partSum += sample;
      this.partCount += 1;
      if (this.partCount === this.thinning) {
        thinned.push(this.partSum / this.thinning);
        this.partSum = 0;
        this.partCount = 0;
      }
    }
    return thinned;
  }

  /** @returns {number} in thinned samples, or 0 */
  period() {
    const shares = differences(this.recent, this.longestLag);
    for (let lag = Math.floor(this.rate / highestHertz); lag < this.longestLag; lag++) {
      const [before, here, after] = shares.subarray(lag - 1, lag + 2);
      if (here < clearDip && here < before && here <= after) {
        return lag + (before - after) / (2 * (before - 2 * here + after)); // the lowest point of a parabola through the three
      }
    }
    return 0;
  }
}
