<?php
/**
 * Stores installed bundles. They stay zipped, in options, so none of their files is under the web root.
 *
 * The index is `array( 'version' => 1, 'bundles' => array( slug => row ) )`. A row's `entry` is the browser's
 * record as JSON text, because PHP would turn its empty objects into lists.
 *
 * @package Deskshop
 */

defined( 'ABSPATH' ) || exit;

const DESKSHOP_INDEX = 'deskshop_bundles_index';

const DESKSHOP_EMPTY_INDEX = array(
	'version' => 1,
	'bundles' => array(),
);

/**
 * Returns the index's rows by slug, or none if the index is in another version's format.
 *
 * @return array[]
 */
function deskshop_rows() {
	$index = get_option( DESKSHOP_INDEX );
	return 1 === ( $index['version'] ?? 0 ) ? (array) $index['bundles'] : array();
}

/**
 * Returns the rows that the current user may use. A user who can install gets all of them.
 *
 * @return array[]
 */
function deskshop_visible_rows() {
	return array_filter(
		deskshop_rows(),
		function ( $row ) {
			$needed = (array) ( $row['capabilities'] ?? array() );
			return current_user_can( 'install_plugins' ) || array_filter( $needed, 'current_user_can' ) === $needed;
		}
	);
}

/**
 * Returns the index as the browser reads it. Its tag changes whenever the index does.
 *
 * @return array
 */
function deskshop_listing() {
	return array(
		'tag'     => md5( maybe_serialize( get_option( DESKSHOP_INDEX, DESKSHOP_EMPTY_INDEX ) ) ),
		'entries' => array_column( deskshop_visible_rows(), 'entry' ),
	);
}

/**
 * Lists the revisions that rows need: each one's own, and the one that it can roll back to.
 *
 * @param array[] $rows Rows of the index.
 * @return string[]
 */
function deskshop_revisions( $rows ) {
	return array_merge( array(), ...array_column( $rows, 'revisions' ) );
}

/**
 * Stores new rows, unless another request has changed the index since this one read it.
 *
 * @param array[] $rows Rows by slug.
 * @return bool
 */
function deskshop_swap_rows( $rows ) {
	global $wpdb;
	$old = get_option( DESKSHOP_INDEX, DESKSHOP_EMPTY_INDEX );
	$new = array_merge( $old, array( 'bundles' => $rows ) );
	if ( $new === $old ) {
		return true;
	}
	// The options API has no conditional write.
	$wpdb->query( $wpdb->prepare( "INSERT IGNORE INTO $wpdb->options (option_name, option_value, autoload) VALUES (%s, %s, 'no')", DESKSHOP_INDEX, maybe_serialize( $old ) ) );
	$swapped = $wpdb->query( $wpdb->prepare( "UPDATE $wpdb->options SET option_value = %s WHERE option_name = %s AND option_value = %s", maybe_serialize( $new ), DESKSHOP_INDEX, maybe_serialize( $old ) ) );
	wp_cache_delete( DESKSHOP_INDEX, 'options' );
	wp_cache_delete( 'notoptions', 'options' );
	return (bool) $swapped;
}

/**
 * Returns the name of the option that holds one part of a bundle. Parts fit the default limits of PHP, MySQL and nginx.
 *
 * @param string $revision The bundle's revision.
 * @param int    $number   The part's index, from 0.
 * @return string
 */
function deskshop_part_option( $revision, $number ) {
	return "deskshop_part_{$revision}_" . (int) $number;
}

/**
 * Deletes a revision's parts, if the index does not need them.
 *
 * @param string $revision The bundle's revision.
 */
function deskshop_discard_unused( $revision ) {
	$readable = 1 === ( get_option( DESKSHOP_INDEX, DESKSHOP_EMPTY_INDEX )['version'] ?? 0 );
	if ( $readable && ! in_array( $revision, deskshop_revisions( deskshop_rows() ), true ) ) {
		$number = 0;
		while ( delete_option( deskshop_part_option( $revision, $number ) ) ) {
			++$number;
		}
	}
}
add_action( 'deskshop_discard_unused', 'deskshop_discard_unused' );
