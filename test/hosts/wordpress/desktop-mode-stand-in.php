<?php
/**
 * Stands in for Desktop Mode or OpenStation, as the option `stand_in_host` says. It keeps to what their
 * published source does: registration in PHP, a script loaded on first mount with its inline data, a mount read
 * from a global straight afterwards, and a `ctx` over `localStorage`.
 */

$stand_in_host = get_option( 'stand_in_host' );

function stand_in_register( $id, $args ) {
	foreach ( $args['capabilities'] ?? array() as $capability ) {
		if ( ! current_user_can( $capability ) ) {
			return new WP_Error( 'capability_denied' );
		}
	}
	$GLOBALS['stand_in_widgets'][ $id ] = $args;
	return true;
}

if ( 'openStation' === $stand_in_host ) {
	function openstation_register_widget( $id, $args = array() ) {
		return stand_in_register( $id, $args );
	}
} elseif ( 'desktopMode' === $stand_in_host ) {
	function desktop_mode_register_widget( $id, $args = array() ) {
		return stand_in_register( $id, $args );
	}
}

add_action(
	'admin_post_stand_in',
	function () use ( $stand_in_host ) {
		$widgets = array();
		foreach ( $GLOBALS['stand_in_widgets'] ?? array() as $id => $args ) {
			$script    = wp_scripts()->registered[ $args['script'] ];
			$before    = implode( "\n", $script->extra['before'] ?? array() );
			$widgets[] = $args + array( 'id' => $id, 'src' => $script->src, 'before' => $before );
		}
		?>
		<!doctype html>
		<title>Stand-in</title>
		<body>
		<script>
			const ownHooks = { addAction() {} };
			const ownRegister = () => {};
			window.wp = { hooks: ownHooks, desktop: { registerWidget: ownRegister } };
			window.untouched = () => wp.hooks === ownHooks && wp.desktop.registerWidget === ownRegister;
			window.widgets = <?php echo wp_json_encode( $widgets, JSON_HEX_TAG ); ?>;
			const add = (tag, properties) => document.body.appendChild(Object.assign(document.createElement(tag), properties));
			let loading;
			for (const widget of widgets) {
				add('button', { textContent: widget.label }).onclick = async () => {
					loading ??= new Promise((onload) => {
						add('script', { text: widget.before });
						add('script', { src: widget.src, onload });
					});
					await loading;
					const prefix = `desktop-mode.widget.${widget.id}.`;
					const storage = {
						get: (key) => JSON.parse(localStorage.getItem(prefix + key)),
						set: (key, value) => localStorage.setItem(prefix + key, JSON.stringify(value)),
						remove: (key) => localStorage.removeItem(prefix + key),
						clear: () => Object.keys(localStorage).filter((key) => key.startsWith(prefix)).forEach((key) => localStorage.removeItem(key)),
					};
					const card = add('div', { id: widget.id, style: `width: ${widget.default_width}px; height: ${widget.default_height}px; background: #222` });
					window.teardown = await window['<?php echo esc_js( $stand_in_host ); ?>Widgets'][widget.id](card, { id: widget.id, pluginUrl: '', storage });
				};
			}
		</script>
		<?php
	}
);
