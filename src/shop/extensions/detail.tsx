import type { ComponentType, JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { Json } from '../../common/json.ts';
import type { Extension, ExtensionType } from '../../protocol/extensions.ts';
import { getExtensionStore } from '../../sync/extensions.ts';
import { Button, Note } from '../../ui/controls.tsx';
import { formatAge } from '../../ui/format.ts';
import { lazy } from '../../ui/lazy.tsx';
import { ValueView } from '../../ui/value-view.tsx';
import { Heading } from '../components.tsx';
import { ConfirmDialog } from '../confirm-dialog.tsx';
import { joinDetails } from '../labels.ts';
import { goTo, runAction } from '../shop.ts';
import { AnyEditor } from './any-editor.tsx';
import { EnableSwitch } from './enable-switch.tsx';
import { Files } from './files.tsx';
import { describeSource, getTitle, TYPE_INFO } from './type-info.ts';
import type { DetailProps } from './types.ts';

const BundleDetail = lazy(async () => (await import('./bundle-detail.tsx')).BundleDetail);

/** What a type's page shows above its definition. */
const VIEWS: Partial<Record<ExtensionType, ComponentType<DetailProps>>> = {
  job: lazy(async () => (await import('./jobs/job-detail.tsx')).JobDetail),
  widget: BundleDetail,
  app: BundleDetail,
  artifact: lazy(async () => (await import('./artifact.tsx')).ArtifactDetail),
};
const TYPES_WITH_FILES: ExtensionType[] = ['agent', 'job', 'app', 'widget', 'renderer'];

export function Detail(props: DetailProps): JSX.Element {
  const { shop, client, extension } = props;
  const { id, type, name, description, definition, source, enabled } = extension;
  const [edited, setEdited] = useState<Extension>();
  const [isDeleting, setDeleting] = useState(false);
  const View = VIEWS[type];
  const isArtifact = type === 'artifact';
  const showList = (): void => goTo(shop, { page: 'extensions' });
  // The list has no artifact's content, and may be out of date.
  const edit = (): Promise<void> =>
    runAction(shop, `${name} cannot be edited`, async () =>
      setEdited(await client.request<Extension>('GET', `/extensions/${id}`)),
    );
  const remove = (): Promise<void> =>
    runAction(shop, `${name} was not deleted`, async () => {
      await client.request('DELETE', `/extensions/${id}`);
      await getExtensionStore(client).reload();
      showList();
    });
  const changed = `Changed ${formatAge(Date.parse(extension.updated_at))}`;

  return (
    <>
      <div class="ds-extension-back">
        <Button small variant="quiet" icon="back" label="Back to extensions" onClick={showList}>
          Extensions
        </Button>
      </div>
      <Heading
        title={getTitle(extension)}
        description={joinDetails(
          TYPE_INFO[type].singular,
          describeSource(extension),
          source !== 'built-in' && changed,
        )}
      >
        <div class="ds-shop-buttons">
          {source !== 'built-in' && (
            <>
              <Button small onClick={edit}>
                Edit
              </Button>
              <Button small variant="danger" onClick={() => setDeleting(true)}>
                Delete
              </Button>
            </>
          )}
          {!isArtifact && <EnableSwitch {...props} />}
        </div>
      </Heading>
      {description && (
        <p class="ds-extension-description" dir="auto">
          {description}
        </p>
      )}
      {source === 'agent' && !enabled && !isArtifact && (
        <Note>An agent made this, so it does nothing until you enable it. Check first what it does.</Note>
      )}
      {View && <View {...props} />}
      {!isArtifact && Object.keys(definition).length > 0 && (
        <section class="ds-shop-panel" aria-label="Definition">
          <h3>Definition</h3>
          <ValueView value={definition as Json} />
        </section>
      )}
      {TYPES_WITH_FILES.includes(type) && <Files {...props} />}
      {edited && <AnyEditor {...props} type={type} extension={edited} onClose={() => setEdited(undefined)} />}
      {isDeleting && (
        <ConfirmDialog
          title={`Delete ${name}?`}
          confirmLabel="Delete"
          onConfirm={remove}
          onClose={() => setDeleting(false)}
        >
          <p>
            It is deleted on every device{TYPES_WITH_FILES.includes(type) && ', with its files'}, and cannot
            be brought back.{!isArtifact && ' To keep it, disable it instead.'}
          </p>
        </ConfirmDialog>
      )}
    </>
  );
}
