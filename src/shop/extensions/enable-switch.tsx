import type { JSX } from 'preact';
import { getExtensionStore } from '../../sync/extensions.ts';
import { Switch } from '../../ui/controls.tsx';
import { runAction } from '../shop.ts';
import type { DetailProps } from './types.ts';

export function EnableSwitch({ shop, client, extension }: DetailProps): JSX.Element {
  const { name, enabled, essential } = extension;
  const change = (on: boolean): Promise<void> =>
    runAction(shop, `${name} was not ${on ? 'enabled' : 'disabled'}`, () =>
      getExtensionStore(client).setEnabled(extension, on),
    );
  return <Switch label={`Enable ${name}`} on={enabled} disabled={essential} onChange={change} />;
}
