import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { createFolderHandler, startServer } from '../../../src/cli/server.ts';
import { inTree, removeScratch, scratch, under, write } from '../../cli/sources.ts';
import { COUNTER, card, expect, inside, open, test } from '../harness.ts';
import { commitAll, deskshop, git } from './shell.ts';
import { linkBuild, readWorkflow, runWorkflow } from './workflow.ts';

test.afterAll(removeScratch);

/** Creates a fresh checkout of `main`, as a workflow has it after its install step. */
async function checkOut(repository) {
  const workspace = scratch();
  await git(workspace, 'clone', '--branch', 'main', repository, '.');
  return linkBuild(workspace);
}

test('a widget goes from a pull request to the desktop, is updated, and is revoked', async ({ page }) => {
  test.slow();
  expect(readWorkflow('review')).not.toMatch(/secrets\.|pull_request_target|: write/);
  const repository = scratch(under('catalog-sources', inTree('rain')));
  await git(repository, 'init', '--initial-branch', 'main');
  await commitAll(repository, 'Start the catalog');
  const keys = scratch();
  const publicKey = (await deskshop(['keygen'], keys)).trim();

  let deployed = scratch();
  const pages = await startServer(
    { '/widgets/': (...request) => createFolderHandler(deployed)(...request) },
    0,
  );
  const siteUrl = `${pages.url}widgets/`;

  async function propose(branch, files) {
    await git(repository, 'switch', '--force-create', branch, 'main');
    write(repository, under('catalog-sources', files));
    await commitAll(repository, branch);
    const workspace = await checkOut(repository);
    await git(workspace, 'clone', '--branch', branch, repository, 'proposed');
    const summary = join(workspace, 'summary.md');
    const result = await runWorkflow('review', workspace, { GITHUB_STEP_SUMMARY: summary });
    return { ...result, workspace, report: result.code === 0 ? readFileSync(summary, 'utf8') : result.err };
  }

  async function publish(inputs = {}) {
    const workspace = await checkOut(repository);
    const DESKSHOP_SIGNING_KEY = readFileSync(join(keys, 'deskshop.key'), 'utf8');
    const { code, err } = await runWorkflow('publish', workspace, {
      CATALOG: `${siteUrl}catalog/v1/`,
      DESKSHOP_SIGNING_KEY,
      ...inputs,
    });
    expect(code, err).toBe(0);
    deployed = join(workspace, 'public');
  }

  const shop = page.getByRole('dialog', { name: 'Shop' });
  const press = (name, scope = shop) => scope.getByRole('button', { name, exact: true }).click();
  const row = shop.locator('[data-bundle=tally]');
  const widget = inside(card(page, 'tally'));

  async function mergeAndRefresh(branch) {
    await git(repository, 'switch', 'main');
    await git(repository, 'merge', branch);
    await publish();
    await press('Refresh');
  }

  await publish({ FIRST_PUBLICATION: 'true' });
  await open(page, siteUrl);
  await press('Shop', page);
  await press('Widgets');
  await expect(shop.locator('[data-bundle=rain]')).toBeVisible();

  const added = await propose('add', inTree('tally', { body: COUNTER }));
  expect(added.report).toMatch(/`tally` \(new widget\) \| `1.0.0` .* none \| passed/);
  expect(existsSync(join(added.workspace, 'review/screenshots/tally.png'))).toBe(true);
  await mergeAndRefresh('add');
  await press('Install', row);
  await press('Allow and install', page);
  await press('Add to desktop', row);
  await press('Show desktop', page);
  await press('Count 0', widget);
  await expect(widget.getByRole('button')).toHaveText('Count 1');

  const changed = { body: COUNTER.replace('Count', 'Total'), permissions: ['clipboard'] };
  const unbumped = await propose('update', inTree('tally', changed));
  expect(unbumped).toMatchObject({ code: 1, report: expect.stringContaining('version_not_bumped') });
  const bumped = await propose('update', inTree('tally', { ...changed, version: '1.1.0' }));
  expect(bumped.report).toMatch(/`1.0.0` → `1.1.0` .*\*\*adds\*\* `clipboard` \| passed/);
  await press('Shop', page);
  await mergeAndRefresh('update');
  await shop.getByRole('button', { name: /^Installed/ }).click();
  await press('Update', row);
  await page.getByRole('button', { name: /^Allow and/ }).click();
  await expect(widget.getByRole('button')).toHaveText('Total 1');

  const reason = 'It counts wrongly.';
  const revoked = await propose('revoke', { 'revoked.json': [{ slug: 'tally', version: '1.1.0', reason }] });
  expect(revoked.report).toContain('Adds the revocation of `tally 1.1.0');
  await mergeAndRefresh('revoke');
  await expect(row).toContainText(`Revoked: ${reason}`);
  await expect(card(page, 'tally')).toHaveCount(0);

  const output = await deskshop(['catalog', 'verify', `${siteUrl}catalog/v1/`, '--public-key', publicKey]);
  expect(output).toContain('2 bundles, 3 versions');
  await pages.close();
});
