// The switch that hides the user from those who are online.
import type { App } from './app.ts';
import { button, type Child } from './dom.ts';

export function renderInvisibleSwitch(app: App): Child {
  const { isInvisible } = app.me;
  const toggle = () =>
    app.act(async () => {
      app.me = (await app.social.updateProfile({ isInvisible: !isInvisible })) ?? app.me;
      app.reload();
    });
  return button('Invisible', toggle, 'switch', {
    role: 'switch',
    'aria-checked': isInvisible,
    title: 'While you are invisible, others see you as offline.',
  });
}
