<?php
/**
 * Adds installed widgets to the picker of Desktop Mode, whose later versions are called OpenStation.
 *
 * @package Deskshop
 */

defined( 'ABSPATH' ) || exit;

/**
 * Registers each widget that this user may run, with the script that mounts it in a sandbox.
 */
function deskshop_register_host_widgets() {
	$register = current( array_filter( array( 'openstation_register_widget', 'desktop_mode_register_widget' ), 'function_exists' ) );
	if ( ! $register || ! current_user_can( 'read' ) ) {
		return;
	}
	$ids = array();
	wp_register_script( 'deskshop-host-widgets', plugins_url( 'assets/host-loader.js', DESKSHOP_FILE ), array(), DESKSHOP_BUILD, true );
	foreach ( deskshop_visible_rows() as $row ) {
		$record   = json_decode( $row['entry'] ?? '', true );
		$manifest = $record['manifest'] ?? null;
		if ( 'widget' !== ( $manifest['type'] ?? '' ) || isset( $record['revoked'] ) ) {
			continue;
		}
		$args = wp_array_slice_assoc( $manifest, array( 'label', 'description', 'movable', 'resizable', 'capabilities' ) ) + array(
			'icon'   => $manifest['dashicon'] ?? 'dashicons-screenoptions',
			'script' => 'deskshop-host-widgets',
		);
		foreach ( $manifest['size'] ?? array() as $name => $pixels ) {
			$args[ str_replace( array( 'Width', 'Height' ), array( '_width', '_height' ), $name ) ] = $pixels;
		}
		if ( ! is_wp_error( $register( $manifest['id'], $args ) ) ) {
			$ids[] = $manifest['id'];
		}
	}
	$config = deskshop_config() + array(
		'ids'     => $ids,
		'pageUrl' => admin_url( 'admin.php?page=deskshop' ),
		'module'  => deskshop_asset_url( 'host-widgets.js' ),
	);
	wp_add_inline_script( 'deskshop-host-widgets', 'window.deskshopHostWidgets = ' . wp_json_encode( $config, JSON_HEX_TAG ) . ';', 'before' );
}
add_action( 'init', 'deskshop_register_host_widgets', 20 );
