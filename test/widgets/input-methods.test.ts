// @vitest-environment happy-dom
import { describe, expect, it } from 'vitest';
import '../../catalog-sources/widgets/bookmarks/widget.ts';
import '../../catalog-sources/widgets/calculator/widget.ts';
import '../../catalog-sources/widgets/calendar/widget.ts';
import '../../catalog-sources/widgets/countdown/widget.ts';
import { isComposing } from '../../src/common/keyboard.ts';
import { start } from './host.ts';

describe.each([
  ['Chromium', { isComposing: true }],
  ['Safari', { isComposing: false, keyCode: 229 }],
])('a key that an input method handles in %s', (_, composing) => {
  it.each([
    ['countdown', 'Change the countdown', 'Occasion'],
    ['bookmarks', 'Add a site', 'Address'],
  ])('leaves the form of %s open', (slug, button, field) => {
    const widget = start(slug);
    widget.click(button);
    widget.press(field, 'Escape', composing);
    expect(widget.find('form').hidden).toBe(false);
    widget.press(field, 'Escape');
    expect(widget.find('form').hidden).toBe(true);
  });

  it('neither clears nor solves a sum', () => {
    const calculator = start('calculator');
    calculator.type('Sum', '1+2');
    for (const key of ['Escape', 'Enter']) calculator.press('Sum', key, composing);
    expect(calculator.find('Sum').value).toBe('1+2');
  });

  it('does not finish an event in the calendar', () => {
    const calendar = start('calendar');
    const field = calendar.find('input');
    field.focus();
    calendar.type('input', 'はいしゃ');
    calendar.press('input', 'Enter', composing);
    expect(document.activeElement).toBe(field);
    expect(field.value).toBe('はいしゃ');
  });

  it('is recognised by the desktop', () => {
    const events = [composing, {}].map((init) => new KeyboardEvent('keydown', { key: 'Enter', ...init }));
    expect(events.map(isComposing)).toEqual([true, false]);
  });
});
