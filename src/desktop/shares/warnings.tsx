import type { JSX } from 'preact';
import { getRequestedPermissions } from '../../bundle/permissions.ts';
import { hasSecretSettings } from '../../formats/sharing.ts';
import type { InstalledRecord } from '../../store/types.ts';
import { Note } from '../../ui/controls.tsx';

/** What a widget can reach beyond its card, by the start of the permission that allows it. */
const PRIVATE_ACCESS = {
  documents: 'your documents',
  'social-': 'your social account',
  'connector:': 'your connectors',
  'route:': 'your site',
};

function hasPermission({ manifest, grants }: InstalledRecord, prefix: string): boolean {
  const requested = manifest.type === 'widget' ? getRequestedPermissions(manifest) : [];
  return [...requested, ...grants].some((permission) => permission.startsWith(prefix));
}

/** Names what other people could get at, if the widget ran what they write in its card. */
export function listPrivateAccess(record: InstalledRecord): string[] {
  return [
    ...(hasSecretSettings(record.manifest) ? ['your secret settings or credentials'] : []),
    ...Object.entries(PRIVATE_ACCESS).flatMap(([prefix, name]) =>
      hasPermission(record, prefix) ? name : [],
    ),
  ];
}

/** Says what is special about sharing a card of this widget, to its owner or to someone who is invited. */
export function Warnings({ record, isOwner }: { record: InstalledRecord; isOwner: boolean }): JSX.Element {
  const access = new Intl.ListFormat('en').format(listPrivateAccess(record));
  return (
    <>
      {hasPermission(record, 'documents') && (
        <Note tone="warning">
          This widget saves documents, which are not shared. If it keeps its content in one,{' '}
          {isOwner ? 'the others get' : 'you get'} an empty card, and nobody sees what another person types.
        </Note>
      )}
      {isOwner && hasPermission(record, 'files') && (
        <Note>What this widget keeps in files is not shared, so the others will not see it.</Note>
      )}
      {hasPermission(record, 'social-') && (
        <Note>Each person sees their own feed and writes under their own name. Drafts are shared.</Note>
      )}
      {access && (
        <Note tone="warning">
          This widget can use {access}. If it has a flaw, so can anyone who may edit this card.
        </Note>
      )}
      {record.grants.includes('page') && <Note>A shared card turns off this widget’s full page access.</Note>}
    </>
  );
}
