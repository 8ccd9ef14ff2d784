/** Plays an alarm's sound. Pomodoro and Countdown each have an identical copy of this file. */

/** E5, G♯5 and B5, in hertz. */
const NOTES = [659.3, 830.6, 987.8];
const NOTE_GAP_SECONDS = 0.18;
const RING_SECONDS = 1.4;
/** A sound that is later than this, after a sleep or because the browser held it back, would only startle. */
const MAX_LATENESS_MS = 90_000;
const MAX_START_DELAY_MS = 2000;

interface Chime {
  /** Plays the sound of an alarm that was due at this time, if the browser allows it. */
  play(dueAt: number): void;
  close(): void;
}

export function createChime(root: HTMLElement): Chime {
  let context: AudioContext | undefined;

  /** The context is suspended between sounds, so that it does not keep the audio device awake. */
  async function run(getNotes: () => number[]): Promise<void> {
    if (!globalThis.AudioContext) return;
    context ??= new AudioContext();
    const audio = context;
    // Until the user has clicked on the page, this waits.
    await audio.resume();
    await Promise.all(getNotes().map((pitch, index) => ring(audio, pitch, index * NOTE_GAP_SECONDS)));
    await audio.suspend();
  }

  // The alarm is also shown, so it does not matter if there is no audio device.
  const ignoreRejection = () => {};

  // Safari lets a frame play sound only if its audio was first started during a click.
  root.addEventListener('click', () => context || run(() => []).catch(ignoreRejection), { once: true });

  return {
    play(dueAt) {
      const askedAt = Date.now();
      if (askedAt - dueAt > MAX_LATENESS_MS) return;
      run(() => (Date.now() - askedAt > MAX_START_DELAY_MS ? [] : NOTES)).catch(ignoreRejection);
    },
    close: () => void context?.close().catch(ignoreRejection),
  };
}

function ring(audio: AudioContext, frequency: number, delaySeconds: number): Promise<unknown> {
  const start = audio.currentTime + delaySeconds;
  const tone = new OscillatorNode(audio, { frequency });
  const volume = new GainNode(audio, { gain: 0 });
  volume.gain.setValueAtTime(0, start);
  volume.gain.linearRampToValueAtTime(0.25, start + 0.01);
  volume.gain.exponentialRampToValueAtTime(0.001, start + RING_SECONDS);
  tone.connect(volume).connect(audio.destination);
  tone.start(start);
  tone.stop(start + RING_SECONDS);
  return new Promise((resolve) => tone.addEventListener('ended', resolve));
}
