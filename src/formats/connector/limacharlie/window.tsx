import type { JSX } from 'preact';
import { useId, useState } from 'preact/hooks';
import { findUnmetRequirements } from '../../../forms/validate.ts';
import type { FormValues } from '../../../forms/values.ts';
import {
  ACTIVITY_EVENT,
  type Action,
  type ActivityEntry,
  CONFIG_EVENT,
  type ConfigState,
  type ExtensionSchema,
} from '../../../protocol/limacharlie.ts';
import { Button, Note } from '../../../ui/controls.tsx';
import { Dialog } from '../../../ui/dialog.tsx';
import { Menu } from '../../../ui/menu.tsx';
import type { ConnectorClient } from '../views/client.ts';
import { ActionView } from './action-view.tsx';
import { ActivityList } from './activity-list.tsx';
import { type Extension, ExtensionContext, useExtension, useLoaded } from './extension.ts';
import { LoadState, TabView } from './layouts.tsx';
import './window.css';

const STEPS_BY_KEY: Record<string, number> = { ArrowLeft: -1, ArrowRight: 1 };

/** The window of a LimaCharlie extension, all of which comes from its schema. */
export function ExtensionWindow({ client }: { client: ConnectorClient }): JSX.Element {
  const schema = client.definition.viewData as unknown as ExtensionSchema;
  const { tabs } = schema;
  const id = useId();
  const config = useLoaded<ConfigState>(client, 'getConfig', CONFIG_EVENT);
  const activity = useLoaded<ActivityEntry[]>(client, 'listActivity', ACTIVITY_EVENT);
  const [current, setCurrent] = useState(0);
  // A follow-up action opens above the dialog that it came from.
  const [dialogs, setDialogs] = useState<{ action: Action; source?: FormValues }[]>([]);
  const entries = activity.value ?? [];
  const extension: Extension = {
    client,
    schema,
    activity: entries,
    openAction: (action, source) => setDialogs([...dialogs, { action, source }]),
  };

  const titles = [...tabs.map(({ title }) => title), 'Activity'];
  const pendingCount = entries.filter(({ status }) => status === 'waiting' || status === 'retrying').length;
  const offered = schema.actions.filter(({ isUserFacing }) => isUserFacing);
  const configIndex = tabs.findIndex(({ layout }) => layout === 'config');
  const needsConfig = config.value && findUnmetRequirements(schema.config, config.value.values).length > 0;

  return (
    <ExtensionContext.Provider value={extension}>
      <div class="ds-lc">
        <header>
          <TabList
            id={id}
            titles={titles}
            current={current}
            pendingCount={pendingCount}
            onChange={setCurrent}
          />
          {offered.some(({ name }) => !tabs[0]?.actions.includes(name)) && <ActionMenu actions={offered} />}
        </header>
        {/* Every panel stays rendered, so that it keeps what was typed and its results. */}
        {titles.map((_, index) => {
          const tab = tabs[index];
          return (
            <div
              key={index}
              id={`${id}-panel-${index}`}
              role="tabpanel"
              aria-labelledby={`${id}-tab-${index}`}
              data-layout={tab?.layout}
              hidden={index !== current}
            >
              {needsConfig && tab && tab.layout !== 'config' && (
                <Note
                  tone="warning"
                  action={
                    <Button small onClick={() => setCurrent(configIndex)}>
                      Configure
                    </Button>
                  }
                >
                  This extension is not configured yet.
                </Note>
              )}
              {tab && <TabView tab={tab} config={config} />}
              {!tab && (activity.error || !activity.value) && <LoadState {...activity} />}
              {!tab && entries.length > 0 && <ActivityList label="Activity" entries={entries} />}
              {!tab && activity.value?.length === 0 && (
                <p class="ds-lc-empty">
                  Nothing yet. Work that the extension continues in the background appears here.
                </p>
              )}
            </div>
          );
        })}
      </div>
      {dialogs.map(({ action, source }, index) => (
        <Dialog
          key={index}
          title={action.title}
          size="medium"
          edited
          onClose={() => setDialogs(dialogs.slice(0, index))}
        >
          <ActionView action={action} source={source} takesFocus />
        </Dialog>
      ))}
    </ExtensionContext.Provider>
  );
}

interface TabListProps {
  id: string;
  titles: string[];
  current: number;
  /** Is shown on the last tab, which is Activity. */
  pendingCount: number;
  onChange(index: number): void;
}

function TabList({ id, titles, current, pendingCount, onChange }: TabListProps): JSX.Element {
  function moveFocus(event: KeyboardEvent): void {
    const step = STEPS_BY_KEY[event.key];
    if (!step) return;
    const next = (current + step + titles.length) % titles.length;
    onChange(next);
    document.getElementById(`${id}-tab-${next}`)?.focus();
  }

  return (
    <div role="tablist" aria-label="Views" onKeyDown={moveFocus}>
      {titles.map((title, index) => (
        <button
          key={index}
          id={`${id}-tab-${index}`}
          type="button"
          role="tab"
          aria-selected={index === current}
          aria-controls={`${id}-panel-${index}`}
          tabIndex={index === current ? 0 : -1}
          onClick={() => onChange(index)}
        >
          {title}
          {index === titles.length - 1 && pendingCount > 0 && (
            <span class="ds-lc-chip" data-status="waiting">
              {pendingCount}
            </span>
          )}
        </button>
      ))}
    </div>
  );
}

function ActionMenu({ actions }: { actions: Action[] }): JSX.Element {
  const { openAction } = useExtension();
  const [anchor, setAnchor] = useState<HTMLElement>();
  const items = actions.map((action) => ({
    label: `${action.title}…`,
    icon: null,
    danger: action.effect === 'destructive',
    run: () => openAction(action),
  }));
  return (
    <>
      <button
        type="button"
        class="ds-button ds-button-small"
        aria-haspopup="menu"
        aria-expanded={anchor !== undefined}
        onClick={(event) => setAnchor(event.currentTarget)}
      >
        Actions
      </button>
      {anchor && (
        <Menu anchor={anchor} label="Actions" groups={[items]} onClose={() => setAnchor(undefined)} />
      )}
    </>
  );
}
