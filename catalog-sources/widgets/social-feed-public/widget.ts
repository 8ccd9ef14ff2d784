import './social.css';
import { defineWidget } from './app.ts';
import { createFeed } from './feed.ts';

const title = 'Public Feed';

defineWidget('social-feed-public', title, (app) =>
  createFeed(app, {
    type: 'public',
    title,
    prompt: 'Post to everyone',
    emptyHint: 'Everyone on this server sees what you post here.',
  }),
);
