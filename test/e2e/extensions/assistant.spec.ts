import { addWidget, expect, expectAccessible, getSandbox, reload, widgetFile } from '../harness.ts';
import {
  button,
  callApi,
  closeSettings,
  createPairingLink,
  dialog,
  submit,
} from '../server/account-helpers.ts';
import { getPanel, say, test } from './assistant-helpers.ts';

const addRecord = (server, type, name, definition) =>
  callApi(server, 'POST', '/extensions', {
    body: { type, name, description: '', definition, enabled: true },
  });

test('a model is connected, makes a command, fails, is retried and stopped, and its replies reach no site', async ({
  startServer,
  openDevice,
  model,
  source,
}) => {
  const server = await startServer();
  const html = `<p></p><img src="${source.origin}/img"><script>
    const show = (end) => () => document.querySelector('p').append(window.content, end);
    fetch('${source.origin}/fetch', { mode: 'no-cors' }).then(show(' online'), show(' offline ' + origin));
  </script>`;
  await addRecord(server, 'renderer', 'badge', { contentType: 'badge', html });
  await addRecord(server, 'renderer', 'bars', { contentType: 'chart', view: 'chart' });
  await addRecord(server, 'action', 'longer', {
    label: 'Longer',
    handler: 'Go on at length',
    last_turn_only: true,
  });
  const page = await openDevice(await createPairingLink(server));
  const panel = getPanel(page);
  await button(page, 'Assistant').click();
  await expect(panel).toContainText('Ollama');
  await button(panel, 'Connect a model').click();
  const settings = dialog(page, 'Settings');
  model.script('', ['OK']);
  const fields = { Address: model.mock.url, 'API key': 'secret-key', Model: 'mock-model' };
  await settings.getByLabel('Price in').first().fill('1');
  await settings.getByLabel('Price out').first().fill('5');
  for (const [name, text] of Object.entries(fields))
    await settings.getByRole('textbox', { name, exact: true }).fill(text);
  await settings.getByLabel('Daily tokens for each member').fill('0');
  await button(settings, 'Test').click();
  await expect(settings.getByRole('alert')).toHaveText('mock-model answered.');
  await button(settings, 'Save').click();
  await expect(settings.getByLabel('API key')).toHaveValue('');
  expect((await (await callApi(server, 'GET', '/model')).json()).settings.member_daily_tokens).toBe(0);
  await closeSettings(page);

  const input = {
    type: 'command',
    name: 'standup',
    description: 'Sums up.',
    definition: { prompt: 'Sum up my day' },
  };
  model.script('a command', [{ tool: 'create_extension', input }, 'It is ready.']);
  await say(page, 'Make a command');
  await expect(panel.getByRole('region', { name: 'command standup' })).toContainText('Sum up my day');
  await expect(panel).toContainText('Today $0.004');
  await button(panel, 'Enable standup').click();
  await page.getByLabel('Message').fill('/st');
  await expect(panel.getByRole('option', { name: /standup/ })).toBeVisible();
  await expectAccessible(page);
  model.script('Sum up my day', [{ status: 400, error: { message: 'Not now' } }]);
  await page.getByLabel('Message').press('Enter');
  await page.getByLabel('Message').press('Enter');
  await expect(panel).toContainText('It said: Not now');

  const markup = `<img src="${source.origin}/html"> ![Plot](${source.origin}/plot) [Bad](javascript:alert(1))`;
  model.script('Sum up my day', [
    `**Busy** ${markup}\n\n\`\`\`chart\nDay,Tasks\nMon,4\n\`\`\`\n\n\`\`\`badge\nGold\n\`\`\``,
  ]);
  await button(panel, 'Retry').click();
  const reply = panel.getByRole('article', { name: 'Reply' }).last();
  await expect(reply.getByRole('row')).toHaveText('Mon4');
  await expect((await getSandbox(reply)).locator('p')).toHaveText('Gold offline null');
  await expect(reply).toContainText(`Busy <img src="${source.origin}/html"> Image: Plot Bad`);
  await expect(reply.locator('img, a, .ds-markdown-link')).toHaveText(['Image: Plot']);
  await button(reply, 'Image: Plot').click();
  await expect(page.getByText(`Open ${source.origin}/plot?`)).toBeVisible();
  expect(source.requests).toEqual([]);

  model.script('at length', ['And then more. '.repeat(500)], { chunkSize: 15, latency: 20 });
  await button(panel, 'Longer').click();
  await expect(reply).toContainText('And then more.');
  await button(panel, 'Stop').click();
  await expect(reply).toContainText(/And then more\..*Stopped/);
});

test("an approval survives a reload, a widget's command then runs once, and threads are managed", async ({
  startServer,
  openDevice,
  model,
}) => {
  const server = await startServer([], model.env);
  const page = await openDevice(await createPairingLink(server));
  const panel = getPanel(page);
  const script = `ctx.onCommand('walk', ({ steps }) => {
    ctx.storage.set('total', ctx.storage.get('total') + steps);
    return { total: ctx.storage.get('total') };
  });
  container.textContent = 'Steps';`;
  const form = { fields: { steps: { type: 'integer', required: true } } };
  await addWidget(
    page,
    await widgetFile('steps', script, {
      manifest: { commands: [{ id: 'walk', title: 'Log a walk', form }] },
    }),
  );
  model.script('walked', [
    { tool: 'widget__steps__walk', input: { steps: 500 }, say: 'One moment.' },
    'Logged.',
  ]);
  await button(page, 'Assistant').click();
  await say(page, 'I walked');
  const approval = panel.getByRole('region', { name: 'Approval' });
  await expect(approval).toContainText('steps500');
  await reload(page);
  await page.setViewportSize({ width: 390, height: 844 });
  await button(page, 'Assistant').click();
  await expect(approval).toContainText('Log a walk');
  expect(await panel.boundingBox()).toEqual({ x: 0, y: 0, width: 390, height: 844 });
  await button(approval, 'Approve').click();
  await expect(panel.getByRole('article', { name: 'Reply' })).toContainText(/^One moment\.[^.]*Logged\./);
  expect(model.requests.at(-1).messages.at(-1).content).toContain('{"total":500}');
  expect(model.requests[0].tools.at(-1).function.parameters).toMatchObject({ required: ['steps'] });

  await button(panel, 'Threads').click();
  await button(panel, 'Rename I walked').click();
  await submit(dialog(page, 'Rename the thread'), { Title: 'Walks' }, 'Rename');
  await button(panel, 'Delete Walks').click();
  await button(dialog(page, 'Delete the thread?'), 'Delete').click();
  await expect(panel).toContainText('You have no threads yet.');
  await button(panel, 'Threads').click();
  await expect(panel).toContainText('What would you like?');
});
