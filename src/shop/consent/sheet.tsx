import type { ComponentChildren, JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { hasCode } from '../../bundle/bundle.ts';
import { compareVersions } from '../../catalog/versions.ts';
import type { ConsentAnswer, ConsentRequest, Installer } from '../../installer/types.ts';
import { describePermission } from '../../services/permissions.ts';
import { BundleIcon } from '../../ui/bundle-icon.tsx';
import { Note } from '../../ui/controls.tsx';
import { Dialog } from '../../ui/dialog.tsx';
import { formatCount } from '../../ui/format.ts';
import { Icon } from '../../ui/icon.tsx';
import { DEPARTMENTS, joinDetails } from '../labels.ts';
import { PermissionIcon } from '../permission-icon.tsx';
import { HandoverChoice } from './handover.tsx';
import './sheet.css';

type ConsentBundle = ConsentRequest['bundles'][number];

interface ConsentSheetProps {
  request: ConsentRequest;
  installer: Pick<Installer, 'findMissingCapabilities'>;
  answer(allowed: ConsentAnswer): void;
}

export function ConsentSheet({ request, installer, answer }: ConsentSheetProps): JSX.Element {
  const withCode = request.bundles.filter(({ manifest }) => hasCode(manifest)).length;
  const subject = formatCodeSubject(withCode, request.bundles.length);
  const [startEmpty, setStartEmpty] = useState<readonly string[]>([]);
  const choose = (slug: string, startsEmpty: boolean): void =>
    setStartEmpty([...startEmpty.filter((other) => other !== slug), ...(startsEmpty ? [slug] : [])]);
  // A choice about data comes first, so that it cannot hide at the end of a long list.
  const bundles = request.bundles.toSorted((a, b) => Number(!!b.handover) - Number(!!a.handover));
  const verb = request.kind === 'review' ? 'run' : 'install';
  return (
    <Dialog
      title={getTitle(request)}
      class="ds-consent"
      onClose={() => answer(false)}
      footer={
        <>
          <button type="button" class="ds-button" onClick={() => answer(false)}>
            Cancel
          </button>
          <button
            type="button"
            class="ds-button ds-button-primary"
            onClick={() => answer(startEmpty.length === 0 || { startEmpty })}
          >
            {startEmpty.length > 0 ? 'Delete data' : 'Allow'} and {verb}
          </button>
        </>
      }
    >
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: a long list must scroll by keyboard */}
      <section class="ds-consent-content" tabIndex={0} aria-label="What you are agreeing to">
        {request.kind === 'restore' && (
          <Note>
            The backup replaces the bundles, cards, preferences and data here that match its own. Everything
            else is kept. It contains no permissions: you can grant them again afterwards.
          </Note>
        )}
        {request.dataReaders?.length ? (
          <Note tone="warning">
            The backup’s data for <bdi>{request.dataReaders.join(', ')}</bdi> goes to what is installed here,
            which may not be the code that saved it.
          </Note>
        ) : null}
        <AddedCatalogs catalogs={request.catalogs ?? []} />
        {withCode > 0 && request.firstCode && <CodeTerms subject={subject} several={withCode > 1} />}
        <ul class="ds-consent-bundles">
          {bundles.map((bundle) => (
            <Summary
              key={bundle.manifest.slug}
              bundle={bundle}
              restoring={request.kind === 'restore'}
              findMissingCapabilities={installer.findMissingCapabilities(bundle.manifest)}
            >
              {bundle.handover && (
                <HandoverChoice
                  kind={request.kind}
                  handover={bundle.handover}
                  catalog={bundle.catalog}
                  startsEmpty={startEmpty.includes(bundle.manifest.slug)}
                  onChange={(startsEmpty) => choose(bundle.manifest.slug, startsEmpty)}
                />
              )}
            </Summary>
          ))}
        </ul>
        {withCode > 0 && !request.firstCode && (
          <p class="ds-shop-small-print">
            {subject} JavaScript in a sandbox, away from this page and your other widgets.
          </p>
        )}
      </section>
    </Dialog>
  );
}

