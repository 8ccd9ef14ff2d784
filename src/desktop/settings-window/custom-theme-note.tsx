import type { JSX } from 'preact';
import { Button, Note } from '../../ui/controls.tsx';
import type { DesktopContext } from '../context.ts';

/** Says why the theme and accent below it have no effect. */
export function CustomThemeNote({ desktop }: { desktop: DesktopContext }): JSX.Element | null {
  const { theme, prefs } = desktop.registry;
  const name = theme.custom.value?.name;
  if (name === undefined) return null;
  const isSignedIn = desktop.server?.client.value?.user.value !== undefined;
  function openExtensions(): void {
    desktop.settingsSection.value = undefined;
    desktop.openShop({ page: 'extensions' });
  }
  const action = isSignedIn ? (
    <Button onClick={openExtensions}>Extensions</Button>
  ) : (
    <Button onClick={() => prefs.set('customTheme', undefined)}>Turn off</Button>
  );
  return (
    <Note action={action}>The extension “{name}” sets the theme and the accent while it is enabled.</Note>
  );
}
