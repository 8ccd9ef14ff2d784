import { createDisplay } from './display.ts';
import { createElement, createStaleLine, updateContent } from './elements.ts';
import type { State } from './model.ts';

export interface Face {
  element: HTMLElement;
  /** `notice` is shown unless the state has a reading. */
  update(state: State, notice: HTMLElement | undefined): void;
}

/** Draws the card, which the editor also shows as its preview. */
export function createFace(tool?: HTMLElement): Face {
  const title = createElement('h2');
  const main = createElement('div', { class: 'main' });
  const footer = createElement('div', { class: 'footer' });
  const header = createElement('div', { class: 'header' }, title, tool);
  return {
    element: createElement('div', { class: 'face' }, header, main, footer),
    update(state, notice) {
      const { reading, history = [], stale } = state.name === 'ready' ? state : {};
      header.hidden = !reading;
      updateContent(title, reading && createElement('bdi', {}, reading.title));
      updateContent(footer, stale && createStaleLine(stale.time, stale.reason));

      // New rows must not move the list that the user is reading.
      const { scrollTop = 0, scrollLeft = 0 } = main.querySelector('.rows') ?? {};
      const hadFocus = main.querySelector('.rows:focus') !== null;
      updateContent(main, reading ? createDisplay(reading, history) : notice);
      const rows = main.querySelector<HTMLElement>('.rows');
      if (rows) Object.assign(rows, { scrollTop, scrollLeft });
      if (hadFocus) rows?.focus();
    },
  };
}
