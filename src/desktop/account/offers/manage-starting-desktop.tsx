import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { compareVersions } from '../../../catalog/versions.ts';
import { formatCount } from '../../../common/format-count.ts';
import type { SavedStartingDesktop, StartingDesktop } from '../../../protocol/offers.ts';
import type { InstalledRecord } from '../../../store/types.ts';
import { Button, Note } from '../../../ui/controls.tsx';
import { FormDialog } from '../../../ui/form-dialog.tsx';
import { formatAge } from '../../../ui/format.ts';
import { LoadStatus } from '../../../ui/load-status.tsx';
import type { Resource } from '../../../ui/use-resource.ts';
import { Row } from '../../settings-window/row.tsx';
import { type Option, Options } from '../form.tsx';
import { Group } from '../group.tsx';
import { type CapturedDesktop, captureDesktop, toStartingBundle } from './capture.ts';
import { sendOffer } from './send-offer.ts';
import { isFromShop } from './sources.ts';
import { BundleStack, describeStartingDesktop } from './summary.tsx';
import type { OffersProps } from './types.ts';

export function ManageStartingDesktop({
  starting,
  ...props
}: OffersProps & { starting: Resource<SavedStartingDesktop['desktop']> }): JSX.Element {
  const [dialog, setDialog] = useState<'save' | 'remove'>();
  const saved = starting.value;
  const close = (): void => setDialog(undefined);
  async function remove(): Promise<void> {
    await props.client.request('DELETE', '/starting-desktop');
    close();
    await props.onChange();
  }
  return (
    <Group
      title="Starting desktop"
      rowCount={saved ? 1 : 0}
      action={
        <Button variant="soft" onClick={() => setDialog('save')}>
          {saved ? 'Replace with mine' : 'Use my desktop'}
        </Button>
      }
    >
      <p class="ds-account-hint">The first choice for anyone who signs in and has an empty desktop.</p>
      <LoadStatus resource={starting} />
      {saved && (
        <Row
          title={describeStartingDesktop(saved)}
          detail={`Saved ${formatAge(Date.parse(saved.savedAt))}`}
          icon={<BundleStack desktop={props.desktop} starting={saved} />}
        >
          <Button
            small
            variant="danger"
            label="Remove the starting desktop"
            onClick={() => setDialog('remove')}
          >
            Remove
          </Button>
        </Row>
      )}
      {dialog === 'save' && <SaveDialog {...props} onClose={close} />}
      {dialog === 'remove' && (
        <FormDialog
          title="Remove the starting desktop?"
          submitLabel="Remove"
          isDestructive
          onSubmit={remove}
          onClose={close}
        >
          <p>Whoever has used it keeps their copy. Its bundles stay on offer until you switch them off.</p>
        </FormDialog>
      )}
    </Group>
  );
}

function SaveDialog({ onClose, ...props }: OffersProps & { onClose(): void }): JSX.Element {
  const { desktop, client, catalogs, offers, onChange } = props;
  const { registry, installer } = desktop;
  const [pageId, setPageId] = useState('');
  const { pages, appearance, records } = captureDesktop(registry, pageId);
  const isEmpty = pages.every(({ cards }) => cards.length === 0);
  const copied = records.filter((record) => !isFromShop(catalogs, installer, record));
  const unsent = copied.filter(needsSending);

  /** Another administrator may have offered a newer version, which stays. */
  function needsSending({ manifest, hash }: InstalledRecord): boolean {
    const offer = offers.find(({ slug }) => slug === manifest.slug);
    return !offer || (offer.hash !== hash && compareVersions(manifest.version, offer.version) >= 0);
  }
  async function save(): Promise<void> {
    const bundles = records.map((record) =>
      toStartingBundle(record, copied.includes(record) ? 'offers' : 'shop'),
    );
    try {
      for (const record of unsent) await sendOffer(props, record);
      const starting: StartingDesktop = { version: 1, pages, bundles, appearance };
      await client.request('PUT', '/starting-desktop', starting);
      onClose();
    } finally {
      await onChange();
    }
  }

  const allPages = registry.layout.pages.list.value;
  const options: Option[] = [
    { value: '', label: 'My whole desktop', detail: describeCapture(captureDesktop(registry)) },
    ...allPages.map(({ id, name }) => ({
      value: id,
      label: `Only “${name}”`,
      detail: describeCapture(captureDesktop(registry, id)),
    })),
  ];
  return (
    <FormDialog
      title="Save as the starting desktop?"
      submitLabel="Save"
      disabled={isEmpty}
      onSubmit={save}
      onClose={onClose}
    >
      <p>
        People get your pages, the cards in their places, and your appearance. The cards start empty: your
        data, their settings and wires, and your wallpaper photo stay private.
      </p>
      {allPages.length > 1 && (
        <Options legend="What to save" name="page" options={options} onChange={setPageId} />
      )}
      {isEmpty && <Note tone="warning">There are no cards to save. Add some widgets first.</Note>}
      {!isEmpty && unsent.length > 0 && (
        <Note>
          This also offers your copy of{' '}
          <bdi>{new Intl.ListFormat('en-GB').format(unsent.map(({ manifest }) => manifest.label))}</bdi> to
          everyone.
        </Note>
      )}
    </FormDialog>
  );
}

function describeCapture({ pages, records }: CapturedDesktop): string {
  const cards = formatCount(pages.flatMap((page) => page.cards).length, 'card');
  const appCount = records.filter(({ manifest }) => manifest.type === 'app').length;
  const apps = appCount > 0 ? `, and ${formatCount(appCount, 'app')} in the dock` : '';
  return pages.length > 1 ? `${cards} on ${formatCount(pages.length, 'page')}${apps}` : cards;
}
