import type { ComponentChildren, JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import type { Permission } from '../../bundle/permissions.ts';
import { compareVersions } from '../../catalog/versions.ts';
import { findHostProblem } from '../../installer/catalogs/requirements.ts';
import type { ConsentRequest, Installer } from '../../installer/types.ts';
import { describePermission } from '../../services/permissions.ts';
import { BundleIcon } from '../../ui/bundle-icon.tsx';
import { Note } from '../../ui/controls.tsx';
import { Icon } from '../../ui/icon.tsx';
import { DEPARTMENTS, joinDetails } from '../labels.ts';
import { PermissionIcon } from '../permission-icon.tsx';

export type ConsentBundle = ConsentRequest['bundles'][number];

export function Asks(props: { title: string; asks: readonly Permission[]; role?: string }): JSX.Element {
  return (
    <div class="ds-consent-asks">
      <h4>{props.title}</h4>
      <ul>
        {props.asks.map((permission) => (
          <li key={permission}>
            <PermissionIcon permission={permission} />
            {describePermission(permission)}
          </li>
        ))}
        {props.role && (
          <li>
            <PermissionIcon permission="calls" />
            {props.role}
          </li>
        )}
      </ul>
    </div>
  );
}

/** What one bundle is, replaces and asks for. */
export function Summary(props: {
  bundle: ConsentBundle;
  restoring: boolean;
  compact: boolean;
  commonAsks: readonly Permission[];
  installer: Pick<Installer, 'findMissingCapabilities' | 'hasWordPress'>;
  children: ComponentChildren;
}): JSX.Element {
  const { manifest, asks, replaces, isSuccessor, handover, role, warnings, iconFile, sharedBy, catalog } =
    props.bundle;
  const ownAsks = asks.filter((permission) => !props.commonAsks.includes(permission));
  const asksTitle = props.commonAsks.length > 0 ? 'It also asks to' : 'It asks to';
  const missingCapabilities = props.installer.findMissingCapabilities(manifest);
  const isAlreadyHere = props.restoring && isSuccessor;
  const hostProblem = findHostProblem(props.installer, manifest);
  const losesGrants =
    !isSuccessor && replaces?.grants.some((grant) => grant !== 'page' && !asks.includes(grant));
  return (
    <li>
      <div class="ds-shop-identity">
        <BundleIcon
          slug={manifest.slug}
          url={useDataUrl(iconFile)}
          dashicon={manifest.dashicon}
          size={props.compact ? 36 : 48}
        />
        <div>
          <h3 dir="auto">{manifest.name}</h3>
          <p>
            {joinDetails(
              DEPARTMENTS[manifest.type].singular,
              props.compact ? manifest.version : `Version ${manifest.version}`,
              manifest.author,
            )}
          </p>
        </div>
      </div>
      {sharedBy && (
        <Note>
          <bdi>{sharedBy}</bdi> shares a card of this widget with you.{' '}
          {catalog
            ? 'One of your catalogs has the same files.'
            : 'It is their copy, and nothing proves who made it.'}
        </Note>
      )}
      {replaces && !isAlreadyHere && (
        <Note>
          Replaces <bdi>{replaces.manifest.name}</bdi> {replaces.manifest.version}, which is installed
          {compareVersions(replaces.manifest.version, manifest.version) > 0 && ' and is newer'}.
          {!handover && ' Its data is kept, and this version can read it.'}
          {replaces.manifest.id !== manifest.id &&
            ' It has another format, so that one’s cards leave the desktop, and this one starts with new cards.'}
          {losesGrants && ' What you allowed that one does not carry over.'}
          {replaces.grants.includes('page') && ' Its full page access ends.'}
        </Note>
      )}
      {props.children}
      {(ownAsks.length > 0 || role) && (
        <Asks title={isSuccessor ? 'It now also asks to' : asksTitle} asks={ownAsks} role={role} />
      )}
      {asks.length === 0 && !role && (
        <p class="ds-consent-nothing">
          <Icon name="check" size={16} />
          {isAlreadyHere
            ? 'It is installed already, and keeps its permissions.'
            : `It asks for nothing ${isSuccessor ? 'new' : 'more'}.`}
        </p>
      )}
      {missingCapabilities.length > 0 && (
        <Note tone="warning">
          You will not be able to use it: your account lacks {missingCapabilities.join(', ')}.
        </Note>
      )}
      {hostProblem && <Note tone="warning">{hostProblem}</Note>}
      {warnings.map(({ message }) => (
        <Note key={message} tone="warning">
          {message}
        </Note>
      ))}
    </li>
  );
}

/**
 * This is not a blob URL, because one that is opened in a tab runs an SVG's scripts with the page's origin.
 */
function useDataUrl(file: Blob | undefined): string | undefined {
  const [url, setUrl] = useState<string>();
  useEffect(() => {
    if (!file) return;
    const reader = new FileReader();
    reader.onload = () => setUrl(String(reader.result));
    reader.readAsDataURL(file);
    return () => reader.abort();
  }, [file]);
  return url;
}
