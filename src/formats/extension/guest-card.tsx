import { signal } from '@preact/signals';
import type { JSX } from 'preact';
import { errorMessage } from '../../common/errors.ts';
import type { GuestScript } from '../../sandbox/guest/guest.ts';
import type { ExtensionsContract, WidgetState } from '../../services/extensions/contract.ts';
import { Button } from '../../ui/controls.tsx';
import { renderView } from '../render-view.tsx';
import { CardValue } from './card-value.tsx';
import { readView } from './read-view.ts';
import './views.css';

/** Where the last value is kept, so that the card has it while the server is away. */
const STATE_KEY = 'state';

function formatTime(date: Date): string {
  const isToday = date.toDateString() === new Date().toDateString();
  return date.toLocaleString(undefined, { timeStyle: 'short', dateStyle: isToday ? undefined : 'medium' });
}

/** Draws a widget that has no files. */
const showCard: GuestScript = async (guest) => {
  const view = await readView(guest);
  if (view.kind !== 'card') return;
  const { widget } = view;
  const { storage, toast } = guest.ctx;
  const openLink = (url: string): void => guest.frame.notify('open', { url });
  const channel = guest.channel<ExtensionsContract>('extensions');
  const readStored = (): WidgetState | null => storage.get<WidgetState>(STATE_KEY) ?? null;
  const state = signal(readStored());
  function show(next: WidgetState | null): void {
    if (!next || next.updated_at < (state.peek()?.updated_at ?? '')) return;
    state.value = next;
    if (JSON.stringify(next) !== JSON.stringify(readStored())) storage.set(STATE_KEY, next);
  }
  channel.on('state', show);
  storage.onChange(() => show(readStored()));
  show(await channel.call('getState'));
  const press = (): Promise<void> =>
    channel.call('pressButton').catch((error: unknown) => toast(errorMessage(error)));

  function Card(): JSX.Element {
    const current = state.value;
    return (
      <main class="ds-extension-card" dir="auto">
        <h2>{guest.manifest.name}</h2>
        <CardValue widget={widget} value={current ? current.value : widget.value} onLink={openLink} />
        <footer>
          <small>
            {[widget.label, current && formatTime(new Date(current.updated_at))].filter(Boolean).join(' · ')}
          </small>
          {widget.button && (
            <Button small variant="soft" onClick={press}>
              {widget.button.label}
            </Button>
          )}
        </footer>
      </main>
    );
  }
  return renderView(guest, <Card />);
};

export default showCard;
