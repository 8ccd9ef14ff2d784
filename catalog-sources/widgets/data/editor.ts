import type { PortableMount } from 'deskshop';
import {
  createButton,
  createElement,
  createEmpty,
  createError,
  createLoading,
  updateContent,
} from './elements.ts';
import { createFace } from './face.ts';
import { createFieldOptions } from './field-options.ts';
import { createFormatOptions } from './format-options.ts';
import { completeSelection } from './guess.ts';
import { createModel } from './model.ts';
import { humanize } from './paths.ts';
import { createIsPicked, getFirstPicked, pickValue } from './pick.ts';
import { createPushHelp } from './push-help.ts';
import { hasRows, KINDS, type Kind, readFormat, type Selection, saveSelection } from './selection.ts';
import { createTree } from './tree.ts';

const HINTS: Record<Kind, string> = {
  number: 'Pick the value to show.',
  gauge: 'Pick the number for the gauge.',
  list: 'Pick a value in a list to show it for every item, or pick single values one by one.',
  table: 'Pick values in a list to add or remove columns.',
};

/** Shows the reply beside the card as it will look. Every change is saved at once. */
export function mountEditor(root: HTMLElement, ctx: Parameters<PortableMount>[1]): () => void {
  const model = createModel(ctx, draw);
  const { store } = model;
  const face = createFace();
  const tree = createTree((path) => edit((json, selection) => pickValue(json, selection, path)));
  const formatOptions = createFormatOptions((changes) => {
    store.set('format', { ...readFormat(store), ...changes });
    // A unit belongs to the field that it was typed for, so a guess is fixed now.
    edit((_, selection) => selection);
  });
  const radios = KINDS.map((kind) => {
    const radio = createElement('input', { type: 'radio', name: 'kind', value: kind });
    radio.onchange = () => {
      needsReveal = true;
      edit((json, selection) => completeSelection(json, { ...selection, kind }));
    };
    return radio;
  });
  const kinds = createElement(
    'div',
    { class: 'kinds', role: 'radiogroup', 'aria-label': 'Show as' },
    ...radios.map((radio) => createElement('label', {}, radio, humanize(radio.value))),
  );
  const hint = createElement('p', { class: 'hint', dir: 'auto' });
  const fieldOptions = createElement('div', { class: 'options' });
  const preview = createElement('section', { class: 'card', 'aria-label': 'Preview' }, face.element);
  const done = createButton('Done', () => ctx.fullscreen?.close(), 'pill primary');
  const actions = createElement('p', { class: 'finish' }, createButton('Start over', reset), done);
  const side = createElement('div', { class: 'side' }, fieldOptions, formatOptions.element, actions);
  const picker = createElement('div', { class: 'picker' }, kinds, hint, tree.element);
  const workspace = createElement('div', { class: 'workspace' }, preview, picker, side);
  const notice = createElement('div', { class: 'state' });
  const pushHelp = createPushHelp(ctx);
  const welcome = createElement('div', { class: 'welcome' }, notice);
  root.classList.add('editor');
  root.append(workspace, welcome);
  let needsReveal = true;
  let drawnOptions: { json: unknown; selection: string } | undefined;

  function edit(change: (json: unknown, selection: Selection) => Selection): void {
    const reply = model.getReply();
    const selection = model.getSelection();
    if (!reply || !selection) return;
    if (!saveSelection(store, change(reply.json, selection)) && !store.isNewer('selection'))
      ctx.toast?.('This could not be saved, because the widget’s storage is full.');
    draw();
  }

  function reset(): void {
    store.remove('selection');
    store.remove('format');
    needsReveal = true;
    draw();
  }

  function drawFieldOptions(json: unknown, selection: Selection): void {
    const listControls = () => [...fieldOptions.querySelectorAll<HTMLElement>('input, select')];
    const focused = listControls().indexOf(document.activeElement as HTMLElement);
    const text = JSON.stringify(selection);
    // A new reply must not close a menu that the user has open.
    if (drawnOptions?.selection === text && (drawnOptions.json === json || focused >= 0)) return;
    drawnOptions = { json, selection: text };
    const change = (changes: Partial<Selection>) => edit((_, current) => ({ ...current, ...changes }));
    fieldOptions.replaceChildren(...createFieldOptions(json, selection, change));
    listControls()[focused]?.focus();
  }

  function createWelcome(): HTMLElement {
    const settings = (label: string, className?: string) =>
      createButton(label, model.openSettings, className);
    if (!model.getUrl())
      return createEmpty(
        'Connect an API, or push a value. Its fields will appear here.',
        settings('Connect an API', 'pill primary'),
      );
    const state = model.getState();
    const problem = state.name === 'error' ? state.message : state.name === 'ready' && state.stale?.reason;
    return problem
      ? createError(problem, createButton('Retry', model.load), settings('Settings'))
      : createLoading();
  }

  function draw(): void {
    const reply = model.getReply();
    const selection = model.getSelection();
    const helpParent = reply ? side : welcome;
    if (pushHelp.parentNode !== helpParent) {
      helpParent.append(pushHelp);
      pushHelp.open = !model.getUrl() && !reply;
    }
    workspace.hidden = !reply;
    welcome.hidden = reply !== undefined;
    if (!reply || !selection) {
      needsReveal = true;
      updateContent(notice, createWelcome());
      return;
    }

    const state = model.getState();
    workspace.classList.toggle('multiple', hasRows(selection));
    face.update(state, state.name === 'error' ? createError(state.message) : undefined);
    for (const radio of radios) radio.checked = radio.value === selection.kind;
    hint.textContent = HINTS[selection.kind];
    if (needsReveal) tree.reveal(getFirstPicked(reply.json, selection));
    needsReveal = false;
    tree.update(reply.json, createIsPicked(reply.json, selection));
    drawFieldOptions(reply.json, selection);
    formatOptions.update(readFormat(store), selection, state.name === 'ready' ? state.reading.title : '');
  }

  model.load();
  return model.stop;
}