function getTitle({ kind, bundles }: ConsentRequest): string {
  if (kind === 'restore') return 'Restore this backup?';
  const [only, second] = bundles;
  if (!only || second) return `Install ${formatCount(bundles.length, 'bundle')}?`;
  const { manifest, replaces, isSuccessor, catalog } = only;
  const type = DEPARTMENTS[manifest.type].singular.toLowerCase();
  if (kind === 'review') return `Run this ${type}?`;
  const isSameUpload = !catalog && !replaces?.catalog && manifest.name === replaces?.manifest.name;
  const isNewer = replaces && compareVersions(manifest.version, replaces.manifest.version) > 0;
  const verb = replaces ? (isNewer && (isSuccessor || isSameUpload) ? 'Update' : 'Replace') : 'Install';
  return `${verb} this ${type}?`;
}

/** Returns the start of a sentence about the bundles that contain code. */
function formatCodeSubject(withCode: number, all: number): string {
  if (withCode === all) return all === 1 ? 'This runs' : 'These run';
  return withCode === 1 ? 'One of these runs' : `${withCode} of these run`;
}

function CodeTerms({ subject, several }: { subject: string; several: boolean }): JSX.Element {
  return (
    <div class="ds-consent-terms">
      <h3>
        <Icon name="shield" /> {subject} JavaScript, in a sandbox
      </h3>
      <p>
        <b>{several ? 'Each' : 'It'} can</b> draw in its own space, see what you type and click there, and
        keep its own data.
      </p>
      <p>
        <b>{several ? 'None can' : 'It cannot'}</b> read this page, your cookies or other widgets' data, or
        reach a site that you have not allowed.
      </p>
      <p class="ds-shop-small-print">
        Install only what you trust, and never type a password into {several ? 'them' : 'it'}.
      </p>
    </div>
  );
}

function AddedCatalogs({ catalogs }: Required<Pick<ConsentRequest, 'catalogs'>>): JSX.Element | null {
  if (catalogs.length === 0) return null;
  return (
    <div class="ds-consent-asks">
      <h3>It also adds {catalogs.length > 1 ? 'these catalogs' : 'this catalog'}</h3>
      <ul>
        {catalogs.map(({ url, publicKey }) => (
          <li key={url}>
            <Icon name="globe" size={17} />
            <div>
              <p>{url}</p>
              <p class="ds-shop-small-print">{publicKey ? `Pinned key ${publicKey}` : 'Unsigned'}</p>
            </div>
          </li>
        ))}
      </ul>
    </div>
  );
}

function Summary(props: {
  bundle: ConsentBundle;
  restoring: boolean;
  findMissingCapabilities: string[];
  children: ComponentChildren;
}): JSX.Element {
  const { manifest, asks, replaces, isSuccessor, handover, role, warnings, iconFile } = props.bundle;
  const losesGrants =
    !isSuccessor && replaces?.grants.some((grant) => grant !== 'page' && !asks.includes(grant));
  return (
    <li>
      <div class="ds-shop-identity">
        <BundleIcon slug={manifest.slug} url={useDataUrl(iconFile)} dashicon={manifest.dashicon} />
        <div>
          <h3 dir="auto">{manifest.name}</h3>
          <p>
            {joinDetails(DEPARTMENTS[manifest.type].singular, `Version ${manifest.version}`, manifest.author)}
          </p>
        </div>
      </div>
      {replaces && (
        <Note>
          Replaces <bdi>{replaces.manifest.name}</bdi> {replaces.manifest.version}, which is installed
          {compareVersions(replaces.manifest.version, manifest.version) > 0 && ' and is newer'}.
          {!handover && ' Its data is kept, and this version can read it.'}
          {losesGrants && ' What you allowed that one does not carry over.'}
          {replaces.grants.includes('page') &&
            !(props.restoring && isSuccessor) &&
            ' Its full page access ends.'}
        </Note>
      )}
      {props.children}
      {(asks.length > 0 || role) && (
        <div class="ds-consent-asks">
          <h4>{isSuccessor ? 'It now also asks to' : 'It asks to'}</h4>
          <ul>
            {asks.map((permission) => (
              <li key={permission}>
                <PermissionIcon permission={permission} />
                {describePermission(permission)}
              </li>
            ))}
            {role && (
              <li>
                <PermissionIcon permission="calls" />
                {role}
              </li>
            )}
          </ul>
        </div>
      )}
      {asks.length === 0 && !role && !props.restoring && (
        <p class="ds-consent-nothing">
          <Icon name="check" size={16} />
          It asks for no {isSuccessor ? 'new permissions' : 'permissions and no network'}.
        </p>
      )}
      {props.findMissingCapabilities.length > 0 && (
        <Note tone="warning">
          You will not be able to use it: your account lacks {props.findMissingCapabilities.join(', ')}.
        </Note>
      )}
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
