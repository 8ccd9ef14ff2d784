import type { JSX } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import type { Field } from '../../forms/form.ts';
import type { Credential } from '../../protocol/fetch.ts';
import { Icon } from '../icon.tsx';
import type { Draft } from './draft.ts';
import { type FieldScope, listOriginChoices, toOrigins } from './network-access.ts';
import './credential-control.css';

interface CredentialControlProps {
  field: Field;
  draft: Draft;
  scope: FieldScope;
  attributes: { id: string };
  onChange(draft: Draft): void;
}

/** Takes a secret for the server, with the origins that it may go to. A saved one is never shown again. */
export function CredentialControl(props: CredentialControlProps): JSX.Element {
  const { field, draft, scope, attributes, onChange } = props;
  const { access, addresses } = scope;
  const input = useRef<HTMLInputElement>(null);
  const wasSaved = useRef(draft.text !== '');
  useLayoutEffect(() => {
    if (wasSaved.current && !draft.text) input.current?.focus();
  }, [draft.text]);

  if (draft.text) {
    const saved = access?.credentials?.find(({ placeholder }) => placeholder === draft.text);
    const problem = access?.credentials && findProblem(saved, toOrigins(addresses));
    return (
      <div class="ds-credential-saved">
        <Icon name={problem ? 'alert' : 'shield'} size={16} />
        <p>
          {problem ?? 'Saved on your server'}
          {saved && <small>Sent only to {saved.origins.join(', ')}</small>}
        </p>
        <button
          {...attributes}
          type="button"
          class="ds-button ds-button-small"
          aria-label={`Change ${field.label}`}
          onClick={() => onChange({ ...draft, text: '' })}
        >
          Change
        </button>
      </div>
    );
  }

  const choices = access && draft.secret ? listOriginChoices(access, addresses, draft.origins) : [];
  return (
    <>
      <input
        {...attributes}
        ref={input}
        class="ds-field"
        type="password"
        autocomplete="new-password"
        spellcheck={false}
        disabled={!access?.canStoreCredentials}
        placeholder={field.placeholder}
        value={draft.secret ?? ''}
        onInput={(event) => onChange({ ...draft, secret: event.currentTarget.value })}
      />
      {choices.length > 0 && (
        <fieldset class="ds-credential-origins">
          <legend>Send it only to</legend>
          {choices.map(([origin, isChosen]) => (
            <label key={origin}>
              <input
                type="checkbox"
                checked={isChosen}
                onChange={() => onChange({ ...draft, origins: { ...draft.origins, [origin]: !isChosen } })}
              />
              {origin}
            </label>
          ))}
        </fieldset>
      )}
      <div class="ds-form-notes">
        {wasSaved.current && !draft.secret && <p>If you leave this empty, the saved one is deleted.</p>}
        <p>
          {access?.canStoreCredentials
            ? `It stays on your server, where ${access.bundleLabel} cannot read it.`
            : 'A credential is kept on a Deskshop server. Sign in to one to enter it.'}
        </p>
      </div>
    </>
  );
}

function findProblem(saved: Credential | undefined, nearbyOrigins: string[]): string | undefined {
  if (!saved) return 'Your server does not have it for this version. Enter it again.';
  const isForAnother =
    nearbyOrigins.length > 0 && !nearbyOrigins.some((origin) => saved.origins.includes(origin));
  return isForAnother ? 'To use it with this address, enter it again.' : undefined;
}
