import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { OwnProfile, SocialStatus } from '../../protocol/social.ts';
import type { ServerClient } from '../../sync/types.ts';
import { Button, Note, Switch } from '../../ui/controls.tsx';
import { FormDialog } from '../../ui/form-dialog.tsx';
import { LoadStatus } from '../../ui/load-status.tsx';
import { useAction } from '../../ui/use-action.tsx';
import { useResource } from '../../ui/use-resource.ts';
import { Group } from '../account/group.tsx';
import type { AccountProps } from '../account/types.ts';
import type { DesktopContext } from '../context.ts';
import { Row } from '../settings-window/row.tsx';
import { BlockedPeople } from './blocked-people.tsx';
import { ProfileSummary } from './profile-summary.tsx';

/** Settings → Social: what every user controls, whichever widgets they have. */
export function SocialSection({ desktop }: { desktop: DesktopContext }): JSX.Element | null {
  const client = desktop.server?.client.value;
  return client ? <SocialSettings desktop={desktop} client={client} /> : null;
}

/** Returns `null` while the service is switched off. */
async function loadProfile(client: ServerClient): Promise<OwnProfile | null> {
  const { isEnabled } = await client.request<SocialStatus>('GET', '/social/status');
  return isEnabled ? client.request('GET', '/social/me') : null;
}

function SocialSettings(props: AccountProps): JSX.Element {
  const { client } = props;
  const me = useResource(() => loadProfile(client), [client.status.value.state === 'offline']);
  const action = useAction();
  const setInvisible = (isInvisible: boolean): Promise<void> =>
    action.run(() => client.request('PATCH', '/social/me', { isInvisible }).then(me.reload));
  if (me.error || me.value === undefined) return <LoadStatus resource={me} />;
  return (
    <>
      {me.value ? (
        <>
          <ProfileSummary client={client} profile={me.value} onChange={me.reload} />
          <div>
            <WidgetsRow desktop={props.desktop} />
            <Row
              title="Invisible"
              detail="Nobody sees that you are online, in a room or typing. Otherwise you are online while a social widget is open."
            >
              <Switch label="Invisible" on={me.value.isInvisible} onChange={setInvisible} />
            </Row>
            {action.problem}
          </div>
          <BlockedPeople client={client} />
        </>
      ) : (
        <Note>An administrator has turned off social features on this server. What you wrote is kept.</Note>
      )}
      <OwnContent {...props} />
    </>
  );
}

function WidgetsRow({ desktop }: { desktop: DesktopContext }): JSX.Element {
  function openSet(): void {
    desktop.settingsSection.value = undefined;
    desktop.openShop({ page: 'discover', set: { name: 'Social' } });
  }
  return (
    <Row
      title="Social widgets"
      detail="Posts, chat and direct messages are in widgets, which install as a set."
    >
      <Button onClick={openSet}>Show in Shop</Button>
    </Row>
  );
}

function OwnContent({ desktop, client }: AccountProps): JSX.Element {
  const [isAsking, setAsking] = useState(false);
  async function deleteAll(): Promise<void> {
    await client.request('DELETE', '/social/items');
    setAsking(false);
    desktop.toasts.show('All that you wrote has been deleted.');
  }
  return (
    <Group title="What you wrote">
      <Row
        title="Delete everything"
        detail="Your posts, messages, comments and reactions. To keep a copy, export your account first."
      >
        <Button variant="danger" label="Delete everything that you wrote" onClick={() => setAsking(true)}>
          Delete…
        </Button>
      </Row>
      {isAsking && (
        <FormDialog
          title="Delete everything that you wrote?"
          submitLabel="Delete"
          isDestructive
          onSubmit={deleteAll}
          onClose={() => setAsking(false)}
        >
          <p>
            Your posts, with the comments on them, and your messages, comments and reactions are deleted for
            everyone. So are the direct messages that you sent. This cannot be undone.
          </p>
        </FormDialog>
      )}
    </Group>
  );
}
