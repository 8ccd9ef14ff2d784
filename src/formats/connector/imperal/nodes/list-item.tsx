import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { Button } from '../../../../ui/controls.tsx';
import { Icon } from '../../../../ui/icon.tsx';
import { IconButton } from '../../../../ui/icon-button.tsx';
import { useAction } from '../context.ts';
import { type Props, toRecord, toRecords, toText, type UiNode } from '../tree.ts';
import { Caption, Content, Glyph, Pressable } from './content.tsx';
import { toIconLabel } from './interactive.tsx';
import './list.css';

const DRAG_TYPE = 'application/x-deskshop-item';

/** An entry of `actions` or `bulk_actions` holds an action, or is one. */
export const toAction = (entry: Props) =>
  entry.on_click ?? (typeof entry.action === 'string' ? toRecord(entry) : entry.action);

export function ListItem({ props }: UiNode): JSX.Element {
  const { run } = useAction();
  const [isExpanded, setExpanded] = useState(false);
  const title = toText(props.title);
  const onClick = props.expandable
    ? () => setExpanded(!isExpanded)
    : Boolean(props.on_click) && (() => run(props.on_click));
  const acceptsDrop = Boolean(props.droppable && props.on_drop);

  function onDrop(event: DragEvent): void {
    const dragged = event.dataTransfer?.getData(DRAG_TYPE);
    if (!acceptsDrop || !dragged) return;
    event.preventDefault();
    void run(props.on_drop, { params: { dragged_id: dragged, target_id: props.id ?? null } });
  }

  return (
    // biome-ignore lint/a11y/noStaticElementInteractions: these handlers are only for dragging
    <div
      class="ds-imp-item"
      aria-current={props.selected ? true : undefined}
      draggable={Boolean(props.draggable)}
      onDragStart={(event) => event.dataTransfer?.setData(DRAG_TYPE, toText(props.id))}
      onDragOver={(event) => acceptsDrop && event.preventDefault()}
      onDrop={onDrop}
    >
      <Pressable
        class="ds-imp-item-main"
        onClick={onClick}
        expanded={props.expandable ? isExpanded : undefined}
      >
        {props.expandable && <Icon name="forward" size={14} />}
        <Content value={props.avatar} />
        <Glyph name={props.icon} size={18} />
        <span class="ds-imp-header">
          <strong>{title}</strong>
          <Caption value={props.subtitle} />
        </span>
        <Caption value={props.meta} />
        <Content value={props.badge} />
      </Pressable>
      {toRecords(props.actions).map((entry, position) => {
        const label = toText(entry.label ?? entry.title) || toIconLabel(entry.icon);
        const act = () => run(toAction(entry), { confirm: entry.on_click && entry.confirm });
        return entry.icon ? (
          <IconButton
            key={position}
            icon={<Glyph name={entry.icon} />}
            label={`${label}: ${title}`}
            small
            quiet
            onClick={act}
          />
        ) : (
          <Button key={position} small label={`${label}: ${title}`} onClick={act}>
            {label}
          </Button>
        );
      })}
      {isExpanded && (
        <div class="ds-imp-stack">
          <Content value={props.expanded_content} />
        </div>
      )}
    </div>
  );
}
