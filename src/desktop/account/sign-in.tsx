import type { JSX } from 'preact';
import type { Session } from '../../protocol/accounts.ts';
import { handleSubmit, type ReadField } from '../../ui/form-dialog.tsx';
import { type Action, useAction } from '../../ui/use-action.tsx';
import { finishSignIn } from './finish-sign-in.ts';
import { Field, MAX_USER_NAME_LENGTH } from './form.tsx';
import { ProviderLink } from './provider.tsx';
import type { AccountProps } from './types.ts';

/** Every way to sign in, for a browser that is signed out or whose session has expired. */
export function SignIn(props: AccountProps): JSX.Element {
  const { client } = props;
  const withPassword = useAction();
  const withCode = useAction();
  const signIn = (action: Action, path: string, body: object): Promise<void> =>
    action.run(async () => finishSignIn(props, (await client.request<Session>('POST', path, body)).user));
  const sendPassword = (read: ReadField): Promise<void> =>
    signIn(withPassword, '/sessions', { name: read('name').trim(), password: read('password') });
  const sendCode = (read: ReadField): Promise<void> =>
    signIn(withCode, '/pair', { otp: read('code').replace(/[\s-]/g, '') });

  return (
    <>
      <ProviderLink client={client} />
      <div class="ds-account-ways">
        <form
          method="post"
          class="ds-stack"
          aria-label="With a password"
          onSubmit={handleSubmit(sendPassword)}
        >
          <h4>With a password</h4>
          <Field
            label="Name"
            name="name"
            autoComplete="username"
            maxLength={MAX_USER_NAME_LENGTH}
            defaultValue={client.user.value?.name}
          />
          <Field label="Password" name="password" autoComplete="current-password" />
          {withPassword.problem}
          <button type="submit" class="ds-button ds-button-primary" aria-disabled={withPassword.isBusy}>
            Sign in
          </button>
        </form>
        <form method="post" class="ds-stack" aria-label="With a code" onSubmit={handleSubmit(sendCode)}>
          <h4>With a code</h4>
          <Field
            label="Six-digit code"
            name="code"
            autoComplete="one-time-code"
            maxLength={12}
            hint="On a device that is signed in, open Settings, then Account, and press Add a device."
          />
          {withCode.problem}
          <button type="submit" class="ds-button" aria-disabled={withCode.isBusy}>
            Use code
          </button>
        </form>
      </div>
      <p class="ds-account-hint">
        <b>Do you run this server?</b> Open the sign-in link that it prints when it starts. Anyone else gets
        an account from an administrator.
      </p>
    </>
  );
}
