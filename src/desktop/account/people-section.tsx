import type { JSX } from 'preact';
import type { DesktopContext } from '../context.ts';
import { Invitations } from './invitations.tsx';
import { Users } from './users.tsx';

/** Settings → People, for administrators. */
export function PeopleSection({ desktop }: { desktop: DesktopContext }): JSX.Element | null {
  const client = desktop.server?.client.value;
  if (!client) return null;
  return (
    <>
      <Users desktop={desktop} client={client} />
      <Invitations desktop={desktop} client={client} />
    </>
  );
}
