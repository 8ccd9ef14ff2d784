import type { FormValues } from '../../forms/values.ts';
import type { Guest } from '../../sandbox/guest/guest.ts';
import type { WidgetContext } from '../../sdk/context.ts';
import type { SettingsContract } from './contract.ts';

export function createSettingsContext(guest: Guest): Pick<WidgetContext, 'settings'> {
  const channel = guest.channel<SettingsContract>('settings');
  let values = (guest.initialState.settings ?? {}) as FormValues;
  channel.on('changed', (next) => {
    values = next;
  });

  return {
    settings: {
      get: () => values,
      onChange: (listener) => channel.on('changed', listener),
      open: () => channel.notify('open'),
      set: (changes) => channel.call('set', { values: changes }),
    },
  };
}
