import { expect, test } from 'vitest';
import { formSchema } from '../../../src/forms/schema.ts';
import { createDrafts, readDrafts } from '../../../src/ui/form/draft.ts';
import { listNewOrigins } from '../../../src/ui/form/network-access.ts';

const ACCESS = {
  bundleLabel: 'Reader',
  declaredOrigins: ['https://api.example'],
  grantedOrigins: ['https://api.example'],
  prefilled: ['https://planted.example/'],
  canStoreCredentials: true,
};
const FIELDS = { url: { type: 'url' }, key: { type: 'credential' } };

function enter(address, credential, access = ACCESS) {
  const form = formSchema.parse({ fields: FIELDS });
  const [url, key] = createDrafts(form, {});
  const { problems, credentials, values } = readDrafts(
    form,
    [
      { ...url, text: address },
      { ...key, ...credential },
    ],
    access,
  );
  expect(JSON.stringify(values)).not.toContain('secret');
  return problems[0]?.message ?? credentials[0].origins;
}

test('a credential goes to the address beside it, or else to those of the manifest, unless the user chooses', () => {
  const secret = 'a secret';
  expect(enter('typed.example/a', { secret })).toEqual(['https://typed.example']);
  expect(enter('', { secret })).toEqual(['https://api.example']);
  const origins = {
    'https://typed.example': false,
    'https://api.example': true,
    'https://removed.example': true,
  };
  expect(enter('typed.example', { secret, origins })).toEqual(['https://api.example']);
  expect(enter('', { secret }, { ...ACCESS, declaredOrigins: [] })).toBe('Enter the address that it is for.');
  expect(enter('', { secret: 'abc' })).toContain('at least 4');
});

test('an address that the bundle filled in is not granted, and is not chosen for a credential', () => {
  expect(
    listNewOrigins(ACCESS, ['https://planted.example/', 'https://api.example/a', 'https://typed.example/a']),
  ).toEqual(['https://typed.example']);
  expect(enter('https://planted.example/', { secret: 'a secret' })).toBe('Choose where it may be sent.');
});

test("in a list, each row's credential goes to that row's address", () => {
  const form = formSchema.parse({ fields: { rows: { is_list: true, fields: FIELDS } } });
  const drafts = createDrafts(form, { rows: [{ url: 'https://a.example' }, { url: 'https://b.example' }] });
  for (const row of drafts[0].children) row.children[1].secret = 'a secret';
  const { values, credentials } = readDrafts(form, drafts, ACCESS);
  expect(credentials.map(({ origins }) => origins)).toEqual([['https://a.example'], ['https://b.example']]);
  expect(new Set(values.rows.map(({ key }) => key))).toEqual(
    new Set(credentials.map(({ temporaryValue }) => temporaryValue)),
  );
});

test('a manifest cannot give a credential a value', () => {
  expect(formSchema.safeParse({ fields: { key: { type: 'credential', default: 'abcd' } } }).success).toBe(
    false,
  );
});
