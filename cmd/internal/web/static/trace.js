// @ts-check
// Draws the pitch of a voice as it is sung.

const secondsShown = 10;
const leastSpan = 16; // semitones from bottom to top
const margin = 3; // semitones around the voice
const strayShare = 0.03; // of the pitches may lie beyond each end: most such are octave slips
const easing = 0.15; // how far the view moves toward its aim at each drawing
const widestGlide = 3; // semitones; a wider leap is not joined by a line
const labelWidth = 28;

/** The white keys, by pitch class. */
const names = ["C", "", "D", "", "E", "F", "", "G", "", "A", "", "B"];

export class Trace {
  /** @param {HTMLCanvasElement} canvas */
  constructor(canvas) {
    this.canvas = canvas;
    this.middle = 60;
    this.span = leastSpan;
  }

  /**
   * @param {number[]} pitches MIDI numbers, and 0 for silence
   * @param {number} step the seconds from one to the next
   * @returns {void}
   */
  draw(pitches, step) {
    const room = Math.round(secondsShown / step);
    const shown = pitches.slice(-room);
    this.follow(shown);
    const { clientWidth, clientHeight } = this.canvas;
    this.canvas.width = clientWidth * devicePixelRatio; // this also clears it
    this.canvas.height = clientHeight * devicePixelRatio;
    const pen = this.canvas.getContext("2d");
    if (!pen) return;
    pen.scale(devicePixelRatio, devicePixelRatio);
    this.drawGrid(pen);
    this.drawCurve(pen, shown, (clientWidth - labelWidth) / room);
  }

  /**
   * Moves the view toward the range of the voice.
   * @param {number[]} pitches
   * @returns {void}
   */
  follow(pitches) {
    const sung = pitches.filter(pitch => pitch > 0).toSorted((a, b) => a - b);
    if (sung.length === 0) return;
    const strays = Math.floor(sung.length * strayShare);
    const lowest = sung[strays];
    const highest = sung[sung.length - 1 - strays];
    this.middle += easing * ((lowest + highest) / 2 - this.middle);
    this.span += easing * (Math.max(leastSpan, highest - lowest + 2 * margin) - this.span);
  }

  /**
   * @param {number} pitch
   * @returns {number}
   */
  y(pitch) {
    return this.canvas.clientHeight * (0.5 - (pitch - this.middle) / this.span);
  }

  /**
   * @param {string} name of a colour in the style sheet
   * @returns {string}
   */
  colour(name) {
    return getComputedStyle(this.canvas).getPropertyValue(name);
  }

  /**
   * @param {CanvasRenderingContext2D} pen
   * @returns {void}
   */
  drawGrid(pen) {
    pen.font = "11px system-ui, sans-serif";
    pen.textBaseline = "middle";
    const top = this.middle + this.span / 2;
    for (let pitch = Math.ceil(top - this.span + 0.5); pitch < top - 0.5; pitch++) {
      const name = names[pitch % 12];
      if (!name) continue;
      pen.fillStyle = this.colour("--line");
      pen.fillRect(labelWidth, Math.round(this.y(pitch)), this.canvas.clientWidth, 1);
      pen.fillStyle = this.colour("--soft");
      if ("CEG".includes(name)) pen.fillText(`${name}${Math.floor(pitch / 12) - 1}`, 0, this.y(pitch));
    }
  }

  /**
   * @param {CanvasRenderingContext2D} pen
   * @param {number[]} pitches
   * @param {number} spacing the pixels from one to the next
   * @returns {void}
   */
  drawCurve(pen, pitches, spacing) {
    pen.strokeStyle = this.colour("--voice");
    pen.lineWidth = 3;
    pen.lineCap = "round";
    pen.lineJoin = "round";
    pen.beginPath();
    for (const [i, pitch] of pitches.entries()) {
      if (pitch === 0) continue;
      const x = labelWidth + i * spacing;
      const goesOn = i > 0 && Math.abs(pitch - pitches[i - 1]) <= widestGlide;
      if (goesOn) pen.lineTo(x, this.y(pitch));
      else pen.moveTo(x, this.y(pitch));
    }
    pen.stroke();
  }
}
