/** What a frame sends to its parent, followed by its token if it has one, together with a port. */
export const HANDSHAKE = 'deskshop:connect';

/**
 * A frame's first markup, which sends its parent a port and runs the script in the first reply. It uses a
 * script element because frames share the compiled code of identical scripts, but not of `Function` or `eval`.
 *
 * It is also the content of `frame.html`, which any site could embed. So it does nothing outside a sandbox, and
 * there it connects only to a parent of its own site. Embedders keep copies of that file, which must go on
 * working with later releases.
 */
export const BOOTSTRAP = `<script>if (origin === 'null') {
const { port1, port2 } = new MessageChannel();
port1.onmessage = ({ data }) => {
  const script = document.createElement('script');
  script.text = data.script;
  document.head.appendChild(script).remove();
  script.start(port1, data);
};
parent.postMessage('${HANDSHAKE}' + document.currentScript.id, location.protocol === 'about:' ? '*' : location.origin, [port2]);
}</script>`;

/** Returns the bootstrap with a token. It is an attribute, so that the script is still identical in every frame. */
export function createBootstrap(token: string): string {
  return BOOTSTRAP.replace('<script>', `<script id="${token}">`);
}

/** Returns an expression for a guest script's default export, which the build assigns to `guestScript`. */
export function toExpression(source: string): string {
  return `(function(guestScript){${source}\nreturn guestScript})()`;
}

/** Joins the runtime and the other guest scripts into the script that the bootstrap runs. */
export function joinGuestScripts(runtime: string, scripts: string[]): string {
  // Each script is evaluated only after the runtime has adapted the frame's globals.
  const loaders = scripts.map((source) => `()=>${toExpression(source)}`);
  return `document.currentScript.start=(port,data)=>${toExpression(runtime)}(port,data,[${loaders.join()}])`;
}
