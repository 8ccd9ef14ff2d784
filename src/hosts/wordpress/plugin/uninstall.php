<?php
/**
 * Deletes the index and the bundles from every site.
 *
 * @package Deskshop
 */

defined( 'WP_UNINSTALL_PLUGIN' ) || exit;

/**
 * Deletes what the plugin stores on the current site.
 */
function deskshop_clean_site() {
	global $wpdb;
	$like = $wpdb->esc_like( 'deskshop_part_' ) . '%';
	array_map( 'delete_option', $wpdb->get_col( $wpdb->prepare( "SELECT option_name FROM $wpdb->options WHERE option_name LIKE %s", $like ) ) );
	delete_option( 'deskshop_bundles_index' );
	wp_unschedule_hook( 'deskshop_discard_unused' );
}

if ( is_multisite() ) {
	foreach ( get_sites( 'fields=ids&number=0' ) as $deskshop_site ) {
		switch_to_blog( $deskshop_site );
		deskshop_clean_site();
		restore_current_blog();
	}
} else {
	deskshop_clean_site();
}
