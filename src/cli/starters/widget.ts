import { ICON, type Starter } from './starter.ts';

export const widget: Starter = ({ slug, name }) => ({
  manifest: {
    description: 'Counts your clicks, and remembers the count.',
    entry: 'widget.ts',
    themed: true,
    defaultWidth: 280,
    defaultHeight: 200,
  },
  files: {
    'icon.svg': ICON,
    'widget.ts': `import type { Mount } from 'deskshop';
import './widget.css';

const mount: Mount = (container, ctx) => {
  container.innerHTML = \`
    <div class="tally">
      <p>${name}</p>
      <output></output>
      <button type="button">Add one</button>
    </div>\`;
  const output = container.querySelector('output') as HTMLOutputElement;
  const button = container.querySelector('button') as HTMLButtonElement;

  const count = (): number => ctx.storage.get<number>('count') ?? 0;
  const draw = (): void => {
    output.textContent = String(count());
  };

  button.addEventListener('click', () => {
    ctx.storage.set('count', count() + 1);
    draw();
  });
  draw();

  // The teardown. Stop any timers and outside listeners here.
  return () => container.replaceChildren();
};

window.desktopModeWidgets ??= {};
window.desktopModeWidgets['odd/${slug}'] = mount;
`,
    'widget.css': `/* The --ds-* colours follow the desktop's theme. The fallbacks are for hosts without them. */
.tally {
  display: grid;
  place-content: center;
  justify-items: center;
  gap: 6px;
  height: 100%;
}

.tally p {
  margin: 0;
  color: var(--ds-muted-foreground, #a9a9b8);
}

.tally output {
  font-size: 44px;
  font-weight: 600;
  line-height: 1.1;
}

.tally button {
  padding: 7px 18px;
  border: 0;
  border-radius: 99px;
  background: var(--ds-primary, #9b9cff);
  color: var(--ds-primary-foreground, #14142b);
  font: inherit;
  cursor: pointer;
}
`,
  },
});
