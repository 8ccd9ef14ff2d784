import type { ComponentType } from 'preact';
import type { Guest, GuestScript } from '../../../sandbox/guest/guest.ts';
import { renderView } from '../../render-view.tsx';
import { type ConnectorClient, createClient } from './client.ts';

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
    const lastWork = new Set<() => Promise<void>>();
    const onStop: ViewProps['onStop'] = (work) => {
      lastWork.add(work);
      return () => lastWork.delete(work);
    };
    const unmount = renderView(guest, <View guest={guest} client={client} onStop={onStop} />);
    return async () => {
      await Promise.all([...lastWork].map((work) => work()));
      unmount();
    };
  };
}
