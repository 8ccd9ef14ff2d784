<?php
/**
 * Plugin Name:       Deskshop
 * Description:       A desktop of sandboxed widgets in wp-admin, with a Shop to install more.
 * Version:           {{version}}
 * Requires at least: 6.1
 * Requires PHP:      7.4
 * Author:            Deskshop
 * License:           GPL-2.0-or-later
 * License URI:       https://www.gnu.org/licenses/gpl-2.0.html
 * Text Domain:       deskshop
 *
 * @package Deskshop
 */

defined( 'ABSPATH' ) || exit;

define( 'DESKSHOP_FILE', __FILE__ );
define( 'DESKSHOP_BUILD', '{{build}}' );

require_once __DIR__ . '/includes/bundles.php';
require_once __DIR__ . '/includes/rest.php';
require_once __DIR__ . '/includes/page.php';
require_once __DIR__ . '/includes/desktop-mode.php';
