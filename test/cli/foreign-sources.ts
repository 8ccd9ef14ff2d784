/** A small source folder in each other host's format, by that format's name. Each shows "Hello". */
export const FOREIGN = {
  ghosty: {
    'plugin.yaml': `name: greeter
version: 1.0.0
display_name: Greeter
description: Says hello.
author: Deskshop
views:
  widget:
    entry: src/widget.ts
`,
    'src/widget.ts': "export function render(box: HTMLElement): void { box.textContent = 'Hello'; }",
  },
  timelens: {
    'manifest.json': { widget_type: 'welcomer', name: 'Welcomer', version: '1.0.0', entry: 'index.js' },
    'index.js': "export function mount(box) { box.textContent = 'Hello'; }",
  },
  stickernest: {
    'manifest.json': { id: 'waver', name: 'Waver', version: '1.0.0', kind: '2d', entry: 'index.html' },
    'index.html': '<p>Hello</p>',
  },
  chatons: {
    'chaton.extension.json': {
      id: '@deskshop/hailer',
      name: 'Hailer',
      version: '1.0.0',
      capabilities: ['ui.mainView'],
      ui: {
        mainViews: [
          { viewId: 'main', title: 'Hailer', webviewUrl: 'chaton-extension://@deskshop/hailer/index.html' },
        ],
      },
    },
    'index.html': '<p>Hello</p>',
  },
};
