import '../../lib/social/social.css';
import './widget.css';
import { defineWidget } from '../../lib/social/app.ts';
import { createFeed } from '../../lib/social/feed.ts';

const title = 'Friends’ Feed';

defineWidget('social-feed-friends', title, (app) =>
  createFeed(app, {
    type: 'friends',
    title,
    prompt: 'Post to friends',
    emptyHint: 'Friends are people who follow each other. Only yours see what you post here.',
  }),
);
