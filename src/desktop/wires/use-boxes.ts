import type { RefObject } from 'preact';
import { useLayoutEffect, useState } from 'preact/hooks';
import type { Card } from '../../store/types.ts';
import type { Box } from '../geometry.ts';

/** Measuring stops after this many animation frames without a change. */
const MAX_IDLE_FRAMES = 6;

/**
 * Returns the boxes of the shown cards (by id) and the sockets (by `data-socket`), relative to `layer`. They are
 * measured only while something moves.
 */
export function useBoxes(
  layer: RefObject<HTMLElement | null>,
  cards: readonly Card[],
): ReadonlyMap<string, Box> {
  const [boxes, setBoxes] = useState<ReadonlyMap<string, Box>>(new Map());

  // This runs after every render, because rendering may itself add or move sockets.
  useLayoutEffect(() => {
    const element = layer.current;
    const stage = element?.parentElement;
    if (!element || !stage) return;
    const previous = JSON.stringify([...boxes]);
    let frame = 0;
    const measure = (framesLeft: number): void => {
      cancelAnimationFrame(frame);
      const measured = measureBoxes(stage, element.getBoundingClientRect(), cards);
      if (JSON.stringify([...measured]) !== previous) setBoxes(measured);
      else if (framesLeft > 0) frame = requestAnimationFrame(() => measure(framesLeft - 1));
    };
    const startMeasuring = (): void => {
      cancelAnimationFrame(frame);
      frame = requestAnimationFrame(() => measure(MAX_IDLE_FRAMES));
    };
    const controller = new AbortController();
    for (const type of ['ds-arrange', 'scroll']) {
      stage.addEventListener(type, startMeasuring, { capture: true, signal: controller.signal });
    }
    // Measuring before the paint shows the sockets and their wires together, in the first frame.
    measure(MAX_IDLE_FRAMES);
    return () => {
      controller.abort();
      cancelAnimationFrame(frame);
    };
  });

  return boxes;
}

function measureBoxes(stage: HTMLElement, origin: DOMRect, cards: readonly Card[]): Map<string, Box> {
  const cardIds = new Map<string | undefined, string>(cards.map(({ publicId, id }) => [publicId, id]));
  const elements = stage.querySelectorAll<HTMLElement>('.ds-card[data-card-id]:not([inert]), [data-socket]');
  return new Map(
    [...elements].map((element) => {
      const { x, y, width, height } = element.getBoundingClientRect();
      const box = { x: x - origin.x, y: y - origin.y, width, height };
      return [element.dataset.socket ?? cardIds.get(element.dataset.cardId) ?? '', box];
    }),
  );
}
