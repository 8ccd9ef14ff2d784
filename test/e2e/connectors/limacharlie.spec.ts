import { SECRET, startStandIn } from '../../server/connectors/limacharlie/stand-in.ts';
import { expect, expectAccessible } from '../harness.ts';
import { button, expectSignedIn, test } from '../server/account-helpers.ts';
import { addConnector, installConnector } from './helpers.ts';

const id = { data_type: 'string', label: 'Finding' };
const rules = { fields: { rules: { data_type: 'yaml' } } };
const findings = {
  data_type: 'object',
  is_list: true,
  object: { fields: { id, age: { data_type: 'duration' } }, supported_actions: ['assign'] },
};
const SCHEMA = {
  views: [
    { name: 'Scan', layout_type: 'action', default_requests: ['scan'] },
    { name: 'Rules', layout_type: 'editor', default_requests: ['get_rules'] },
  ],
  config_schema: {
    fields: {
      token: { data_type: 'secret' },
      limits: {
        data_type: 'record',
        object: { key: { name: 'team' }, fields: { most: { data_type: 'integer' } } },
      },
    },
    requirements: [['token']],
  },
  request_schema: {
    scan: { is_default: true, messages: { success: 'Started.' } },
    step: { is_user_facing: false, response: { fields: { findings } } },
    assign: { parameters: { fields: { id, to: { data_type: 'string', filter: { blacklist: ['root'] } } } } },
    get_rules: { response: { ...rules, supported_actions: ['set_rules'] } },
    set_rules: { parameters: rules },
  },
};

test("an extension's window: configuration, a continuation's table, a follow-up and the editor", async ({
  startServer,
  openDevice,
}) => {
  const extension = await startStandIn(SCHEMA, {
    conf_validation: ({ conf }) => (conf.token === 'wrong' ? { error: 'unknown token' } : {}),
    scan: () => ({ continuations: [{ in_delay_sec: 0, action: 'step', state: {} }] }),
    step: () => ({ data: { findings: [{ id: '<b>F-1</b>', age: 5_400_000 }] } }),
    get_rules: () => ({ data: { rules: 'a: 1' } }),
  });
  try {
    const server = await startServer(['--allow-origin', extension.url]);
    const { slug } = await addConnector(server, {
      name: 'desk',
      kind: 'limacharlie',
      url: extension.url,
      secret: SECRET,
    });
    const page = await openDevice(server.getSignInLink());
    await expectSignedIn(page, 'owner');
    await installConnector(page, slug);
    const frame = page.locator('.ds-window').frameLocator('iframe');
    const panel = frame.getByRole('tabpanel');
    const field = (name) => frame.getByLabel(name, { exact: true }).filter({ visible: true });
    const readSent = (name) => extension.list(name).map(({ part }) => part.conf ?? part.data);

    await button(panel, 'Configure').click();
    await field('Token').fill('wrong');
    await button(panel, 'Save').click();
    await expect(panel.getByRole('alert')).toContainText('unknown token');
    await field('Token').fill('right');
    await button(panel, 'Save').click();
    await expect(field('Token')).toHaveAttribute('placeholder', /^Saved/);
    await expect(field('Token')).toHaveValue('');
    await button(panel, 'Add to Limits').click();
    await page.keyboard.type('blue');
    await field('Most 1').fill('4');
    await button(panel, 'Save').click();
    await expect(panel.getByRole('status')).toHaveText('Saved.');
    expect(readSent('conf_validation').at(-1)).toEqual({ token: 'right', limits: { blue: { most: 4 } } });

    await frame.getByRole('tab', { name: 'Rules' }).click();
    expect(extension.received.filter(({ part }) => part.action)).toEqual([]);
    await button(panel, 'Load').click();
    await expect(field('Rules').and(frame.locator('textarea'))).toHaveValue('a: 1');
    await panel.getByRole('textbox').fill('a: 2');
    await expect(button(panel, 'Discard changes and load')).toBeVisible();
    await button(panel, 'Set rules').click();
    await expect(button(panel, 'Load')).toBeVisible();
    expect(readSent('set_rules')).toEqual([{ rules: 'a: 2' }]);

    await frame.getByRole('tab', { name: 'Scan' }).click();
    await button(panel, 'Run').click();
    await expect(panel.getByRole('status')).toHaveText('Started.');
    await expect(panel.getByRole('cell')).toHaveText(['<b>F-1</b>', '1 hour 30 minutes', 'Assign…']);
    await expectAccessible(await (await panel.elementHandle()).ownerFrame());
    await button(panel, 'Assign…').click();
    await field('To').fill('root');
    await field('To').press('Enter');
    await expect(field('To')).toHaveAccessibleDescription('To must not be "root".');
    await field('To').fill('max');
    await field('To').press('Enter');
    await expect(frame.getByRole('dialog').getByRole('status')).toHaveText('Done.');
    expect(readSent('assign')).toEqual([{ id: '<b>F-1</b>', to: 'max' }]);
  } finally {
    extension.close();
  }
});
