/** What the board and the page tabs load on the first edit. */
export { removeCard, tidyUp } from './card-edits.ts';
export { dragCard, dragCorner, handleArrowKey } from './gestures.ts';
export { redo, undoLatest } from './history.ts';
export { dragTab, handleTabKey } from './page-edits.ts';
