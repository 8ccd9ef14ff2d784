import { addWidget, card, expect, inside, test } from '../harness.ts';
import { chooseInMenu } from '../services/probe.ts';
import { createZip, expectReceived, within } from './foreign.ts';

const TIDES = {
  'plugin.yaml': `
name: tides
version: 1.0.0
display_name: Tides
permissions: [storage.read, storage.write, storage.watch, notifications.show]
views:
  widget: { entry: src/widget.ts, default_size: medium, refresh_interval: 3600 }
  fullscreen: { entry: src/full.ts, title: Tide table, settings_entry: src/settings.ts }`,
  'src/names.json': '{"open": "More"}',
  'src/look.css': 'button { min-height: 33px }',
  'src/button.ts': `export function button(into: HTMLElement, text: string, onclick: () => unknown): void {
    into.append(Object.assign(document.createElement('button'), { textContent: text, onclick }));
  }`,
  'src/widget.ts': `
    import { ghosty, type WidgetSize } from '@ghosty/sdk';
    import { button } from './button';
    import names from './names.json';
    import './look.css';
    const received: unknown[] = ((window as any).received = []);
    ghosty.lifecycle.register({
      onInit: async () => void received.push(['init', await ghosty.storage.get('left')]),
      onVisible: () => received.push('visible'),
      onHidden: () => received.push('hidden'),
      onDestroy: () => ghosty.storage.set('left', true),
    });
    export function render(container: HTMLElement): void {
      received.push('render');
      ghosty.storage.watch('port', (port) => received.push(port));
      ghosty.widget.onThemeChange((theme) => received.push(theme.mode));
      ghosty.widget.onResize((size: WidgetSize) => Object.assign(window, { resized: size }));
      button(container, names.open, () => ghosty.navigate.fullscreen());
    }
    export const refresh = (container: HTMLElement) => received.push(container.textContent);`,
  'src/full.ts': `
    import { ghosty } from '@ghosty/sdk';
    export function render(container: HTMLElement): void {
      let deep = false;
      container.innerHTML = '<input aria-label="Day">';
      ghosty.fullscreen.registerShortcut('Ctrl+D', () => { deep = true; ghosty.fullscreen.setTitle('Detail'); });
      ghosty.fullscreen.onBackPress(() => {
        if (!deep) return true;
        deep = false;
        ghosty.fullscreen.setTitle('List');
        return false;
      });
    }`,
  'src/settings.ts': `
    import { button } from './button.js';
    export const render = (container: HTMLElement) => button(container, 'Keep', async () => {
      await ghosty.storage.set('port', 'Brest');
      ghosty.notifications.toast('Port kept', { variant: 'success' });
    });`,
};

test('a TypeScript plugin has its widget, fullscreen view and settings panel', async ({ desktop: page }) => {
  const widget = await addWidget(page, createZip(TIDES));
  const tides = card(page, 'tides');
  const start = [['init', null], 'render', 'visible'];
  await expectReceived(tides).toEqual(start);
  await expect(widget.getByRole('button')).toHaveCSS('min-height', '33px');
  const facts = await within(tides, async () => {
    await ghosty.storage.set('a', { n: 1 });
    const stored = [await ghosty.storage.get('a'), await ghosty.storage.keys()];
    await ghosty.storage.delete('a');
    const { position, overflow } = getComputedStyle(document.querySelector('button').parentElement);
    return {
      stored: [...stored, await ghosty.storage.get('a')],
      size: ghosty.widget.getSize(),
      theme: ghosty.widget.getTheme(),
      box: [position, overflow],
      denied: await ghosty.notifications.system('High tide').catch(({ name }) => name),
    };
  });
  expect(facts).toMatchObject({
    stored: [{ n: 1 }, ['a'], null],
    size: { preset: 'medium' },
    theme: { mode: 'light', colors: { cardForeground: expect.stringMatching(/^#/) } },
    box: ['relative', 'hidden'],
    denied: 'PermissionDeniedError',
  });
  await page.emulateMedia({ colorScheme: 'dark' });
  await expectReceived(tides).toContain('dark');
  await chooseInMenu(tides, 'Refresh');
  await expectReceived(tides).toEqual([...start, 'dark', 'More']);

  await widget.getByRole('button', { name: 'More' }).click();
  const view = page.locator('.ds-fullscreen');
  await expect(view.getByRole('heading')).toHaveText('Tide table');
  await inside(view).getByLabel('Day').press('Control+d');
  await expect(view.getByRole('heading')).toHaveText('Detail');
  await view.getByRole('button', { name: 'Back' }).click();
  await expect(view.getByRole('heading')).toHaveText('List');
  await view.getByRole('button', { name: 'Settings' }).click();
  const panel = page.getByRole('dialog', { name: 'Tides settings' });
  await inside(panel).getByRole('button', { name: 'Keep' }).click();
  await expect(page.getByText('Port kept')).toBeVisible();
  await page.keyboard.press('Escape');
  await expect(panel).toBeHidden();
  await view.getByRole('button', { name: 'Back' }).click();
  await expectReceived(tides).toEqual([...start, 'dark', 'More', 'hidden', 'Brest', 'visible']);

  await page.setViewportSize({ width: 300, height: 700 });
  await expect.poll(() => within(tides, () => window.resized?.width)).toBeLessThan(300);
  await chooseInMenu(tides, 'Remove');
  await expect(page.locator('iframe')).toHaveCount(0);
  await page.getByRole('button', { name: 'Undo' }).click();
  await expectReceived(tides).toContainEqual(['init', true]);
});

test('a plugin with only a fullscreen view, written in Preact, opens from its card', async ({
  desktop: page,
}) => {
  const files = {
    'plugin.yaml': 'name: tally\nviews:\n  fullscreen:\n    entry: main.tsx',
    'main.tsx': `import { render as draw } from 'preact';
      import { useState } from 'preact/hooks';
      function Tally() {
        const [count, setCount] = useState<number>(0);
        return <button onClick={() => setCount(count + 1)}>Count {count}{ghosty.user.displayName}</button>;
      }
      export const render = (container: HTMLElement) => draw(<Tally />, container);`,
  };
  await (await addWidget(page, createZip(files))).getByRole('button', { name: 'Open' }).click();
  const button = inside(page.locator('.ds-fullscreen')).getByRole('button');
  await button.click();
  await expect(button).toHaveText('Count 1');
});
