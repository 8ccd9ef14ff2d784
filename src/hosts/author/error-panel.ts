const STYLE = `
  section { position: fixed; z-index: 2147483647; left: 16px; bottom: 96px; box-sizing: border-box;
    width: min(640px, 100vw - 32px); max-height: 55vh; overflow: auto; padding: 2px 18px 16px;
    border: 1px solid #ff858566; border-radius: 14px; background: #1f1f27; color: #f4f4f7;
    box-shadow: 0 18px 50px #0007; font: 14px/1.5 system-ui, sans-serif; }
  h2 { margin: 14px 0 6px; color: #ff8585; font-size: 14px; }
  pre { margin: 0; font: 13px/1.6 ui-monospace, monospace; white-space: pre-wrap; overflow-wrap: anywhere; }
  button { float: right; margin-top: 10px; padding: 4px 12px; border: 0; border-radius: 99px;
    background: #3a3a47; color: inherit; font: inherit; cursor: pointer; }`;

interface ErrorPanel {
  show(title: string, text: string): void;
  clear(): void;
}

/** The panel is drawn over the desktop, in a shadow root so that the desktop's styles do not affect it. */
export function createErrorPanel(): ErrorPanel {
  const createTextElement = (tag: string, textContent = ''): HTMLElement =>
    Object.assign(document.createElement(tag), { textContent });
  const panel = Object.assign(createTextElement('section'), { role: 'alert', ariaLabel: 'Errors' });
  const dismiss = createTextElement('button', 'Dismiss');
  const host = document.body.appendChild(createTextElement('div'));
  host.attachShadow({ mode: 'open' }).append(createTextElement('style', STYLE), panel);

  function clear(): void {
    panel.hidden = true;
    panel.replaceChildren(dismiss);
  }

  dismiss.onclick = clear;
  clear();
  return {
    clear,
    show(title, text) {
      panel.hidden = false;
      panel.append(createTextElement('h2', title), createTextElement('pre', text));
    },
  };
}
