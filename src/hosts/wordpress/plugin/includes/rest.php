<?php
/**
 * The REST routes. WordPress treats a request with a cookie and no valid nonce as logged out, so each
 * capability check here is a nonce check too.
 *
 * @package Deskshop
 */

defined( 'ABSPATH' ) || exit;

/**
 * Registers the routes.
 */
function deskshop_register_routes() {
	$required = fn( $type, $rules = array() ) => $rules + array(
		'type'     => $type,
		'required' => true,
	);
	$endpoint = fn( $method, $capability, $callback, $args = array() ) => array(
		'methods'             => $method,
		'permission_callback' => fn() => current_user_can( $capability ),
		'callback'            => $callback,
		'args'                => $args,
	);

	$change = array(
		'tag'     => $required( 'string' ),
		'entries' => $required( 'array', array( 'items' => array( 'type' => 'string' ) ) ),
		'remove'  => $required( 'array', array( 'items' => array( 'type' => 'string' ) ) ),
	);
	register_rest_route(
		'deskshop/v1',
		'/bundles',
		array(
			$endpoint( 'GET', 'read', 'deskshop_listing' ),
			$endpoint( 'POST', 'install_plugins', 'deskshop_change_index', $change ),
		)
	);

	$part = array(
		'parts' => $required( 'integer', array( 'enum' => range( 1, 128 ) ) ),
		'data'  => $required( 'string', array( 'maxLength' => 700000 ) ),
	);
	register_rest_route(
		'deskshop/v1',
		'/files/(?P<revision>[0-9a-f]{32})/(?P<number>\d{1,3})',
		array(
			$endpoint( 'GET', 'read', 'deskshop_read_part' ),
			$endpoint( 'POST', 'install_plugins', 'deskshop_add_part', $part ),
		)
	);
}
add_action( 'rest_api_init', 'deskshop_register_routes' );

/**
 * Creates a route's error response.
 *
 * @param int    $status  HTTP status.
 * @param string $code    Error code, without the plugin's prefix.
 * @param string $message What is wrong.
 * @return WP_Error
 */
function deskshop_rest_error( $status, $code, $message ) {
	return new WP_Error( "deskshop_$code", $message, array( 'status' => $status ) );
}

/**
 * Returns one part of a bundle, in base64, if the user may use that bundle.
 *
 * @param WP_REST_Request $request The request.
 * @return array|WP_Error
 */
function deskshop_read_part( $request ) {
	$url     = $request->get_url_params();
	$allowed = in_array( $url['revision'], deskshop_revisions( deskshop_visible_rows() ), true );
	$part    = $allowed ? get_option( deskshop_part_option( $url['revision'], $url['number'] ) ) : false;
	return $part ? $part : deskshop_rest_error( 404, 'not_found', __( 'This site no longer has that bundle. Reload the page.', 'deskshop' ) );
}

/**
 * Stores one part of a bundle. Parts come in order, and are discarded after a day if no install follows.
 *
 * @param WP_REST_Request $request The request.
 * @return array|WP_Error
 */
function deskshop_add_part( $request ) {
	$url    = $request->get_url_params();
	$number = (int) $url['number'];
	$name   = deskshop_part_option( $url['revision'], $number );
	$part   = array(
		'parts' => $request['parts'],
		'data'  => $request['data'],
	);
	if ( $number >= $part['parts'] || ( $number && ! get_option( deskshop_part_option( $url['revision'], $number - 1 ) ) ) ) {
		return deskshop_rest_error( 400, 'invalid_part', __( 'The parts of a bundle must be sent in order.', 'deskshop' ) );
	}
	if ( ! add_option( $name, $part, '', false ) && get_option( $name ) !== $part ) {
		return deskshop_rest_error( 500, 'not_stored', __( 'The site’s database could not store the bundle.', 'deskshop' ) );
	}
	if ( 0 === $number ) {
		wp_schedule_single_event( time() + DAY_IN_SECONDS, 'deskshop_discard_unused', array( $url['revision'] ) );
	}
	return array();
}

/**
 * Creates a row of the index from an installed record.
 *
 * @param string $json The browser's record.
 * @return array|null Null if the record is malformed, or its bundle has not been fully uploaded.
 */
function deskshop_create_row( $json ) {
	$record   = json_decode( $json, true );
	$manifest = $record['manifest'] ?? null;
	$revision = $record['revision'] ?? null;
	if ( ! is_string( $revision ) || ! is_string( $manifest['slug'] ?? null ) || ! preg_match( '/^[a-z0-9-]+$/D', $manifest['slug'] ) ) {
		return null;
	}
	$first = get_option( deskshop_part_option( $revision, 0 ) );
	if ( ! $first || ! get_option( deskshop_part_option( $revision, $first['parts'] - 1 ) ) ) {
		return null;
	}
	return wp_array_slice_assoc( $manifest, array( 'slug', 'type', 'version' ) ) + array(
		'capabilities' => array_filter( (array) ( $manifest['capabilities'] ?? array() ), 'is_string' ),
		'revisions'    => array_filter( array( $revision, $record['previous']['revision'] ?? null ), 'is_string' ),
		// Escaped to ASCII, it fits a database of any character set.
		'entry'        => wp_json_encode( json_decode( $json ) ),
	);
}

/**
 * Adds, replaces and removes installed records: all of them, or none.
 *
 * @param WP_REST_Request $request The request.
 * @return array|WP_Error
 */
function deskshop_change_index( $request ) {
	if ( 1 !== ( get_option( DESKSHOP_INDEX, DESKSHOP_EMPTY_INDEX )['version'] ?? 0 ) ) {
		return deskshop_rest_error( 400, 'newer_format', __( 'Another version of Deskshop wrote this site’s index. Update the plugin.', 'deskshop' ) );
	}
	$before = deskshop_rows();
	$rows   = array_diff_key( $before, array_flip( $request['remove'] ) );
	foreach ( array_map( 'deskshop_create_row', $request['entries'] ) as $row ) {
		if ( ! $row ) {
			return deskshop_rest_error( 400, 'invalid_entry', __( 'An installed record is malformed, or its bundle was not fully uploaded. Install it again.', 'deskshop' ) );
		}
		$rows[ $row['slug'] ] = $row;
	}
	if ( deskshop_listing()['tag'] !== $request['tag'] || ! deskshop_swap_rows( $rows ) ) {
		return deskshop_rest_error( 409, 'conflict', __( 'Someone else has just changed what is installed. Try again.', 'deskshop' ) );
	}
	array_map( 'deskshop_discard_unused', array_diff( deskshop_revisions( $before ), deskshop_revisions( $rows ) ) );
	return deskshop_listing();
}
