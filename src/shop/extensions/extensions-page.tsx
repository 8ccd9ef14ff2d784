import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import type { Extension } from '../../protocol/extensions.ts';
import { getExtensionStore } from '../../sync/extensions.ts';
import { Button } from '../../ui/controls.tsx';
import { Icon } from '../../ui/icon.tsx';
import { LoadStatus } from '../../ui/load-status.tsx';
import { useShowMore } from '../../ui/show-more.tsx';
import { Chips } from '../browse/chips.tsx';
import { Heading } from '../components.tsx';
import { joinDetails } from '../labels.ts';
import { goTo } from '../shop.ts';
import { Detail } from './detail.tsx';
import { EnableSwitch } from './enable-switch.tsx';
import { NewExtension } from './new-extension.tsx';
import { describeSource, getTitle, TYPE_INFO, TYPES } from './type-info.ts';
import type { DetailProps, ServerPageProps } from './types.ts';
import '../manage/manage.css';
import './extensions.css';

const PAGE_SIZE = 50;

export function ExtensionsPage(props: ServerPageProps): JSX.Element {
  const { shop, client } = props;
  const { extensions, error, reload } = getExtensionStore(client);
  const [picked, setPicked] = useState<string>();
  const [isAdding, setAdding] = useState(false);
  useEffect(() => void reload(), []);
  const all = extensions.value ?? [];
  const titles = TYPES.filter((type) => all.some((each) => each.type === type)).map(
    (type) => TYPE_INFO[type].plural,
  );
  const chosen = titles.find((title) => title === picked);
  const [shown, more] = useShowMore(
    all.filter(({ type }) => !chosen || TYPE_INFO[type].plural === chosen),
    PAGE_SIZE,
  );
  const opened = all.find(({ id }) => id === shop.route.value.extensionId);
  if (opened) return <Detail key={opened.id} {...props} extension={opened} />;
  return (
    <>
      <Heading title="Extensions" description="Commands, jobs, themes and more, kept in your account.">
        <Button variant="soft" icon="plus" onClick={() => setAdding(true)}>
          New extension
        </Button>
      </Heading>
      <LoadStatus resource={{ value: extensions.value, error: error.value, reload }} />
      <Chips label="Type" choices={titles} selected={chosen} onSelect={setPicked} />
      <ul class="ds-shop-rows">
        {shown.map((extension) => (
          <Row key={extension.id} {...props} extension={extension} />
        ))}
      </ul>
      {more}
      {isAdding && <NewExtension {...props} onClose={() => setAdding(false)} />}
    </>
  );
}

/** What an agent has made is enabled from its own page, where the user sees what it does. */
const needsReview = ({ source, enabled, type }: Extension): boolean =>
  source === 'agent' && !enabled && type !== 'artifact';

function Row(props: DetailProps): JSX.Element {
  const { shop, extension } = props;
  const { id, type, name, description } = extension;
  const open = (): void => goTo(shop, { page: 'extensions', extensionId: id });
  return (
    <li class="ds-shop-row ds-extension-row" data-extension={name}>
      <button type="button" class="ds-shop-identity" onClick={open}>
        <span class="ds-extension-icon">
          <Icon name={TYPE_INFO[type].icon} size={20} />
        </span>
        <span class="ds-extension-text">
          <b>{getTitle(extension)}</b>
          <small>{joinDetails(TYPE_INFO[type].singular, describeSource(extension), description)}</small>
        </span>
      </button>
      <div class="ds-shop-buttons">
        {needsReview(extension) ? (
          <Button small variant="soft" label={`Review ${name}`} onClick={open}>
            Review
          </Button>
        ) : (
          type !== 'artifact' && <EnableSwitch {...props} />
        )}
      </div>
    </li>
  );
}
