import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir, userInfo } from 'node:os';
import { join } from 'node:path';

export const HOST = 'deskshop.test';
export const PASSWORD = 'test-password';

const WORDPRESS = process.env.WORDPRESS_DIR ?? '/usr/share/wordpress';

const config = (socket, url) => `<?php
define('DB_NAME', 'wordpress');
define('DB_USER', 'root');
define('DB_PASSWORD', '');
define('DB_HOST', 'localhost:${socket}');
define('DB_CHARSET', 'utf8mb4');
define('WP_HOME', '${url}');
define('WP_SITEURL', '${url}');
define('WP_HTTP_BLOCK_EXTERNAL', true);
define('DISABLE_WP_CRON', true);
define('FS_METHOD', 'direct');
define('WP_DEBUG', true);
define('WP_DEBUG_DISPLAY', false);
define('WP_DEBUG_LOG', true);
$table_prefix = 'wp_';
defined('ABSPATH') || define('ABSPATH', __DIR__ . '/');
require_once ABSPATH . 'wp-settings.php';`;

/** WordPress still calls itself and sends mail when outside requests are blocked. */
const OFFLINE = `<?php
add_filter('pre_http_request', fn() => new WP_Error('offline', 'This site makes no requests.'));
add_filter('pre_wp_mail', '__return_false');
add_filter('pre_option_show_avatars', '__return_zero');`;

async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

/** Starts a copy of WordPress with its own MariaDB, in a temporary folder. It runs until `stop()`. */
export async function startSite() {
  const folder = mkdtempSync(join(tmpdir(), 'deskshop-wp-'));
  const root = join(folder, 'site');
  const socket = join(folder, 'mariadb.sock');
  const port = await freePort();
  const url = `http://${HOST}:${port}`;
  const children = [];

  function start(command, args, readyPattern) {
    const child = spawn(command, args, { stdio: ['ignore', 'ignore', 'pipe'] });
    children.push([child, once(child, 'exit').catch(() => {})]);
    let output = '';
    return new Promise((resolve, reject) => {
      child.on('error', reject).on('exit', () => reject(new Error(`${command} stopped:\n${output}`)));
      child.stderr.on('data', (chunk) => {
        output = (output + chunk).slice(-4000);
        if (readyPattern.test(output)) resolve(undefined);
      });
    });
  }

  async function stop() {
    for (const [child, exited] of children) {
      child.kill();
      await exited;
    }
    rmSync(folder, { recursive: true, force: true });
  }

  /** Runs PHP with WordPress loaded, and returns its result. */
  function php(code, before = '') {
    const script = `${before} $_SERVER['HTTP_HOST'] = '${HOST}:${port}'; require '${root}/wp-load.php';
      echo json_encode((function () { global $wpdb; ${code} })());`;
    return JSON.parse(execFileSync('php', ['-r', script], { encoding: 'utf8' }));
  }

  try {
    // Debian's package links to shared libraries, and to a configuration under /etc that is not ours.
    execFileSync('cp', ['-RL', WORDPRESS, root]);
    rmSync(join(root, '.htaccess'), { force: true });
    mkdirSync(join(root, 'wp-content/mu-plugins'), { recursive: true });
    writeFileSync(join(root, 'wp-content/mu-plugins/offline.php'), OFFLINE);
    writeFileSync(join(root, 'wp-config.php'), config(socket, url));

    const server = ['--no-defaults', `--datadir=${folder}/data`, `--user=${userInfo().username}`];
    execFileSync('mariadb-install-db', [...server, '--auth-root-authentication-method=normal'], {
      stdio: 'pipe',
    });
    await start('mariadbd', [...server, `--socket=${socket}`, '--skip-networking'], /ready for connections/);
    execFileSync('mariadb', [
      '--no-defaults',
      `--socket=${socket}`,
      '-uroot',
      '-e',
      'CREATE DATABASE wordpress',
    ]);
    php(
      `require ABSPATH . 'wp-admin/includes/upgrade.php';
      wp_install('Test site', 'admin', 'admin@${HOST}', false, '', '${PASSWORD}');
      update_option('permalink_structure', '');
      foreach (['editor', 'subscriber'] as $role) {
        wp_insert_user(['user_login' => $role, 'user_pass' => '${PASSWORD}', 'role' => $role]);
      }`,
      "define('WP_INSTALLING', true);",
    );
    await start('php', ['-d', 'opcache.enable_cli=1', '-S', `127.0.0.1:${port}`, '-t', root], /started/);
  } catch (error) {
    await stop();
    throw error;
  }
  return { url, root, php, stop };
}
