import { type ComponentType, render } from 'preact';
import type { Guest, GuestScript } from '../../../sandbox/guest/guest.ts';
import type { Theme } from '../../../sdk/context.ts';
import { adoptStyles } from '../../../ui/styles.ts';
import { type ConnectorClient, createClient } from './client.ts';
import '../../../ui/base.ts';
import './mount.css';

export interface ViewProps {
  guest: Guest;
  client: ConnectorClient;
  /** Makes the frame wait for `work` before it stops. Returns a function that takes that back. */
  onStop(work: () => Promise<void>): () => void;
}

/** Returns a guest script that draws a component with the desktop's styles, in its theme and accent. */
export function mountView(View: ComponentType<ViewProps>): GuestScript {
  return async (guest) => {
    const client = await createClient(guest);
    const root = document.createElement('div');
    root.className = 'ds-root ds-connector';
    root.dataset.view = guest.ctx.view;
    function applyTheme({ mode, colors }: Theme): void {
      root.dataset.theme = mode;
      root.style.setProperty(`--ds-accent-${mode}`, colors.primary);
    }
    applyTheme(guest.ctx.theme.get());
    guest.ctx.theme.onChange(applyTheme);
    adoptStyles(document);
    guest.container.append(root);
    const lastWork = new Set<() => Promise<void>>();
    const onStop: ViewProps['onStop'] = (work) => {
      lastWork.add(work);
      return () => lastWork.delete(work);
    };
    render(<View guest={guest} client={client} onStop={onStop} />, root);
    return async () => {
      await Promise.all([...lastWork].map((work) => work()));
      render(null, root);
    };
  };
}
