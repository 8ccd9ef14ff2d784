import type { RefObject } from 'preact';
import { useLayoutEffect, useState } from 'preact/hooks';
import type { Box } from '../plane.ts';

/** Frames without a change after which the cards have come to rest. */
const STILL_FRAMES = 6;

/**
 * The boxes of the cards, by id, and of the sockets, by `data-socket`, within `layer`. It measures while
 * something moves, and not at all otherwise.
 */
export function useBoxes(layer: RefObject<HTMLElement | null>): ReadonlyMap<string, Box> {
  const [boxes, setBoxes] = useState<ReadonlyMap<string, Box>>(new Map());

  // Run after every render, since drawing may itself add or move sockets.
  useLayoutEffect(() => {
    const element = layer.current;
    const stage = element?.parentElement;
    if (!element || !stage) return;
    const known = JSON.stringify([...boxes]);
    let frame = 0;
    const measure = (framesLeft: number): void => {
      cancelAnimationFrame(frame);
      const measured = measureBoxes(stage, element.getBoundingClientRect());
      if (JSON.stringify([...measured]) !== known) setBoxes(measured);
      else if (framesLeft > 0) frame = requestAnimationFrame(() => measure(framesLeft - 1));
    };
    const wake = (): void => {
      cancelAnimationFrame(frame);
      frame = requestAnimationFrame(() => measure(STILL_FRAMES));
    };
    const listening = new AbortController();
    for (const type of ['ds-arrange', 'scroll']) {
      stage.addEventListener(type, wake, { capture: true, signal: listening.signal });
    }
    wake();
    return () => {
      listening.abort();
      cancelAnimationFrame(frame);
    };
  });

  return boxes;
}

function measureBoxes(stage: HTMLElement, origin: DOMRect): Map<string, Box> {
  const elements = stage.querySelectorAll<HTMLElement>('.ds-card[data-card-id], [data-socket]');
  return new Map(
    [...elements].map((element) => {
      const { x, y, width, height } = element.getBoundingClientRect();
      const box = { x: x - origin.x, y: y - origin.y, width, height };
      return [element.dataset.socket ?? element.dataset.cardId ?? '', box];
    }),
  );
}
