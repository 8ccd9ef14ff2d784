import type { ComponentProps, JSX } from 'preact';
import { useState } from 'preact/hooks';
import { hasCode } from '../../bundle/bundle.ts';
import type { Permission } from '../../bundle/permissions.ts';
import { compareVersions } from '../../catalog/versions.ts';
import { formatCount } from '../../common/format-count.ts';
import type { ConsentAnswer, ConsentRequest } from '../../installer/types.ts';
import type { ServerLink } from '../../sync/types.ts';
import { Note } from '../../ui/controls.tsx';
import { Dialog } from '../../ui/dialog.tsx';
import { Icon } from '../../ui/icon.tsx';
import { DEPARTMENTS } from '../labels.ts';
import { ServerNote } from '../server-note.tsx';
import { HandoverChoice } from './handover.tsx';
import { Asks, type ConsentBundle, Summary } from './summary.tsx';
import '../components.css';
import './sheet.css';

/** A longer list gets a wider sheet and smaller rows, so that it can be read with little scrolling. */
const MAX_SHORT_LIST = 3;

interface ConsentSheetProps {
  request: ConsentRequest;
  installer: ComponentProps<typeof Summary>['installer'];
  server?: ServerLink;
  answer(allowed: ConsentAnswer): void;
}

export function ConsentSheet({ request, installer, server, answer }: ConsentSheetProps): JSX.Element {
  const withCode = request.bundles.filter(({ manifest }) => hasCode(manifest)).length;
  const subject = formatCodeSubject(withCode, request.bundles.length);
  const [startEmpty, setStartEmpty] = useState<readonly string[]>([]);
  const choose = (slug: string, startsEmpty: boolean): void =>
    setStartEmpty([...startEmpty.filter((other) => other !== slug), ...(startsEmpty ? [slug] : [])]);
  const isLong = request.bundles.length > MAX_SHORT_LIST;
  const commonAsks = isLong ? findCommonAsks(request.bundles) : [];
  // A choice about data comes first, and then a bundle that asks for more than the others, so that neither can
  // hide at the end of a long list.
  const asksMore = ({ asks }: ConsentBundle) => commonAsks.length > 0 && asks.length > commonAsks.length;
  const bundles = request.bundles.toSorted(
    (a, b) => Number(!!b.handover) - Number(!!a.handover) || Number(asksMore(b)) - Number(asksMore(a)),
  );
  return (
    <Dialog
      title={getTitle(request)}
      class={isLong ? 'ds-consent ds-consent-long' : 'ds-consent'}
      size={isLong ? 'medium' : 'small'}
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
            {getConfirmLabel(request, startEmpty.length > 0)}
          </button>
        </>
      }
    >
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: a long list must scroll by keyboard */}
      <section class="ds-consent-content" tabIndex={0} aria-label="What you are agreeing to">
        {request.kind === 'restore' && <RestoreEffects replacedData={request.replacedData ?? []} />}
        {request.dataReaders?.length ? (
          <Note tone="warning">
            The backup’s data for <bdi>{request.dataReaders.join(', ')}</bdi> goes to what is installed here,
            which may not be the code that saved it.
          </Note>
        ) : null}
        <ServerNote server={server} bundles={bundles.map(({ manifest }) => manifest)} />
        <AddedCatalogs catalogs={request.catalogs ?? []} />
        {withCode > 0 && request.firstCode && <CodeTerms subject={subject} several={withCode > 1} />}
        {commonAsks.length > 0 && <Asks title={`All ${bundles.length} ask to`} asks={commonAsks} />}
        <ul class="ds-consent-bundles">
          {bundles.map((bundle) => (
            <Summary
              key={bundle.manifest.slug}
              bundle={bundle}
              restoring={request.kind === 'restore'}
              compact={isLong}
              commonAsks={commonAsks}
              installer={installer}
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
            {subject} JavaScript code in a protected space, and can reach only what you allow.
          </p>
        )}
      </section>
    </Dialog>
  );
}

/** Returns the permissions that every bundle asks for. A long list names them once. */
function findCommonAsks([first, ...others]: readonly ConsentBundle[]): Permission[] {
  return first?.asks.filter((permission) => others.every(({ asks }) => asks.includes(permission))) ?? [];
}

function getConfirmLabel({ kind, bundles, catalogs }: ConsentRequest, deletesData: boolean): string {
  const verb = kind === 'review' ? 'run' : 'install';
  if (deletesData) return `Delete data and ${verb}`;
  const addsNothing = !catalogs?.length && bundles.every(({ isSuccessor }) => isSuccessor);
  return kind === 'restore' && addsNothing ? 'Restore' : `Allow and ${verb}`;
}

function getTitle({ kind, bundles }: ConsentRequest): string {
  if (kind === 'restore') return 'Restore this backup?';
  const [only, second] = bundles;
  if (!only || second) {
    const isOneType = only && bundles.every(({ manifest }) => manifest.type === only.manifest.type);
    const noun = isOneType ? DEPARTMENTS[only.manifest.type].singular.toLowerCase() : 'item';
    return `Install ${formatCount(bundles.length, noun)}?`;
  }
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
        <Icon name="shield" /> {subject} JavaScript code, in a protected space
      </h3>
      <p>
        <b>{several ? 'Each' : 'It'} can</b> draw in its own space, see what you type and click there, and
        keep its own data.
      </p>
      <p>
        <b>{several ? 'None can' : 'It cannot'}</b> read the rest of this page. Websites and your other
        widgets are out of reach, except for what is listed below and what you allow later.
      </p>
      <p class="ds-shop-small-print">
        Install only what you trust. Never type a password into {several ? 'them' : 'it'}.
      </p>
    </div>
  );
}

function RestoreEffects({ replacedData }: { replacedData: string[] }): JSX.Element {
  return (
    <>
      <Note>
        The backup brings back its widgets, layout and settings. Your other widgets stay.
        {replacedData.length === 0 && ' Nothing that your widgets have saved here is replaced.'}
      </Note>
      {replacedData.length > 0 && (
        <Note tone="warning">
          It replaces what is saved here for{' '}
          <b>
            <bdi>{new Intl.ListFormat('en').format(replacedData)}</bdi>
          </b>
          . To keep a copy, cancel and make a backup first.
        </Note>
      )}
    </>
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
              <p class="ds-shop-small-print">
                {publicKey
                  ? `Must be signed with the key ${publicKey}`
                  : 'Unsigned: nothing proves who publishes it'}
              </p>
            </div>
          </li>
        ))}
      </ul>
    </div>
  );
}
