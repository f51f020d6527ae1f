/** One clock for the figure and its sound: the audio device's, so that the two cannot drift. */

import { Problem, url } from "../../core/api.js";
import { signal } from "../../core/reactive.js";

const RAMP_S = 0.02;

export class Playback {
  playing = signal(false);
  speed = signal(1);
  #context = new AudioContext();
  #gain = new GainNode(this.#context, { gain: 0 });
  #sound = null;
  #source = null;
  #from_s = 0;
  #since_s = 0;

  /** It goes round and round the figure's `duration_s`. */
  constructor(duration_s) {
    this.duration_s = duration_s;
    this.#gain.connect(this.#context.destination);
  }

  /** The moment that is being heard, which lags the one being computed by the device's delay. */
  get time_s() {
    if (!this.playing.get()) return this.#from_s;
    const heard_s = this.#context.currentTime - (this.#context.outputLatency ?? 0);
    const played_s = Math.max(0, heard_s - this.#since_s) * this.speed.get();
    return (this.#from_s + played_s) % this.duration_s;
  }

  play() {
    this.#context.resume();
    this.#change(() => this.playing.set(true));
  }

  pause() {
    this.#change(() => this.playing.set(false));
  }

  toggle() {
    if (this.playing.get()) this.pause();
    else this.play();
  }

  seek(time_s) {
    this.#change(() => (this.#from_s = time_s));
  }

  setSpeed(speed) {
    this.#change(() => this.speed.set(speed));
  }

  setVolume(volume) {
    this.#gain.gain.setTargetAtTime(volume, this.#context.currentTime, RAMP_S);
  }

  /** `sound` is an AudioBuffer or null, and begins `lead_s` after the figure does. */
  setSound(sound, lead_s) {
    this.#change(() => (this.#sound = sound && fitted(sound, lead_s, this.duration_s)));
  }

  async fetchSound(recording, design) {
    const address = url(`/recordings/${recording}/audio.wav`, { design });
    const response = await fetch(address).catch(() => Promise.reject(new Problem("offline")));
    if (response.ok) return this.#context.decodeAudioData(await response.arrayBuffer());
    const { code, detail } = await response.json();
    throw new Problem(code, detail);
  }

  close() {
    this.pause();
    this.#context.close();
  }

  /** A source cannot be moved once it runs, so every change begins a new one. */
  #change(apply) {
    this.#from_s = this.time_s;
    this.#since_s = this.#context.currentTime;
    this.#source?.stop();
    this.#source = null;
    apply();
    if (!this.playing.get() || !this.#sound) return;
    const options = { buffer: this.#sound, loop: true, playbackRate: this.speed.get() };
    this.#source = new AudioBufferSourceNode(this.#context, options);
    this.#source.connect(this.#gain);
    this.#source.start(this.#since_s, this.#from_s);
  }
}

/** The sound cut or padded to the figure's span, so that both come round together. */
function fitted(sound, lead_s, duration_s) {
  const { sampleRate, numberOfChannels } = sound;
  const length = Math.round(duration_s * sampleRate);
  const lead = Math.round(lead_s * sampleRate);
  const buffer = new AudioBuffer({ sampleRate, numberOfChannels, length });
  for (let ear = 0; ear < numberOfChannels; ear++) {
    const samples = sound.getChannelData(ear).subarray(Math.max(0, -lead));
    buffer.copyToChannel(samples, ear, Math.max(0, lead));
  }
  return buffer;
}
