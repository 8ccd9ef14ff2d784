import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { isEmoji } from '../../common/emoji.ts';
import { DeskshopError } from '../../common/errors.ts';
import type { OwnProfile } from '../../protocol/social.ts';
import { SOCIAL_LIMITS } from '../../protocol/social-limits.ts';
import type { ServerClient } from '../../sync/types.ts';
import { Button } from '../../ui/controls.tsx';
import { FormDialog, type ReadField } from '../../ui/form-dialog.tsx';
import { Labelled } from '../../ui/labelled.tsx';
import { Avatar } from '../account/avatar.tsx';
import './social.css';

interface ProfileSummaryProps {
  client: ServerClient;
  profile: OwnProfile;
  onChange(): Promise<void>;
}

export function ProfileSummary({ client, profile, onChange }: ProfileSummaryProps): JSX.Element {
  const [isEditing, setEditing] = useState(false);
  async function save(read: ReadField): Promise<void> {
    const emoji = read('emoji').trim() || null;
    if (emoji && !isEmoji(emoji))
      throw new DeskshopError('invalid_arguments', 'The picture must be one emoji, such as 🦊, or empty.');
    const changes = { displayName: read('displayName'), bio: read('bio'), emoji };
    await client.request('PATCH', '/social/me', changes);
    setEditing(false);
    await onChange();
  }
  return (
    <>
      <div class="ds-account-profile">
        <Avatar name={profile.displayName} emoji={profile.emoji} />
        <div>
          <bdi>{profile.displayName}</bdi>
          <p class="ds-social-text" dir="auto">
            {profile.bio || 'Everyone on this server can see your profile.'}
          </p>
        </div>
        <Button onClick={() => setEditing(true)}>Edit profile</Button>
      </div>
      {isEditing && (
        <FormDialog
          title="Edit your profile"
          submitLabel="Save"
          onSubmit={save}
          onClose={() => setEditing(false)}
        >
          <Labelled label="Display name" hint={`Leave it empty to be called ${profile.name}.`}>
            {(control) => (
              <input
                {...control}
                name="displayName"
                dir="auto"
                defaultValue={profile.displayName === profile.name ? '' : profile.displayName}
                maxLength={SOCIAL_LIMITS.displayNameLength}
                autofocus
              />
            )}
          </Labelled>
          <Labelled label="Picture" hint="One emoji. Without one, your initial is shown.">
            {(control) => <input {...control} name="emoji" defaultValue={profile.emoji ?? ''} />}
          </Labelled>
          <Labelled label="About you">
            {(control) => (
              <textarea
                {...control}
                name="bio"
                dir="auto"
                rows={3}
                defaultValue={profile.bio}
                maxLength={SOCIAL_LIMITS.bioLength}
              />
            )}
          </Labelled>
        </FormDialog>
      )}
    </>
  );
}
