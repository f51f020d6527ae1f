/** A bank of sine tones on Web Audio. It needs no AudioWorklet, so plain HTTP will do. */

export class ToneBank {
  #context;
  #rules;
  #ears;
  #tones = [];

  /**
   * @param {BaseAudioContext} context
   * @param {{ramp_s: number, stale_s: number, fade_s: number}} rules the catalogue's `playback`
   */
  constructor(context, rules) {
    this.#context = context;
    this.#rules = rules;
    this.#ears = new ChannelMergerNode(context, { numberOfInputs: 2 });
    this.#ears.connect(context.destination);
  }

  /** Move towards a `voices` message. Tones that it does not need keep their pitch as they fade. */
  play({ frequencies_hz, amplitudes }) {
    const now = this.#context.currentTime;
    while (this.#tones.length < frequencies_hz.length) this.#tones.push(this.#newTone());
    this.#tones.forEach((tone, index) => {
      const hz = frequencies_hz[index];
      if (hz && hz !== tone.hz) tone.oscillator.frequency.value = tone.hz = hz;
      tone.gains.forEach((gain, ear) => this.#aim(gain, amplitudes[index]?.[ear] ?? 0, now));
    });
  }

  /** Each target comes with its own fade, which the audio thread plays even if the page hangs. */
  #aim(gain, amplitude, now) {
    const { ramp_s, stale_s, fade_s } = this.#rules;
    gain.cancelScheduledValues(now);
    gain.setTargetAtTime(amplitude, now, ramp_s);
    gain.setTargetAtTime(0, now + stale_s, fade_s);
  }

  #newTone() {
    const oscillator = new OscillatorNode(this.#context);
    const gains = [0, 1].map((ear) => {
      const node = new GainNode(this.#context, { gain: 0 });
      oscillator.connect(node).connect(this.#ears, 0, ear);
      return node.gain;
    });
    oscillator.start();
    return { oscillator, gains, hz: null };
  }
}
