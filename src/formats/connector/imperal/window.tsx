import type { JSX } from 'preact';
import { useLayoutEffect, useMemo } from 'preact/hooks';
import { clamp } from '../../../common/math.ts';
import { Button, Note } from '../../../ui/controls.tsx';
import { Icon } from '../../../ui/icon.tsx';
import { IconButton } from '../../../ui/icon-button.tsx';
import { FunctionList } from '../views/function-list.tsx';
import type { ViewProps } from '../views/mount.tsx';
import { Controller, FUNCTIONS_TAB, getSlot, type Slot } from './controller.ts';
import { GlyphView } from './nodes/content.tsx';
import { Loading } from './nodes/feedback.tsx';
import { Overlays } from './overlays.tsx';
import type { Panel } from './panel.ts';
import { TreeView } from './tree-view.tsx';
import './window.css';

const SLOTS: Slot[] = ['left', 'center', 'right'];

/** A tab with no panel is the list of functions. */
interface Tab {
  id: string;
  slot: Slot;
  panel?: Panel;
}

function listTabs(controller: Controller): Tab[] {
  const panels = controller.panels.filter((panel) => panel.isOpen.value);
  const tabs: Tab[] = panels.map((panel) => ({ id: panel.info.id, slot: getSlot(panel), panel }));
  if (controller.client.definition.functions.length > 0) tabs.push({ id: FUNCTIONS_TAB, slot: 'center' });
  const getRank = ({ id, slot }: Tab): number =>
    id === 'secrets' ? 4 : id === FUNCTIONS_TAB ? 3 : SLOTS.indexOf(slot);
  return tabs.sort((a, b) => getRank(a) - getRank(b));
}

function PanelView({ controller, panel }: { controller: Controller; panel: Panel }): JSX.Element {
  const content = panel.content.value;
  const error = panel.error.value;
  return (
    // Another page of the panel starts at the top with everything closed.
    <div key={content?.page} class="ds-imp-stack ds-imp-panel" aria-busy={panel.isLoading.value}>
      {error && (
        <Note
          tone="danger"
          alert
          action={
            <Button small onClick={() => panel.refresh()}>
              Try again
            </Button>
          }
        >
          {error}
        </Note>
      )}
      {!content && !error && <Loading props={{}} />}
      {content?.drawing.ui === null && <p class="ds-imp-empty">This panel has nothing to show.</p>}
      {content && (
        <TreeView controller={controller} panel={panel} drawing={content.drawing} drafts={content.drafts} />
      )}
    </div>
  );
}

interface TabBarProps {
  controller: Controller;
  tabs: Tab[];
  current?: Tab;
  label: string;
}

function TabBar({ controller, tabs, current, label }: TabBarProps): JSX.Element {
  const panel = current?.panel;
  return (
    <header class="ds-imp-bar">
      <nav class="ds-imp-tabs" aria-label={label}>
        {tabs.map(({ id, panel: own }) => (
          <button
            key={id}
            type="button"
            aria-current={id === current?.id}
            onClick={() => controller.showTab(id)}
          >
            {own ? (
              <GlyphView name={own.info.icon} icons={controller.data.icons} />
            ) : (
              <Icon name="list" size={16} />
            )}
            {own?.info.title ?? 'Functions'}
          </button>
        ))}
      </nav>
      {panel && (
        <IconButton
          icon="refresh"
          label={`Refresh ${panel.info.title}`}
          small
          quiet
          onClick={() => panel.refresh()}
        />
      )}
      {panel && controller.isOpenedByAction(panel) && (
        <IconButton
          icon="close"
          label={`Close ${panel.info.title}`}
          small
          quiet
          onClick={() => controller.closePanel(panel)}
        />
      )}
    </header>
  );
}

/** A wide window shows a column for each slot. A narrow one shows only the tab that was chosen last. */
export function ExtensionWindow({ guest, client }: ViewProps): JSX.Element {
  const controller = useMemo(() => new Controller(guest, client), []);
  const functionClient = useMemo(() => ({ ...client, call: controller.callFunction.bind(controller) }), []);
  useLayoutEffect(() => controller.listen(), []);
  const tabs = listTabs(controller);
  const findLatest = (among: Tab[]): Tab | undefined =>
    controller.history.value.map((id) => among.find((tab) => tab.id === id)).find(Boolean) ?? among[0];
  const latest = findLatest(tabs);

  return (
    <div class="ds-imp-window">
      <TabBar controller={controller} tabs={tabs} current={latest} label="Panels" />
      {SLOTS.map((slot) => {
        const own = tabs.filter((tab) => tab.slot === slot);
        const current = findLatest(own);
        if (!current) return null;
        const width = clamp(own[0]?.panel?.info.width ?? 300, 200, 520);
        return (
          <div
            key={slot}
            class="ds-imp-column"
            data-slot={slot}
            data-latest={current === latest}
            style={{ '--ds-imp-width': `${width}px` }}
          >
            <TabBar controller={controller} tabs={own} current={current} label={`Panels: ${slot}`} />
            {own.map(({ id, panel }) => (
              <section key={id} hidden={id !== current.id} aria-label={panel?.info.title ?? 'Functions'}>
                {panel ? (
                  <PanelView controller={controller} panel={panel} />
                ) : (
                  <FunctionList client={functionClient} />
                )}
              </section>
            ))}
          </div>
        );
      })}
      <Overlays controller={controller} />
    </div>
  );
}
