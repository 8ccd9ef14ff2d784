import type { PortableMount } from 'deskshop';
import { createButton, createEmpty, createError, createLoading } from './elements.ts';
import { createFace } from './face.ts';
import { createModel, type State } from './model.ts';
import { readSelection } from './selection.ts';

const EDIT_LABEL = 'Choose fields';

function getOutputs(state: State, id: string | undefined): { value?: number; series?: object } {
  if (state.name !== 'ready') return {};
  const { reading, history } = state;
  const label = reading.title;
  if ('rows' in reading) {
    const points = reading.rows.flatMap(({ point }) => point ?? []);
    return { value: reading.total, series: { id, label, unit: reading.outputUnit, points } };
  }
  if (!reading.output) return {};
  const points = history.map(([time, y]) => ({ x: new Date(time).toISOString(), y }));
  return { value: reading.output.value, series: { id, label, unit: reading.output.unit, points } };
}

export function mountCard(root: HTMLElement, ctx: Parameters<PortableMount>[1]): () => void {
  const openEditor = () => ctx.fullscreen?.open();
  const edit = createButton(EDIT_LABEL, openEditor, 'edit');
  edit.title = EDIT_LABEL;
  const face = createFace(ctx.fullscreen && edit);
  root.append(face.element);
  const model = createModel(ctx, update);
  /** The outputs of the last reply that was current, which a new wire is sent. */
  let outputs: ReturnType<typeof getOutputs> = {};
  let recordedSelection: string | undefined;

  function createNotice(state: State): HTMLElement | undefined {
    if (state.name === 'loading') return createLoading();
    if (state.name === 'empty') {
      return createEmpty(
        'Show a number, gauge, list or table from any JSON.',
        createButton('Connect an API', model.openSettings, 'pill primary'),
        ctx.fullscreen && createButton('Push a value', openEditor, 'pill quiet'),
      );
    }
    if (state.name !== 'error') return undefined;
    const canEdit = state.isAboutFields && ctx.fullscreen !== undefined;
    return createError(
      state.message,
      model.getUrl() && createButton('Retry', model.load),
      createButton('Settings', model.openSettings),
      canEdit && createButton(EDIT_LABEL, openEditor, 'pill quiet'),
    );
  }

  function update(hasNewReply: boolean): void {
    const state = model.getState();
    // Until the user has picked, the button says in words that the guess can be changed.
    const selection = JSON.stringify(readSelection(model.store));
    edit.classList.toggle('compact', selection !== undefined);
    face.update(state, createNotice(state));
    if (hasNewReply || selection !== recordedSelection) model.record(state);
    recordedSelection = selection;
    if (state.name === 'ready' && !state.isCurrent) return;

    const previous = outputs;
    outputs = getOutputs(state, ctx.cardId);
    if (hasNewReply || outputs.value !== previous.value) send('value');
    if (JSON.stringify(outputs.series) !== JSON.stringify(previous.series)) send('series');
  }

  function send(output: string): void {
    const value = output === 'value' ? outputs.value : outputs.series;
    if (value !== undefined) ctx.ports?.emit(output, value);
  }

  const stopWatching = ctx.ports?.onWire(send);
  model.load();
  return () => {
    stopWatching?.();
    model.stop();
  };
}
