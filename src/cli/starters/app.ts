import { ICON, type Starter } from './starter.ts';

export const app: Starter = ({ name }) => ({
  manifest: {
    description: 'A page to write on, which saves what you write.',
    entry: 'index.html',
    icon: 'icon.svg',
    window: { width: 560, height: 420 },
  },
  files: {
    'icon.svg': ICON,
    'index.html': `<!doctype html>
<html lang="en">
  <head>
    <meta charset="utf-8">
    <title>${name}</title>
    <script type="module" src="app.ts"></script>
  </head>
  <body>
    <h1>${name}</h1>
    <textarea aria-label="Your text" placeholder="Write something. It will be here next time."></textarea>
  </body>
</html>
`,
    'app.ts': `import './app.css';

const text = document.querySelector('textarea') as HTMLTextAreaElement;

// An app's localStorage is its own, and is part of the user's backups.
text.value = localStorage.getItem('text') ?? '';
text.addEventListener('input', () => localStorage.setItem('text', text.value));
`,
    'app.css': `body {
  display: grid;
  grid-template-rows: auto 1fr;
  gap: 12px;
  box-sizing: border-box;
  height: 100vh;
  margin: 0;
  padding: 20px;
  background: var(--ds-card, #fff);
  color: var(--ds-foreground, #1c1c22);
  font: 16px system-ui, sans-serif;
}

h1 {
  margin: 0;
  font-size: 22px;
}

textarea {
  padding: 12px;
  border: 1px solid var(--ds-border, #dcdce4);
  border-radius: 10px;
  background: none;
  color: inherit;
  font: inherit;
  resize: none;
}
`,
  },
});
