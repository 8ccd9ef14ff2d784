import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { ExtensionType } from '../../protocol/extensions.ts';
import { Dialog } from '../../ui/dialog.tsx';
import { Icon } from '../../ui/icon.tsx';
import { AnyEditor } from './any-editor.tsx';
import { TYPE_INFO, TYPES } from './type-info.ts';
import type { ServerPageProps } from './types.ts';

/** Asks for a type, and then opens its editor. */
export function NewExtension(props: ServerPageProps & { onClose(): void }): JSX.Element {
  const [type, setType] = useState<ExtensionType>();
  if (type) return <AnyEditor {...props} type={type} />;
  return (
    <Dialog title="New extension" size="medium" onClose={props.onClose}>
      <div class="ds-extension-types">
        {TYPES.map((each) => (
          <button key={each} type="button" class="ds-shop-identity" onClick={() => setType(each)}>
            <span class="ds-extension-icon">
              <Icon name={TYPE_INFO[each].icon} size={20} />
            </span>
            <span class="ds-extension-text">
              <b>{TYPE_INFO[each].singular}</b>
              <small>{TYPE_INFO[each].purpose}</small>
            </span>
          </button>
        ))}
      </div>
    </Dialog>
  );
}
