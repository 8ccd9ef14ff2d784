import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, expect, onTestFinished, test } from 'vitest';
import { createFolderHandler, startServer } from '../../src/cli/server.ts';
import { removeScratch, scratch } from './sources.ts';

afterAll(removeScratch);

async function serveFolder(root, ...ports) {
  const server = await startServer({ '/': createFolderHandler(root) }, ...ports);
  onTestFinished(() => server.close());
  return server;
}

test('a folder is served, but not its dotfiles or anything outside it', async () => {
  const root = scratch({
    'secret.txt': 'no',
    'site/index.html': 'home',
    'site/a b.js': 'js',
    'site/.env': 'no',
  });
  symlinkSync('../secret.txt', join(root, 'site/link.txt'));
  const { url } = await serveFolder(join(root, 'site'), 0);
  expect(await (await fetch(url)).text()).toBe('home');
  expect((await fetch(`${url}a%20b.js`)).headers.get('content-type')).toContain('javascript');
  for (const path of ['.env', 'link.txt', '..%2fsecret.txt', '%zz', 'absent']) {
    expect((await fetch(url + path)).status, path).toBe(404);
  }
});

test('a busy port is an error if it was asked for, and is skipped if not', async () => {
  const first = await serveFolder(scratch(), 0);
  const port = Number(new URL(first.url).port);
  await expect(serveFolder(scratch(), port)).rejects.toThrow(`Port ${port} is in use`);
  expect((await serveFolder(scratch(), undefined, port)).url).not.toBe(first.url);
});
