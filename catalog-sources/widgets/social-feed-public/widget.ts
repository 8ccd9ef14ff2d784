import '../../lib/social/social.css';
import './widget.css';
import { defineWidget } from '../../lib/social/app.ts';
import { createFeed } from '../../lib/social/feed.ts';

const title = 'Public Feed';

defineWidget('social-feed-public', title, (app) =>
  createFeed(app, {
    type: 'public',
    title,
    prompt: 'Post to everyone',
    emptyHint: 'Everyone on this server sees what you post here.',
  }),
);
