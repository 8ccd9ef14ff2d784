import { createElement } from './elements.ts';

/** A page may not open dialogs or start downloads, which every reload would repeat. */
const SANDBOX_FLAGS = 'allow-scripts allow-forms';

export interface Frames {
  element: HTMLElement;
  /** Returns when the page in view finished loading, if it has. */
  getLoadedAt(): number | undefined;
  load(url: string): void;
  clear(): void;
}

/** A reload happens in a second, hidden frame, so that the page in view stays until the new one is ready. */
export function createFrames(onLoad: () => void): Frames {
  const element = createElement('div', { class: 'frames' });
  let loadedAt: number | undefined;
  return {
    element,
    getLoadedAt: () => loadedAt,
    load(url) {
      const frame = createElement('iframe', {
        title: `Page from ${new URL(url).host}`,
        sandbox: SANDBOX_FLAGS,
        referrerpolicy: 'no-referrer',
      });
      frame.src = url;
      frame.onload = () => {
        if (!frame.isConnected) return;
        frame.previousElementSibling?.remove();
        loadedAt = Date.now();
        onLoad();
      };
      // A stream never finishes loading, so the frame of the last reload takes over now at the latest.
      if (element.children.length > 1) element.firstElementChild?.remove();
      element.append(frame);
    },
    clear() {
      element.replaceChildren();
      loadedAt = undefined;
    },
  };
}
