import type { Contract } from './contract.ts';
import type { Appearance, StorageWrite } from './protocol.ts';

/** The page's value of a key in the widget's storage. */
export interface StorageUpdate extends StorageWrite {
  /** The unused part of the bundle's quota. */
  freeSpace: number;
  /** How many `write` messages the page had received from this frame when it sent this. */
  ackedWrites: number;
  /** True for another device's change. Until the widget has read it, its writes are merged with it. */
  reportRead?: boolean;
}

export type OnDemandScript = 'worker' | 'nestedHost' | 'nestedPage' | 'inlineModule';

/** What the guest runtime itself needs from the page. The registry implements it, with no service loaded. */
export interface FrameContract extends Contract {
  name: 'frame';
  methods: {
    close: { args: undefined; result: unknown };
    toast: { args: { text: string; duration?: number }; result: unknown };
    /** Returns false if the page has no clipboard access. */
    copy: { args: { text: string }; result: boolean };
    open: { args: { url: string }; result: unknown };
    /** Restarts the view at one of the bundle's own URLs, or with no `url` at the previous one. */
    navigate: { args: { url?: string }; result: unknown };
    getScript: { args: { name: OnDemandScript }; result: string };
    /** Returns the message of a failed mount, with the likely cause if the entry's `source` shows one. */
    explainFailure: { args: { message: string; source: string }; result: string };
    /** Waits for a paint, which gives a frame its size. Returns false at once if no size can be expected. */
    waitForPaint: { args: undefined; result: boolean };
  };
  events: {
    appearance: Appearance;
    visible: boolean;
    refresh: undefined;
    storage: StorageUpdate;
    /** Whether the frame should send `pointer` messages. */
    trackPointer: boolean;
  };
  requests: {
    /** Runs the teardowns. */
    stop: null;
  };
}
