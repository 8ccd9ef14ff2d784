import { card, expect, getSandbox, reload } from '../harness.ts';
import { button, callApi, dialog } from '../server/account-helpers.ts';
import { getPanel, say, test } from './assistant-helpers.ts';
import { openDesktop } from './open-desktop.ts';

const MANIFEST = { type: 'widget', slug: 'water', name: 'Water', version: '1.0.0', themed: true };
const writeWidget = (unit) => `window.desktopModeWidgets['odd/water'] = (container, { storage }) => {
  const drink = container.appendChild(document.createElement('button'));
  const draw = () => { drink.textContent = (storage.get('count') ?? 0) + ' of ' + (storage.get('goal') ?? '?') + ' ${unit}'; };
  drink.onclick = () => { storage.set('count', (storage.get('count') ?? 0) + 1); draw(); };
  draw();
  return storage.onChange(draw);
};`;

test('a command, a widget and a job are asked for, do nothing until they are enabled, and then work', async ({
  startServer,
  openDevice,
  model,
  source,
}) => {
  const server = await startServer(['--allow-origin', source.origin], model.env);
  const page = await openDesktop(server, openDevice);
  const panel = getPanel(page);
  const read = async (path) => (await callApi(server, 'GET', path)).json();
  async function ask(text, steps) {
    model.script(text, steps);
    await say(page, text);
    await expect(panel.getByText(steps.at(-1))).toBeVisible();
  }
  const create = (type, name, definition) => ({
    tool: 'create_extension',
    input: { type, name, description: `A ${type}.`, definition, enabled: true },
  });
  await button(page, 'Assistant').click();

  const command = create('command', 'tldr', { prefix: '/', args: 'text', handler: 'Shorten this: {args}' });
  await ask('Make me a command that shortens a text', [command, 'The command is ready.']);
  await button(page, 'Command palette').click();
  await page.keyboard.type('/tldr a long story');
  await expect(page.getByRole('option', { name: /^Ask the assistant/ })).toBeVisible();
  await expect(page.getByRole('option', { name: /^Run / })).toHaveCount(0);
  await page.keyboard.press('Escape');
  await button(panel, 'Enable tldr').click();
  model.script('Shorten this: a long story', ['A story.']);
  await button(page, 'Command palette').click();
  await page.keyboard.type('/tldr a long story');
  await page.getByRole('option', { name: /^Run \/tldr a long story/ }).click();
  await expect(panel.getByText('A story.')).toBeVisible();

  const widget = (files) => ({
    tool: 'create_widget',
    input: { name: 'water', description: 'Counts glasses.', files },
  });
  const files = { 'manifest.json': JSON.stringify(MANIFEST), 'widget.js': writeWidget('glasses') };
  const withoutVersion = { ...files, 'manifest.json': JSON.stringify({ ...MANIFEST, version: undefined }) };
  await ask('Make me a widget that tracks my water', [
    widget(withoutVersion),
    widget(files),
    'The widget is ready.',
  ]);
  expect(model.requests.at(-2).messages.at(-1).content).toContain('lacks "version"');
  await button(panel, 'Enable water').click();
  await button(dialog(page, 'Install this widget?'), 'Cancel').click();
  await expect
    .poll(() => read('/extensions?type=widget'))
    .toMatchObject([{ source: 'agent', enabled: false }]);
  await expect(card(page, 'water')).toHaveCount(0);
  await button(panel, 'Enable water').click();
  await button(page, 'Allow and install').click();
  await expect(card(page, 'water')).toHaveAttribute('data-state', 'running');
  const water = await getSandbox(card(page, 'water'));
  await button(water, '0 of ? glasses').click();
  await page.evaluate(() => window.deskshop.sync());

  const job = create('job', 'water-goal', {
    trigger: { type: 'event', event: 'morning' },
    fetch: { url: `${source.origin}/goal` },
    outputs: [{ storage: { slug: 'water', key: 'goal' } }, { notify: 'Your goal' }],
  });
  await ask('Fetch my goal when I wake up', [job, 'The job is ready.']);
  const wakeUp = () => callApi(server, 'POST', '/events', { body: { event: 'morning' } });
  await wakeUp();
  await button(panel, 'Enable water-goal').click();
  await expect.poll(() => read('/extensions?type=job')).toMatchObject([{ enabled: true }]);
  await wakeUp();
  await expect(button(water, '1 of 8 glasses')).toBeVisible();
  await expect(page.locator('.ds-toast', { hasText: 'Your goal' })).toContainText('8');
  await expect
    .poll(() => read('/jobs/water-goal/runs'))
    .toMatchObject([{ status: 'succeeded', trigger: 'event' }]);

  const revision = { type: 'widget', name: 'water', files: { 'widget.js': writeWidget('cups') } };
  model.script('Count cups', [{ tool: 'update_extension', input: revision }, 'It counts cups now.']);
  await say(page, 'Count cups');
  await button(panel, 'Approve').click();
  await expect(panel.getByText('It counts cups now.')).toBeVisible();
  await expect(card(page, 'water')).toHaveCount(0);
  await button(panel, 'Enable water').last().click();
  await button(dialog(page, 'Replace this widget?'), 'Allow and install').click();
  await expect(button(water, '1 of 8 cups')).toBeVisible();
  await reload(page);
  await expect(button(water, '1 of 8 cups')).toBeVisible();
});
