import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { EXTENSIONS_SLUG, isDoNotDisturbOn, isMuted } from '../../services/notifications/settings.ts';
import type { InstalledRecord } from '../../store/types.ts';
import { BundleIcon } from '../../ui/bundle-icon.tsx';
import { Button, Switch } from '../../ui/controls.tsx';
import { getIconPath, useImageUrl } from '../../ui/use-image-url.ts';
import type { DesktopContext } from '../context.ts';
import { Row } from './row.tsx';
import { useTask } from './use-task.tsx';

const SYSTEM_STATES = {
  default: 'Not allowed yet. While this tab is hidden, notifications wait until you come back.',
  granted: 'Allowed. While this tab is hidden, notifications appear on your screen.',
  denied: 'Blocked by your browser. To allow them, open the site’s settings beside the address bar.',
  unsupported: 'This browser has none. While this tab is hidden, notifications wait until you come back.',
};

export function Notifications({ desktop }: { desktop: DesktopContext }): JSX.Element {
  const { prefs, runnable } = desktop.registry;
  const senders = runnable.value
    .filter(({ manifest, grants }) => [...manifest.permissions, ...grants].includes('notifications'))
    .toSorted((a, b) => a.manifest.label.localeCompare(b.manifest.label));
  return (
    <>
      <div>
        <Row
          title="Do not disturb"
          detail="Holds notifications back. When you switch it off, you see the latest three."
        >
          <Switch
            label="Do not disturb"
            on={isDoNotDisturbOn(prefs)}
            onChange={(on) => prefs.set('doNotDisturb', on || undefined)}
          />
        </Row>
        <SystemRow />
        {desktop.server?.client.value?.user.value && (
          <Row title="Jobs and budgets" detail="What your jobs report, and warnings from your controls.">
            <Switch
              label="Notifications from jobs and budgets"
              on={!isMuted(prefs, EXTENSIONS_SLUG)}
              onChange={(on) => prefs.set(`muted:${EXTENSIONS_SLUG}`, on ? undefined : true)}
            />
          </Row>
        )}
      </div>
      <fieldset>
        <legend>Widgets and apps</legend>
        {senders.length === 0 && <p>None of your widgets or apps sends notifications.</p>}
        <div>
          {senders.map((record) => (
            <SenderRow key={record.manifest.slug} desktop={desktop} record={record} />
          ))}
        </div>
      </fieldset>
    </>
  );
}

function SystemRow(): JSX.Element {
  const readState = (): keyof typeof SYSTEM_STATES => globalThis.Notification?.permission ?? 'unsupported';
  const [state, setState] = useState(readState);
  const update = (): void => setState(readState());
  // The user can also change the permission in the browser's own settings, and then comes back to the page.
  useEffect(() => {
    addEventListener('focus', update);
    return () => removeEventListener('focus', update);
  }, []);
  return (
    <Row title="System notifications" detail={SYSTEM_STATES[state]}>
      {state === 'default' && (
        <Button variant="primary" onClick={() => Notification.requestPermission().then(update)}>
          Allow
        </Button>
      )}
    </Row>
  );
}

function SenderRow({
  desktop: { installer, registry },
  record,
}: {
  desktop: DesktopContext;
  record: InstalledRecord;
}): JSX.Element {
  const { slug, label, dashicon } = record.manifest;
  const iconUrl = useImageUrl(installer, record, getIconPath(record.manifest));
  const isGranted = record.grants.includes('notifications');
  const task = useTask();
  const change = (on: boolean): Promise<void> =>
    task.run('', 'The permission was not changed', async () => {
      if (on && !isGranted) await installer.setPermission(slug, 'notifications', true);
      registry.prefs.set(`muted:${slug}`, on ? undefined : true);
    });
  return (
    <>
      <Row title={label} icon={<BundleIcon slug={slug} url={iconUrl} dashicon={dashicon} size={32} />}>
        <Switch
          label={`Notifications from ${label}`}
          on={isGranted && !isMuted(registry.prefs, slug)}
          onChange={change}
        />
      </Row>
      {task.status}
    </>
  );
}
