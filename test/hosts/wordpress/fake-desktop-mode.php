<?php
/**
 * Emulates Desktop Mode or OpenStation, depending on the option `fake_host`. It follows what their
 * published source does: registration in PHP, a script loaded on first mount with its inline data, a mount read
 * from a global straight afterwards, and a `ctx` over `localStorage`.
 */

$fake_host = get_option( 'fake_host' );

function fake_register( $id, $args ) {
	foreach ( $args['capabilities'] ?? array() as $capability ) {
		if ( ! current_user_can( $capability ) ) {
			return new WP_Error( 'capability_denied' );
		}
	}
	$GLOBALS['fake_widgets'][ $id ] = $args;
	return true;
}

if ( 'openStation' === $fake_host ) {
	function openstation_register_widget( $id, $args = array() ) {
		return fake_register( $id, $args );
	}
} elseif ( 'desktopMode' === $fake_host ) {
	function desktop_mode_register_widget( $id, $args = array() ) {
		return fake_register( $id, $args );
	}
}

add_action(
	'admin_post_fake_desktop',
	function () use ( $fake_host ) {
		$widgets = array();
		foreach ( $GLOBALS['fake_widgets'] ?? array() as $id => $args ) {
			$script    = wp_scripts()->registered[ $args['script'] ];
			$before    = implode( "\n", $script->extra['before'] ?? array() );
			$widgets[] = $args + array( 'id' => $id, 'src' => $script->src, 'before' => $before );
		}
		?>
		<!doctype html>
		<title>Fake desktop</title>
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
					window.teardown = await window['<?php echo esc_js( $fake_host ); ?>Widgets'][widget.id](card, { id: widget.id, pluginUrl: '', storage });
				};
			}
		</script>
		<?php
	}
);
