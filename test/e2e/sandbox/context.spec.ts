import { addWidget, expect, test, widgetFile } from '../harness.ts';

test('a widget finds all of ctx, its files and the globals under names that its source never spells', async ({
  desktop,
}) => {
  const body = `
    const reversed = (text) => [...text].reverse().join('');
    const members = ['sgnittes', 'neercslluf', 'strop', 'stneve', 'sllac', 'selif', 'eueuq', 'yfiton', 'dnammoCno', 'sserpdrow'];
    const response = await fetch(reversed('txt.gniteerg/atad'));
    container.textContent = [
      members.filter((name) => ctx[reversed(name)]).length,
      await response.text(),
      typeof wp[reversed('skooh')].addFilter,
      window[reversed('ddo__')][reversed('ipa')].installedWidgets()[0].slug,
    ].join(' ');`;
  const frame = await addWidget(
    desktop,
    widgetFile('secretive', body, { files: { 'data/greeting.txt': 'hello' } }),
  );
  await expect(frame.locator('body')).toHaveText('10 hello function secretive');
});
