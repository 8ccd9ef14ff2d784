import type { App } from '../../lib/social/app.ts';
import { button, type Child, h } from '../../lib/social/dom.ts';
import { openDraft } from '../../lib/social/drafts.ts';
import { renderScroll } from '../../lib/social/parts.ts';

const SUGGESTED_EMOJIS = ['🙂', '😎', '🦊', '🐻', '🐱', '🦉', '🌻', '🚀'];

interface Draft {
  version: 1;
  displayName: string;
  bio: string;
  emoji: string;
}

export interface Editor {
  isOpen(): boolean;
  open(): void;
  render(): Child;
}

/** Edits the user's own profile. What is typed is kept in the card's storage until it is saved or cancelled. */
export function createEditor(app: App): Editor {
  const store = openDraft<Draft>(app, 'profile');
  const close = () => store.write(undefined);

  function change(changes: Partial<Draft>): void {
    const { displayName, bio, emoji } = app.me;
    store.write({ version: 1, displayName, bio, emoji: emoji ?? '', ...store.read(), ...changes });
  }

  async function save(): Promise<void> {
    const draft = store.read();
    if (!draft) return;
    const { displayName, bio, emoji } = draft;
    app.me = (await app.social.updateProfile({ displayName, bio, emoji: emoji.trim() || null })) ?? app.me;
    close();
  }

  function renderField(
    tag: string,
    label: string,
    name: 'displayName' | 'bio' | 'emoji',
    maxlength: string,
  ): Child {
    const oninput = ({ target }: { target: HTMLInputElement }) => change({ [name]: target.value });
    const props = {
      maxlength,
      dir: 'auto',
      'data-focus': name === 'displayName',
      value: store.read()?.[name],
      oninput,
    };
    return h(
      `label.${name}`,
      {},
      h('small', {}, label),
      h(`${tag}.field`, { 'aria-label': label, ...props }),
    );
  }

  return {
    isOpen: () => store.read() !== undefined,
    open: () => change({}),
    render: () =>
      h(
        'form.editor',
        { onsubmit: () => app.act(save) },
        renderScroll(
          'Your profile',
          renderField('input', 'Name', 'displayName', '50'),
          renderField('textarea', 'About you', 'bio', '300'),
          h(
            'div.emojis',
            {},
            renderField('input', 'Emoji', 'emoji', '32'),
            SUGGESTED_EMOJIS.map((emoji) => button(emoji, () => change({ emoji }), 'icon')),
          ),
        ),
        h('div.buttons', {}, button('Cancel', close), h('button.pill.primary', { type: 'submit' }, 'Save')),
      ),
  };
}
